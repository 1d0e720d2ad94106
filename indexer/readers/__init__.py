"""Readers turn the files that a library has into records. `files` is the way in."""
