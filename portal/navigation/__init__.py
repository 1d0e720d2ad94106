"""From one entity to the others: its links in both directions, and its resources."""
