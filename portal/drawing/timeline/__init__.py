"""The geometry of a history drawn on a time line. Time runs down the page."""
