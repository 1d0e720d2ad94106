"""A document as the fifteen elements of Dublin Core, for SRU and for feeds."""

from collections.abc import Iterator

from catalog import designators
from catalog.documents import Document
from catalog.model import OPEN_ENDED
from portal.interchange.markup import Element, add

NAMESPACE = "http://purl.org/dc/elements/1.1/"

_AGENTS = {"44.1.1": "creator", "44.1.2": "contributor", "44.2.1": "contributor"}


def describe(parent: Element, document: Document, url: str) -> None:
    for name, value in dict.fromkeys(_elements(document, url)):
        if value:
            add(parent, f"{{{NAMESPACE}}}{name}", value)


def _elements(document: Document, url: str) -> Iterator[tuple[str, str]]:
    entity = document.entity
    yield "title", document.label + (f" : {entity.subtitle.value}" if entity.subtitle else "")
    for link in document.links:
        target = link.target
        if link.element in _AGENTS:
            yield _AGENTS[link.element], target.label
        elif link.element == "45":
            yield "subject", target.label
        elif link.element.startswith("43.") and (label := target.label or target.description):
            term = designators.label(link.designator, "ja")
            yield "relation", (term and f"{term}: ") + label + (link.numbering and f" ; {link.numbering}")
    for text in (entity.edition, entity.summary, *(note.value for note in entity.notes if not note.staff)):
        yield "description", text
    for statement in entity.publications:
        yield "publisher", statement.name if statement.kind == "publication" else ""
    if entity.year is not None:
        last = "" if entity.year_end == OPEN_ENDED else f"{entity.year_end or 0:04}"
        yield "date", f"{entity.year:04}" + (f"/{last}" if entity.year_end else "")
    yield from (("type", each) for each in entity.content_types)
    yield "format", entity.extent
    yield "identifier", url
    for number in entity.identifiers:
        if not number.invalid:
            urn = "urn:" if number.scheme in ("isbn", "issn") else ""
            yield "identifier", f"{urn}{number.scheme}:{number.value}"
    yield from (("language", each) for each in entity.languages)
