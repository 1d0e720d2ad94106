"""The keys by which names and titles meet."""

from catalog.text.folding import key
from catalog.text.names import personal_name


def name_key(label: str, entity_type: str | None) -> str:
    """A body's or a family's qualifier is part of its name; a person's dates are not."""
    return match_key(personal_name(label).name if entity_type == "person" else label)


def match_key(text: str) -> str:
    """A title or a name made only of signs still differs from another such."""
    return key(text) or text.strip()
