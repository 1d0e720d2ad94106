"""Tantivy, run inside the process."""
