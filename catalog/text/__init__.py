"""Japanese text: folding, tokens, readings and filing order, alike for records and queries."""
