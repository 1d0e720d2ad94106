"""The texts by which a document can be found, in the order in which they best explain a match."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from catalog.designators import SERIES_DESIGNATORS
from catalog.documents import Document, ResolvedLink
from catalog.model import AGENT_TYPES, RESOURCE_TYPES, Name
from portal.local_fields import shown_values

Field = Literal[
    "title", "name", "reading", "variant_title", "variant_name", "other_title", "agent", "other_name",
    "agent_reading", "contents", "subject", "series", "host", "publisher", "number", "related", "note",
    "local",
]  # fmt: skip

SHOWN_RESPONSIBILITY = 190  # a row cuts a longer statement a little after this
MAKERS = ("44.1.1", "44.2.1")


class Evidence(NamedTuple):
    field: Field
    text: str
    of: str = ""  # what the text is a reading or another form of; for a local field, its name
    is_reading: bool = False


def shown(document: Document) -> Iterator[Evidence]:
    """What a row of results shows in any case."""
    entity = document.entity
    own: Field = "title" if document.type in RESOURCE_TYPES else "name"
    yield Evidence(own, document.label)
    yield from (Evidence(own, name.value) for name in (entity.subtitle, entity.part) if name)
    makers = dict.fromkeys(link.target.label for link in document.links if link.element in MAKERS)
    yield Evidence("agent", (entity.responsibility or " ; ".join(makers))[:SHOWN_RESPONSIBILITY])
    if document.type != "manifestation":
        yield Evidence("reading", entity.reading, is_reading=True)
        return
    yield from (Evidence("publisher", each.name) for each in entity.imprints[:1])
    yield Evidence("note", entity.edition)
    for link in document.links:
        if link.designator == "シリーズ":
            yield Evidence("series", " ; ".join(filter(None, (link.target.label, link.numbering))))


def unshown(document: Document) -> Iterator[Evidence]:
    """The titles, names and subjects that the document holds and a row leaves out."""
    entity = document.entity
    for name in (Name(entity.label, entity.reading, entity.romanized), entity.subtitle, entity.part):
        if name:
            yield from _readings("reading", name, "")
    variant: Field = "variant_title" if document.type in RESOURCE_TYPES else "variant_name"
    for name in entity.variants:
        yield Evidence(variant, name.value)
        yield from _readings(variant, name, name.value)
    yield from (Evidence("other_title", title) for title in document.other_titles)
    links = searched_links(document)
    yield from (Evidence("agent", link.target.label) for link in links if _field_of(link) == "agent")
    yield from (Evidence("other_name", name) for name in document.other_names)
    yield Evidence("agent", entity.responsibility)
    for link in links:
        field, target = _field_of(link), link.target
        if field not in ("agent", "related"):
            yield Evidence(field, " / ".join(filter(None, (target.label, target.responsibility))))
            yield Evidence(field, link.numbering, target.label)
        if field != "related":
            yield Evidence(_reading_field(field), target.reading, target.label, is_reading=True)
    for publication in entity.publications:
        yield Evidence("publisher", publication.name)
        yield Evidence("publisher", publication.reading, publication.name, is_reading=True)


def remarks(document: Document) -> Iterator[Evidence]:
    """Everything else that is searched, but for hidden local fields. Cataloguers' notes are not."""
    for entity in (document.entity, *document.items):
        for field, values in shown_values(entity):
            yield from (Evidence("local", value, field.name) for value in values if field.searched)
        yield from (Evidence("note", note.value) for note in entity.notes if not note.staff)
        for text in (entity.summary, entity.edition, entity.thesis, entity.audience, entity.provenance):
            yield Evidence("note", text)
        yield from (Evidence("publisher", each.place, each.name) for each in entity.publications)
    for link in searched_links(document):
        for text in (
            link.target.label,
            link.target.responsibility,
            link.target.description,
            link.explanation,
        ):
            yield Evidence("related", text)


def numbers(document: Document) -> Iterator[str]:
    for entity in (document.entity, *document.items):
        yield from (identifier.value for identifier in entity.identifiers)
        if entity.holding:
            yield from (entity.holding.call_number, entity.holding.barcode)
    yield document.entity.notation
    for entity_id in (document.id, *document.aliases):
        yield from (entity_id, entity_id.partition(":")[2])


def searched_links(document: Document) -> list[ResolvedLink]:
    if document.type in AGENT_TYPES or document.type == "subject":
        return []
    return [link for link in document.links if link.element[:2] != "42" and link.designator != "分類"]


def lending_links(document: Document) -> list[ResolvedLink]:
    """Links to the entities whose readings and variants find the document, though it does not hold them."""
    works = [link for link in document.links if link.element == "42.4"]
    named = [link for link in searched_links(document) if _field_of(link) != "related"]
    return [link for link in named + works if link.target.id and link.target.id not in document.carries]


def lent(link: ResolvedLink, names: list[Name]) -> Iterator[Evidence]:
    field, label = _field_of(link), link.target.label
    for name in names:
        if name.value != label:
            yield Evidence("other_name" if field == "agent" else field, name.value, label)
        yield from _readings(_reading_field(field), name, label)


def _readings(field: Field, name: Name, of: str) -> Iterator[Evidence]:
    yield Evidence(field, name.reading, of, is_reading=True)
    yield Evidence(field, name.romanized, of, is_reading=True)


def _reading_field(field: Field) -> Field:
    return "agent_reading" if field == "agent" else field


def _field_of(link: ResolvedLink) -> Field:
    if link.element[:2] == "44":
        return "agent"
    if link.element == "45":
        return "subject"
    if link.element == "42.4":
        return "other_title"
    if link.designator in SERIES_DESIGNATORS:
        return "series"
    if link.designator == "上位":
        return "host"
    return "contents" if link.designator == "下位" else "related"
