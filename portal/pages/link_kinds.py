"""An entity's links, arranged for reading: a heading a kind, the kinds that a patron wants most first."""

from typing import NamedTuple

from catalog.documents import Document
from portal.navigation.relationships import LinkGroup, LinkSelection, Relationship

# By chapter of the rules. An expression or a copy means little until one knows what it is of (#42).
_ORDER = ("44", "46", "47", "43", "45", "42")
_PRIMARY_FIRST = ("42", "44", "46", "47", "43", "45")
# Their designators have no inverse (#44, #45), so the heading has to say which end the entity is.
_ONE_WAY = ("44", "45")


class LinkKind(NamedTuple):
    element: str
    designator: str
    incoming: bool  # the entity is the agent or the subject, and the targets are resources
    total: int
    links: list[Relationship]

    @property
    def chapter(self) -> str:
        return self.element.partition(".")[0]

    @property
    def selection(self) -> LinkSelection:
        return LinkSelection(designator=self.designator, element=self.element)

    @property
    def repeats_resources(self) -> bool:
        """Whether the page's list of resources has much the same in it."""
        return self.incoming or self.element in ("42.3", "42.5") or self.designator == "シリーズの一部"


def points_here(link: Relationship) -> bool:
    return link.direction == "incoming" and link.element.partition(".")[0] in _ONE_WAY


def link_kinds(document: Document, groups: list[LinkGroup]) -> list[LinkKind]:
    order = _PRIMARY_FIRST if document.type in ("expression", "item") else _ORDER
    kinds = [kind for group in groups for kind in _by_direction(group)]
    return sorted(kinds, key=lambda kind: order.index(kind.chapter) if kind.chapter in order else len(order))


def _by_direction(group: LinkGroup) -> list[LinkKind]:
    """A work both has subjects and is one. Its own links come first, so the rest of the total is incoming."""
    own = [link for link in group.links if not points_here(link)]
    incoming = [link for link in group.links if points_here(link)]
    kinds = [
        LinkKind(group.element, group.designator, False, len(own) if incoming else group.total, own),
        LinkKind(group.element, group.designator, True, group.total - len(own), incoming),
    ]
    return [kind for kind in kinds if kind.links]
