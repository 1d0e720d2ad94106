"""The report for librarians: what is unresolved, contradictory, missing or inferred."""
