"""An entity's links, arranged for reading: the kinds that a patron wants most come first."""

from typing import NamedTuple

from catalog.documents import Document
from portal.navigation.relationships import LinkGroup, Relationship

# By chapter of the rules. An expression or a copy means little until one knows what it is of (#42).
_ORDER = ("44", "46", "47", "43", "45", "42")
_PRIMARY_FIRST = ("42", "44", "46", "47", "43", "45")


class LinkKinds(NamedTuple):
    leading: list[LinkGroup]
    trailing: list[LinkGroup]  # these lead to much the same as the page's list of resources, and follow it


def in_reading_order(document: Document, groups: list[LinkGroup]) -> LinkKinds:
    order = _PRIMARY_FIRST if document.type in ("expression", "item") else _ORDER
    places = {chapter: place for place, chapter in enumerate(order)}
    kinds = LinkKinds([], [])
    for group in sorted(groups, key=lambda group: places.get(_chapter(group), len(places))):
        if _repeats_resources(group, document):
            kinds.trailing.append(group)
        elif not _repeats_copies(group, document):
            kinds.leading.append(group)
    return kinds


def _chapter(kind: LinkGroup | Relationship) -> str:
    return kind.element.partition(".")[0]


def _repeats_resources(group: LinkGroup, document: Document) -> bool:
    if document.type in ("manifestation", "item"):
        return False
    if group.element in ("42.3", "42.5") or group.designator == "シリーズの一部":
        return True
    return group.direction == "incoming" and _chapter(group) in ("44", "45") and document.type != "work"


def _repeats_copies(group: LinkGroup, document: Document) -> bool:
    if group.element != "42.7" or group.total > len(document.items):
        return False
    copies = {item.id for item in document.items}
    return all(
        link.target.id in copies and not (link.explanation or link.source or link.reason)
        for link in group.links
    )
