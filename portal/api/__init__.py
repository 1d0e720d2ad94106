"""The JSON API. It calls what the pages call, and differs only in rendering."""
