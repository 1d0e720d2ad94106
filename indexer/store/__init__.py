"""The store: every record as it was read. Everything else can be derived from it again."""
