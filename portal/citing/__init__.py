"""A record as a citation: in words, and in the formats of reference managers."""
