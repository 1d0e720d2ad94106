"""When the status of each copy was last loaded, and its word where a status file has changed it.

A book's document has the status that its record states. To index it again takes about a millisecond, which
is too long for every loan and every nightly confirmation. So each source has one row of its own in the index
for these, and the portal applies it to the documents that it reads.
"""

from collections.abc import Mapping
from typing import NamedTuple

from catalog.documents import Document
from catalog.model import Entity, Note
from catalog.statuses import state_of

OWNER_PREFIX = "statuses:"  # before the source's name


class Latest(NamedTuple):
    time: str = ""  # empty if it is not known
    word: str | None = None  # None if it is as the record states


class LatestStatuses(NamedTuple):
    usual: Latest  # of every copy but those in `others`
    others: dict[str, Latest]  # by the copy's ID

    def apply(self, copy: Entity) -> None:
        if holding := copy.holding:
            time, word = self.others.get(copy.id, self.usual)
            if word is not None:
                holding.availability, holding.state, holding.as_of = word, state_of(word), ""
            if holding.availability and not holding.as_of:
                holding.as_of = time


NO_STATUSES = LatestStatuses(Latest(), {})


def as_document(source: str, copies: Mapping[Latest | None, list[str]]) -> Document | None:
    """A note for each kind, the commonest first. The others list their copies. None has no status."""
    groups = {latest: ids for latest, ids in copies.items() if latest}
    if not groups:
        return None
    usual = max(groups, key=lambda latest: (len(groups[latest]), _label(latest)))
    del groups[usual]
    if usual.word is not None and None in copies:
        groups[Latest()] = groups.get(Latest(), []) + copies[None]
    notes = [Note("", _label(usual)), *(Note(" ".join(ids), _label(each)) for each, ids in groups.items())]
    name = OWNER_PREFIX + source
    return Document(name, "item", "", Entity(name, "item", notes=notes), see=True)


def from_document(document: Document) -> LatestStatuses:
    (usual, _), *others = [(Latest(*note.label.split("\t", 1)), note.value) for note in document.entity.notes]
    return LatestStatuses(usual, {copy: latest for latest, copies in others for copy in copies.split(" ")})


def _label(latest: Latest) -> str:
    return latest.time if latest.word is None else f"{latest.time}\t{latest.word}"
