"""Linking: from records as they were read to entities that know one another. docs/architecture.md explains."""
