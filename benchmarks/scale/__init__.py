"""Speed and memory at a given size of catalogue: `make bench`. docs/performance.md has the method."""
