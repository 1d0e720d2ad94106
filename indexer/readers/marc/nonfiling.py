"""The start of a title that sorting passes over, as an indicator counts it or as marks enclose it."""

from __future__ import annotations

import re

from catalog.model import Entity
from indexer.readers.marc.fields import Field

# MARC 21's control characters, UNIMARC's, and what systems type for them.
_MARKED = re.compile(
    r"[\x88\x98]([^\x89\x9c]{1,12})[\x89\x9c]|<<([^<>]{1,6})>>(?=.)|¬([^¬]{1,6})¬|≠NSB≠([^≠]{1,12})≠NSE≠"
)
_WORD_START = re.compile(r"(?<![^\W_])(?<![\u0300-\u036f])[^\W_]")
_SLACK = 2  # a count is often a little off: it may leave out the space, or count an accent


def set_nonfiling(entity: Entity, field: Field) -> None:
    """From a field whose second indicator counts the characters. Marks are taken out of the title."""
    if marked := _MARKED.match(entity.label):
        entity.nonfiling = marked[marked.lastindex or 0]
        entity.label = entity.nonfiling + entity.label[marked.end() :]
    elif "1" <= field.ind2 <= "9":
        # The count is of the field as recorded, which is the romanized form where an 880 is shown.
        is_romanized = entity.romanized and field.text[2:].lstrip().startswith(entity.romanized[:4])
        entity.nonfiling = _counted(entity.romanized if is_romanized else entity.label, int(field.ind2))


def indicator_for(title: str) -> str:
    """The indicator that says what the title's marks say; empty if it has none."""
    marked = _MARKED.match(title)
    return str(min(len(marked[marked.lastindex or 0]), 9)) if marked else ""


def _counted(title: str, count: int) -> str:
    """Whole words only: a count that ends inside the first word is a slip."""
    starts = [found.start() for found in _WORD_START.finditer(title, 0, count + _SLACK)]
    near = [start for start in starts if start and abs(start - count) <= _SLACK]
    return title[: min(near, key=lambda start: abs(start - count))] if near else ""
