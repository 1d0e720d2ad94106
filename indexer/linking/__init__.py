"""Linking: from records as they were read to entities that know one another."""
