"""Drawings worked out on the server, for templates to write as SVG."""
