"""Links as one entity sees them, and the URL state of a list of them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal
from urllib.parse import urlencode

from catalog.documents import Basis, Document, Reference
from portal.parameters import Arguments, Choice, Paging, Text

Direction = Literal["outgoing", "incoming"]

NO_DESIGNATOR = "none"  # selects the links that have none


@dataclass(frozen=True, slots=True)
class Relationship:
    """One link. Its designator describes the target, whichever end states it."""

    element: str
    designator: str
    direction: Direction
    target: Reference
    basis: Basis
    numbering: str = ""
    explanation: str = ""
    source: str = ""
    reason: str = ""  # why an inferred link is believed
    candidates: tuple[str, ...] = ()  # the records that fit, when the target is ambiguous
    via: str = ""  # the work, expression or manifestation whose link this is, if not the entity's own
    note: str = ""  # #43.6, #46.5: empty unless the request is from staff
    document: Document | None = None  # of an incoming link's target
    distinction: str = ""  # filled by `portal.navigation.distinctions`


@dataclass(frozen=True, slots=True)
class LinkGroup:
    """The first links of one kind."""

    element: str
    designator: str
    total: int
    links: list[Relationship]
    # Set where the designator has no inverse, so that a book's subjects and the books about it stay apart.
    direction: Direction | Literal[""] = ""

    @property
    def selection(self) -> LinkSelection:
        """All the links of this kind."""
        return LinkSelection(self.designator or NO_DESIGNATOR, self.element, self.direction)


@dataclass(frozen=True, slots=True)
class LinkSelection:
    designator: str = ""  # empty: any
    element: str = ""  # empty: any
    direction: Direction | Literal[""] = ""  # empty: both
    per_page: int = 100
    page: int = 1
    after: str = ""

    def parameters(self) -> list[tuple[str, str]]:
        return [
            (name, str(value))
            for name in self.__dataclass_fields__
            if (value := getattr(self, name)) != getattr(_DEFAULT, name)
        ]

    def url(self, path: str) -> str:
        query = urlencode(self.parameters())
        return f"{path}?{query}" if query else path


_DEFAULT = LinkSelection()

DESIGNATOR = Text(
    "designator", f"A Japanese term, such as `継続後`. `{NO_DESIGNATOR}` keeps links without one."
)
ELEMENT = Text("element", "An NCR2018 clause, such as `43.1`.")
DIRECTION: Choice[Direction | Literal[""]] = Choice(
    "direction", "The links that this entity states, or those that lead to it.", ("outgoing", "incoming"), ""
)
PAGING = Paging(_DEFAULT.per_page)
PARAMETERS = (DESIGNATOR, ELEMENT, DIRECTION, *PAGING.parameters)


@dataclass(frozen=True, slots=True)
class LinkPage:
    selection: LinkSelection
    total: int
    links: list[Relationship]
    next: LinkSelection | None


def parse_link_selection(arguments: Arguments) -> LinkSelection:
    page, per_page, after = PAGING.read(arguments)
    return LinkSelection(
        designator=DESIGNATOR.read(arguments),
        element=ELEMENT.read(arguments).removeprefix("#"),
        direction=DIRECTION.read(arguments),
        per_page=per_page,
        page=page,
        after=after,
    )
