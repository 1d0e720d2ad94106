"""The query language: what people type, as a tree and back again."""
