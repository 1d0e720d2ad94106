"""What an entity's page shows to staff alone: cataloguers' notes (#43.6, #46.5) and corrections."""

from collections.abc import Iterable
from typing import NamedTuple

from catalog.carried import item_label
from catalog.documents import Document, ResolvedLink
from catalog.engines.interface import EngineError
from catalog.jobs import JobsUnavailable
from catalog.model import Correction, Note
from portal.context import current_catalogue, current_jobs


class StaffNotes(NamedTuple):
    own: list[Note]
    of_copies: list[Note]  # each labelled with its copy
    of_links: list[ResolvedLink]
    corrections: list[Correction]
    labels: dict[str, str]  # of what the corrections name


def staff_notes(document: Document) -> StaffNotes:
    corrections = _corrections_of(document)
    return StaffNotes(
        [note for note in document.entity.notes if note.staff],
        [
            Note(note.value, (item.holding and item.holding.barcode) or item_label(item, ""))
            for item in document.items
            for note in item.notes
            if note.staff
        ],
        [link for link in document.links if link.note],
        corrections,
        labels(corrections),
    )


def labels(corrections: Iterable[Correction]) -> dict[str, str]:
    """Of the entities that are held. Corrections can be listed and withdrawn while the engine is down."""
    try:
        held = current_catalogue().entities(name for each in corrections for name in each.ids)
    except EngineError:
        return {}
    return {name: document.label for name, document in held.items()}


def _corrections_of(document: Document) -> list[Correction]:
    names = {document.id, *document.aliases}
    try:
        return [each for each in current_jobs().corrections() if not names.isdisjoint(each.ids)]
    except JobsUnavailable:  # a portal on a machine without the store still shows the record's own notes
        return []
