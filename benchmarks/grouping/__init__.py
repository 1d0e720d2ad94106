"""How well editions are grouped into works, against model-labelled records."""
