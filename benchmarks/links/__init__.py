"""How well the linker finds, from text alone, what identifiers in real records say."""
