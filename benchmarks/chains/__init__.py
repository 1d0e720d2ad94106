"""Whether the chain between two well-known authors is decided, alike both ways, and how quickly."""
