"""Running a search: build the query, take a page in order, count the facets."""

from dataclasses import dataclass, replace

from catalog import carried
from catalog.documents import Document
from catalog.engines import interface
from catalog.engines.interface import MAX_WINDOW, Count, Hit, Request, Sort
from catalog.model import AGENT_TYPES
from catalog.query import And, Everything, Query, Terms, every
from portal.catalogue import Catalogue
from portal.navigation.parts import PartOrder, Whole
from portal.query.parsing import positive_text
from portal.search import faceting, grouping
from portal.search.clauses import fitted
from portal.search.family import family_filters, family_queries
from portal.search.matching import matching
from portal.search.other_editions import rows_of
from portal.search.ranking import ranking
from portal.search.results import FacetValues, Results, Row
from portal.search.state import SORTS, TYPES, Search, SortName

BROAD = 2000  # matches; the facets of such a search are kept until the index changes
ENGINE_SORTS: dict[SortName, Sort] = {"newest": "newest", "oldest": "oldest", "title": "filing"}


@dataclass(frozen=True)
class Scope:
    """What a search is made within: the catalogue, or one entity's resources."""

    query: Query
    whole: Whole | None = None  # the entity, if it has parts to put in order


WHOLE_CATALOGUE = Scope(Everything())


def run_search(
    catalogue: Catalogue, search: Search, language: str = "ja", scope: Scope = WHOLE_CATALOGUE
) -> Results:
    search = faceting.with_current_ids(catalogue, search)
    sort = _sort_in_force(search, scope)
    matches = matches_of(catalogue, search, scope)
    points = fitted(ranking(positive_text(search.q)), beside=matches) if sort == "relevance" else ()
    query = And((matches,), optional=points) if sort == "relevance" else matches
    ask = (PartOrder(catalogue, scope.whole) if scope.whole and sort == "numbering" else catalogue).search

    facet_key = (catalogue.version(), matches, search.filters, search.facet_limit, language)
    facets: list[FacetValues] | None = catalogue.cache.get(facet_key)
    request = _page_request(search, query, sort, faceting.counts_to_ask(search) if facets is None else ())
    found = ask(request)
    if facets is None:
        facets = faceting.facet_values(catalogue, search, found.counts, language)
        if found.total >= BROAD:
            catalogue.cache.put(facet_key, facets, sum(len(facet.values) for facet in facets))

    if _is_grouped(search):
        groups, cursor = _grouped_page(ask, search, request, found)
        rows = rows_of(catalogue, groups, matches, found, sort)
    else:
        rows, cursor = _plain_page(search, request, found)
    if scope.whole:
        rows = [replace(row, numbering=scope.whole.numbering_of(row.document)) for row in rows]
    return Results(
        search=search,
        sort=sort,
        sorts=("numbering", *SORTS) if scope.whole else SORTS,
        total=found.total,
        rows=rows,
        facets=facets,
        filters=[
            *family_filters(catalogue, search, language),
            *faceting.labelled_filters(catalogue, search, language),
        ],
        next=replace(search, page=search.page + 1, after=cursor) if cursor else None,
    )


def matches_of(catalogue: Catalogue, search: Search, scope: Scope) -> Query:
    matches = every(scope.query, _of_type(search.type), matching(search.q), *faceting.filter_queries(search))
    if families := family_queries(catalogue, search):
        matches = every(matches, *families)
    return matches


def count_types(catalogue: Catalogue, search: Search) -> dict[str, int]:
    """How many entities of each type `q` finds. Filters are left out: most suit manifestations only."""
    request = types_request(search)
    found = catalogue.remembered(request, lambda: catalogue.search(request), lambda each: each.total >= BROAD)
    counts = dict.fromkeys(TYPES, 0) | dict(found.counts["type"])
    return counts | {"agent": sum(counts[name] for name in AGENT_TYPES)}


def types_request(search: Search) -> Request:
    return Request(matching(search.q), limit=0, counts=(Count("type"),))


def _of_type(name: str) -> Query:
    return Terms("type", tuple(sorted(AGENT_TYPES)) if name == "agent" else (name,))


def _sort_in_force(search: Search, scope: Scope) -> SortName:
    if scope.whole and (search.sort == "numbering" or not (search.sort or search.q)):
        return "numbering"
    return "relevance" if search.sort in ("", "numbering") else search.sort


def _is_grouped(search: Search) -> bool:
    return search.group == "work" and search.type == "manifestation"


def _page_request(search: Search, query: Query, sort: SortName, counts: tuple[Count, ...]) -> Request:
    """Asks for one hit more than the page holds, to learn whether there is a next page."""
    order, after = ENGINE_SORTS.get(sort, "relevance"), search.after or None
    skipped = 0 if after else search.offset
    if _is_grouped(search):
        limit = min(skipped + search.per_page + 1 + grouping.SPARE_HITS, grouping.LARGEST_BATCH)
        return Request(query, order, limit, 0, after, counts, one_a_work=True)
    return Request(query, order, min(search.per_page + 1, MAX_WINDOW - skipped), skipped, after, counts)


def _plain_page(search: Search, request: Request, found: interface.Results) -> tuple[list[Row], str]:
    hits: list[Hit] = found.hits[: search.per_page]
    more = len(found.hits) > len(hits) if search.after else request.offset + len(hits) < found.total
    rows = [Row(_as_type(hit.document, search.type)) for hit in hits]
    return rows, hits[-1].cursor if hits and more else ""


def _grouped_page(
    ask: grouping.Ask, search: Search, request: Request, found: interface.Results
) -> tuple[list[grouping.Group], str]:
    skip, shown = 0 if search.after else search.offset, search.per_page
    groups = grouping.groups(ask, request, found, skip, shown + 1)
    return groups[:shown], groups[shown - 1].hit.cursor if len(groups) > shown else ""


def _as_type(document: Document, name: str) -> Document:
    return document if name in ("agent", document.type) else carried.present_as(document, name)
