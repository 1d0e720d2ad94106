"""Every value of one facet among a search's results, a page at a time, with a search of its own.

A facet may have half a million values. Counting them is affordable and is kept; reading as many entities
to label them is not. So the engine finds and orders entities, and only those on the page are labelled.
"""

from collections.abc import Callable, Hashable, Iterator, Sized
from dataclasses import dataclass
from itertools import islice
from typing import Literal, NamedTuple, TypeVar

from catalog.documents import Document
from catalog.engines.counting import commonest
from catalog.engines.interface import BadCursor, Count, Request
from catalog.facets import Facet
from catalog.model import AGENT_TYPES
from catalog.query import NOTHING, Everything, Query, Terms, every
from catalog.text import folding
from catalog.text.filing import filing_key
from portal.cache import CAPACITY
from portal.catalogue import Catalogue
from portal.search import faceting, years
from portal.search.results import FacetValue
from portal.search.words import all_of, any_of, searchable_words, spoken, written

Order = Literal["count", "reading"]
ORDERS: tuple[Order, ...] = ("count", "reading")

LEADERS = 1000  # values that are counted without counting the rest
FEW_FOUND = 1000  # entities that are read at once
MOST_IDS = 50_000  # in one query; Elasticsearch takes 65,536

Kept = TypeVar("Kept", bound=Sized)
Step = tuple[list[str], str]  # values, and the cursor behind them


@dataclass(frozen=True, slots=True)
class Selection:
    q: str = ""
    order: Order = "count"
    after: str = ""
    size: int = 50


class FacetList(NamedTuple):
    values: list[FacetValue]
    after: str  # "" on the last page


def facet_list(
    catalogue: Catalogue, facet: Facet, matches: Query, selection: Selection, language: str
) -> FacetList:
    counts = _counts(catalogue, facet, matches, _depth(selection))
    if not facet.elements and (selection.q or selection.order == "reading"):
        key = ("facet order", facet.name, matches, selection.q, selection.order, language)
        ordered = _kept(catalogue, key, lambda: _by_label(facet, counts, selection, language))
        steps = _numbered(ordered, selection.after)
    elif selection.order == "reading":
        steps = _entities_by_reading(catalogue, facet, counts, selection)
    elif selection.q:
        steps = _entities_by_count(catalogue, facet, list(counts), selection)
    else:
        steps = _numbered(list(counts), selection.after)
    taken = list(islice(steps, selection.size + 1))
    page = taken[: selection.size]
    values = [value for some, _ in page for value in some]
    labels = faceting.labels(catalogue, facet, values, language)
    return FacetList(
        [FacetValue(value, labels[value], counts[value]) for value in values],
        page[-1][1] if len(taken) > len(page) else "",
    )


def _depth(selection: Selection) -> int | None:
    """How many of the commonest values the page needs; None for all."""
    if selection.q or selection.order != "count":
        return None
    return LEADERS if _position(selection.after) + selection.size < LEADERS else None


def _counts(catalogue: Catalogue, facet: Facet, matches: Query, depth: int | None) -> dict[str, int]:
    def count(*wanted: Count) -> list[faceting.Counts]:
        counted = catalogue.search(Request(matches, limit=0, counts=wanted)).counts
        return [counted[each.field] for each in wanted]

    def commonest_first() -> dict[str, int]:
        if facet.derived == "year":
            return dict(years.single_years(*count(Count("year_start"), Count("year_end"))))
        if facet.derived == "ndc":
            classes, numbers = count(Count(facet.field), Count("ndc_number"))
            finer = [each for each in numbers if len(each[0]) > faceting.NDC_LEVELS]
            return dict(commonest(classes + finer, None))
        return dict(count(Count(facet.field, depth))[0])

    return _kept(catalogue, ("facet counts", facet.name, matches, depth), commonest_first)


def _kept(catalogue: Catalogue, key: Hashable, work: Callable[[], Kept]) -> Kept:
    """The longest lists are those most worth keeping, so none is weighed as too large to keep."""
    return catalogue.remembered(key, work, size=lambda answer: min(len(answer) // 2, CAPACITY // 3))


def _position(after: str) -> int:
    if after and not (after.isascii() and after.isdecimal() and len(after) < 10):
        raise BadCursor(after)
    return int(after or 0)


def _numbered(values: list[str], after: str) -> Iterator[Step]:
    return (([values[place]], str(place + 1)) for place in range(_position(after), len(values)))


def _by_label(facet: Facet, counts: dict[str, int], selection: Selection, language: str) -> list[str]:
    labels = {value: faceting.label(facet, value, {}, language) for value in counts}
    found = list(labels)
    for word in dict.fromkeys(map(folding.key, selection.q.split())):
        found = [value for value in found if word in folding.key(labels[value])]
    if selection.q and not folding.key(selection.q):
        return []
    if selection.order == "count":
        return found
    if facet.derived == "ndc":
        return sorted(found)  # decimal: 913.6 comes before 92
    return sorted(found, key=lambda value: (filing_key(labels[value]), value))


def _named(facet: Facet, text: str) -> Query:
    """The entities that could be values of the facet, with these words in a name or its reading."""
    agents = all(element.startswith("44") for element in facet.elements)
    kind: Query = Terms("type", tuple(sorted(AGENT_TYPES))) if agents else Everything()
    if not text:
        return kind
    if not searchable_words(text):
        return NOTHING
    words = all_of(
        any_of([written(("title", "other_title"), word), spoken(("title_reading", "other_reading"), word)])
        for word in dict.fromkeys(searchable_words(text))
    )
    return every(kind, words or NOTHING)


def _ids(document: Document) -> tuple[str, ...]:
    return (document.id, *document.aliases, *document.carries)


def _entities_by_reading(
    catalogue: Catalogue, facet: Facet, counts: dict[str, int], selection: Selection
) -> Iterator[Step]:
    # Values too many to name are a large share of all entities, so a walk over those soon fills a page.
    few = len(counts) <= MOST_IDS
    query = every(_named(facet, selection.q), *([Terms("ids", tuple(counts))] if few else []))
    after, batch = selection.after or None, selection.size + 1 if few else FEW_FOUND
    while True:
        hits = catalogue.search(Request(query, "filing", batch, after=after)).hits
        for hit in hits:
            if values := [each for each in _ids(hit.document) if each in counts]:
                yield values, hit.cursor
        if len(hits) < batch:
            return
        after = hits[-1].cursor


def _entities_by_count(
    catalogue: Catalogue, facet: Facet, values: list[str], selection: Selection
) -> Iterator[Step]:
    """A rare name is looked up once. A common one is tried on ever longer runs of the commonest values."""
    named = _named(facet, selection.q)
    rare = len(values) > FEW_FOUND and catalogue.search(Request(named, limit=0)).total <= FEW_FOUND
    start, length = _position(selection.after), len(values) if rare else FEW_FOUND
    while run := values[start : start + length]:
        query = named if rare else every(named, Terms("ids", tuple(run)))
        found = {each for document in catalogue.documents(query) for each in _ids(document)}
        yield from (([value], str(place)) for place, value in enumerate(run, start + 1) if value in found)
        start, length = start + length, min(length * 2, MOST_IDS)
