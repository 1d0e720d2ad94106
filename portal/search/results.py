"""What a search gives back, ready for a page or for JSON."""

from __future__ import annotations

from dataclasses import dataclass, field

from catalog.documents import Document
from portal.search.state import Search, SortName


@dataclass(frozen=True, slots=True)
class Match:
    """A text of the record, or of an entity that it names, with words of the query in it."""

    field: str  # a `portal.search.evidence.Field`
    text: str
    spans: list[tuple[int, int]]
    shown: bool  # a row shows this text in any case
    of: str = ""  # what the text is a reading or another form of


@dataclass(frozen=True, slots=True)
class Row:
    document: Document
    numbering: str = ""  # within the series or whole whose resources these are
    # Grouped by work only: the work, its matching manifestations (this one included) and the first others.
    work: str = ""
    edition_count: int = 1
    editions: list[Document] = field(default_factory=list)  # one for each other edition
    volumes: list[Document] = field(default_factory=list)  # of its own edition, itself included
    matches: list[Match] = field(default_factory=list)  # filled by `portal.search.explaining`
    distinction: str = ""  # filled by `portal.pages.row_distinctions`


@dataclass(frozen=True, slots=True)
class FacetValue:
    value: str
    label: str
    count: int
    selected: bool = False


@dataclass(frozen=True, slots=True)
class FacetValues:
    name: str
    label: str
    values: list[FacetValue]  # by count, then by value
    more: bool = False  # `facet_limit` cut the list short
    bars: list[FacetValue] = field(default_factory=list)  # the years' histogram, earliest first


@dataclass(frozen=True, slots=True)
class Filter:
    """A filter in force, labelled even when nothing matches."""

    name: str
    value: str
    facet_label: str
    label: str


@dataclass(frozen=True, slots=True)
class Results:
    search: Search
    sort: SortName  # the order in force
    sorts: tuple[SortName, ...]  # the orders on offer
    total: int  # of manifestations, even when they are grouped
    rows: list[Row]
    facets: list[FacetValues]  # every declared facet, empty ones too
    filters: list[Filter]
    next: Search | None

    @property
    def previous(self) -> Search | None:
        return self.search.at_page(self.search.page - 1)
