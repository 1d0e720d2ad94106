"""How often a known item is found: `python -m benchmarks.ranking --help`."""
