"""An entity while its fields are being read."""

from __future__ import annotations

from collections.abc import Callable

from msgspec import Struct

from catalog.model import Entity, Holding, Link, Note
from indexer.readers.marc.control_numbers import Origin
from indexer.readers.marc.fields import Field, MarcRecord
from indexer.readers.reading import Warn


class Draft(Struct, gc=False):
    record: MarcRecord
    origin: Origin
    entity: Entity
    warn: Warn
    # What can be settled only when every field has been seen.
    agents: list[tuple[Link, Field]] = []
    series: list[Field] = []
    linking_notes: list[tuple[str, Note, list[Link]]] = []  # the tag, and the links that the note gave
    added_titles: list[Field] = []
    call_numbers: list[Field] = []
    captions: dict[tuple[str, str], Field] = {}  # 853-855, by the last digit of the tag and by $8
    pieces: dict[tuple[str, str], str] = {}  # 863-865 as text, likewise
    location: Holding | None = None  # the latest 852
    seen: set[tuple[object, ...]] = set()

    def is_new(self, *parts: object) -> bool:
        """Merged records often say one thing twice."""
        if parts in self.seen:
            return False
        self.seen.add(parts)
        return True

    def note(self, text: str, label: str = "") -> None:
        if text:
            self.entity.notes.append(Note(text, label))


Rule = Callable[[Draft, Field], None]  # what a field table does with a field


def source_only(draft: Draft, field: Field) -> None:
    """The rule for codes about the record itself. Librarians see them in the source."""
