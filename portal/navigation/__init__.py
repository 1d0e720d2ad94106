"""From one entity to the others: its links in both directions, and the queries for its resources."""
