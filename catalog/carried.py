"""Entities that have no document of their own.

Most books are the only edition of their work and have one copy. Such a manifestation's document
carries its work, its expression and its first item, which keeps the index a quarter of the size.
"""

from msgspec.structs import replace

from catalog.designators import SERIES_DESIGNATORS
from catalog.documents import Document, Reference, ResolvedLink
from catalog.elements import level
from catalog.model import Entity, EntityType

CARRIED_TYPES: dict[str, EntityType] = {"42.4": "work", "42.6": "expression", "42.7": "item"}  # by link


def present(document: Document, entity_id: str) -> Document:
    """The entity with this ID: the document's own, or one that it carries."""
    if entity_id not in document.carries:
        return document
    link = next(
        link for link in document.links if link.element in CARRIED_TYPES and link.target.id == entity_id
    )
    if link.element == "42.7":
        item = next(item for item in document.items if item.id == entity_id)
        return item_document(item, reference_to(document))
    if link.element == "42.4":
        entity = work_of(document.entity, entity_id, link.target.label)
        primary = [replace(other, element="42.1") for other in document.links if other.element == "42.6"]
    else:
        entity = expression_of(document.entity, entity_id, link.target.label)
        primary = [replace(other, element="42.2") for other in document.links if other.element == "42.4"]
    return Document(
        id=entity_id,
        type=entity.type,
        label=entity.label,
        entity=entity,
        links=primary + links_at(entity.type, document.links, via=document.id),
        members=[document.id],
        has_record=False,
    )


def present_as(document: Document, entity_type: str) -> Document:
    """The entity of this type that the document carries, or else the document's own."""
    for link in document.links if document.carries else ():
        if CARRIED_TYPES.get(link.element) == entity_type and link.target.id in document.carries:
            return present(document, link.target.id)
    return document


def reference_to(document: Document) -> Reference:
    return Reference(document.id, document.type, document.label)


def links_at(entity_type: str, links: list[ResolvedLink], via: str) -> list[ResolvedLink]:
    """Those of a manifestation's links that speak of its work or its expression.

    A place in a series is a relationship of works (#43.1), but it holds for one edition only.
    """
    return [
        replace(link, via=link.via or via)
        for link in links
        if not link.element.startswith("42.")
        and level(link.element) == entity_type
        and link.designator not in SERIES_DESIGNATORS
    ]


def work_of(manifestation: Entity, work_id: str, label: str) -> Entity:
    own_title = label.startswith(manifestation.label)
    return Entity(
        id=work_id,
        type="work",
        label=label,
        reading=manifestation.reading if own_title else "",
        romanized=manifestation.romanized if own_title else "",
        nonfiling=manifestation.nonfiling if own_title else "",
        original_languages=manifestation.original_languages,
        audience=manifestation.audience,
        thesis=manifestation.thesis,
    )


def expression_of(manifestation: Entity, expression_id: str, label: str) -> Entity:
    return Entity(
        id=expression_id,
        type="expression",
        label=label,
        languages=manifestation.languages,
        original_languages=manifestation.original_languages,
        content_types=manifestation.content_types,
        summary=manifestation.summary,
        scale=manifestation.scale,
        duration=manifestation.duration,
    )


def item_label(item: Entity, title: str) -> str:
    """A copy is named by its title and its place on the shelf."""
    if item.label:
        return item.label
    holding = item.holding
    shelf = (
        " ".join(filter(None, (holding.library, holding.call_number or holding.location))) if holding else ""
    )
    return f"{title} ({shelf})" if title and shelf else title or shelf or item.id


def item_document(item: Entity, manifestation: Reference) -> Document:
    """A copy listed in its manifestation's record, which is therefore what states their link."""
    link = ResolvedLink("42.8", "", manifestation, "identifier", via=manifestation.id or "")
    return Document(item.id, "item", item_label(item, manifestation.label), item, [link])
