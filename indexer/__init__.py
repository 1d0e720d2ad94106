"""From files to search documents: read, store, link, flatten."""
