"""The catalogue in the formats and protocols of other systems: one module a format."""
