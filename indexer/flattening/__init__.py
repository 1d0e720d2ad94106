"""Flattening: from the store and the linker's results to search documents."""
