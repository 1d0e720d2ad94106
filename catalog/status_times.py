"""When the status of each copy was last loaded.

A nightly load confirms nearly every status and changes few. So that it need not index every book again,
the times are not in the books' documents. Each source has one row of its own in the index for them.
"""

from collections.abc import Mapping
from typing import NamedTuple

from catalog.documents import Document
from catalog.model import Entity, Note

OWNER_PREFIX = "statuses:"  # before the source's name


class StatusTimes(NamedTuple):
    usual: str  # of every copy but those in `others`
    others: dict[str, str]  # by the copy's ID

    def of(self, copy: str) -> str:
        return self.others.get(copy, self.usual)


def as_document(source: str, copies_by_time: Mapping[str, list[str]]) -> Document:
    """A note for each time, the commonest first. The others list their copies."""
    usual, *others = sorted(copies_by_time, key=lambda time: (-len(copies_by_time[time]), time))
    notes = [Note("", usual), *(Note(" ".join(copies_by_time[time]), time) for time in others)]
    name = OWNER_PREFIX + source
    return Document(name, "item", "", Entity(name, "item", notes=notes), see=True)


def from_document(document: Document) -> StatusTimes:
    usual, *others = document.entity.notes
    return StatusTimes(usual.label, {copy: note.label for note in others for copy in note.value.split(" ")})
