"""Finds a request's hits in their exact order."""

from bisect import bisect_right
from typing import Any, NamedTuple, cast

import tantivy
from msgspec.structs import replace
from tantivy import Occur
from tantivy import Query as Native

from catalog.engines.embedded.layout import FILING_COLUMN, WEIGHT_COLUMNS, from_column
from catalog.engines.embedded.queries import Translator
from catalog.engines.interface import Request
from catalog.engines.paging import ORDERS, Place
from catalog.engines.simplifying import most_points
from catalog.query import MAX_POINTS, Query, Range

# Hits fetched beyond those wanted, so that a tie at the end of the page is usually seen whole.
SPARE_HITS = 200
# Likewise where hits of one work count as one. This many cost far less than ranking the matches again.
SPARE_EDITIONS = 1000


class Found(NamedTuple):
    points: int
    value: int | str
    address: tantivy.DocAddress


class Ranker:
    def __init__(self, searcher: tantivy.Searcher, translator: Translator) -> None:
        self._searcher = searcher
        self._translator = translator

    def find(self, request: Request, start: Place | None) -> tuple[int, list[Found]]:
        """The number of matches, and the page."""
        if not request.limit:
            return self.count(request.query), []
        total, found = (self._one_a_work if request.one_a_work else self._page)(request, start)
        return (total if start is None else self.count(request.query)), found

    def count(self, query: Query) -> int:
        return _total(self._searcher.search(self._translator.matching(query), 1, order_by_field="rank"))

    def _one_a_work(self, request: Request, start: Place | None) -> tuple[int, list[Found]]:
        wanted = request.offset + request.limit
        window = wanted + SPARE_EDITIONS
        while True:
            total, found = self._page(replace(request, offset=0, limit=window), start)
            works = self._searcher.fast_field_values("sole_work", [each.address for each in found])
            firsts: dict[object, Found] = {}
            for work, each in zip(works, found, strict=True):
                firsts.setdefault(work, each)
            if len(firsts) >= wanted or len(found) < window:
                return total, list(firsts.values())[request.offset : wanted]
            window *= 8

    def _page(self, request: Request, start: Place | None) -> tuple[int, list[Found]]:
        if request.sort == "relevance" and most_points(request.query):
            return self._by_points(request, start)
        # A cursor with points is above every match of a query that gives none.
        return self._by_field(request, None if start and start.points else start)

    def _by_field(self, request: Request, start: Place | None) -> tuple[int, list[Found]]:
        field, descending = ORDERS[request.sort]
        native = self._translator.matching(request.query)
        if start:
            behind = Range(field, high=start.value) if descending else Range(field, low=start.value)
            native = self._translator.narrowed(native, behind, inclusive=False)
        is_filing = field == "filing"
        result = self._searcher.search(
            native,
            request.limit,
            offset=request.offset,
            order_by_field=FILING_COLUMN if is_filing else field,
            order=tantivy.Order.Desc if descending else tantivy.Order.Asc,
        )
        found = [Found(0, from_column(key) if is_filing else key, address) for key, address in result.hits]
        return _total(result), found

    def _by_points(self, request: Request, start: Place | None) -> tuple[int, list[Found]]:
        # One more than the points, since the weights cannot tell scores of zero apart.
        one = Native.const_score_query(Native.all_query(), 1)
        native = Native.boolean_query(
            [(Occur.Must, self._translator.scoring(request.query)), (Occur.Should, one)]
        )
        wanted = request.offset + request.limit
        if start is None:
            total, found = self._best(native, wanted, MAX_POINTS)
        else:
            lower_ranks = self._translator.narrowed(native, Range("rank", high=start.value), inclusive=False)
            total, found = self._best(lower_ranks, wanted, start.points)
            found = [each for each in found if each.points == start.points]
            if len(found) < wanted and start.points:
                found += self._best(native, wanted - len(found), start.points - 1)[1]
        return total, found[request.offset :]

    def _best(self, native: Native, wanted: int, ceiling: int, depth: int = 0) -> tuple[int, list[Found]]:
        """The first matches that have at most `ceiling` points, by points and then by rank.

        The weighted score orders by points and some bits of the rank. Where that leaves a large tie at
        the end of the page, the tied ranks alone are searched again, by their next bits.
        """
        column, shift = WEIGHT_COLUMNS[depth]
        can_refine = depth + 1 < len(WEIGHT_COLUMNS)
        limit = wanted + SPARE_HITS
        while True:
            result = self._searcher.search(native, limit, weight_by_field=column)
            hits, total = result.hits, _total(result)
            hits = hits[bisect_right(hits, -(ceiling + 2), key=lambda hit: -hit[0]) :]
            settled = total <= limit or (len(hits) > wanted and hits[wanted - 1][0] > hits[-1][0])
            if settled or (can_refine and len(hits) >= wanted + SPARE_HITS):
                break
            limit = min(limit * 8, total)
        if len(hits) > wanted:
            hits = hits[: bisect_right(hits, -hits[wanted - 1][0], key=lambda hit: -hit[0])]
        ranks = cast(list[int], self._searcher.fast_field_values("rank", [address for _, address in hits]))
        found = [Found(int(score) - 1, rank, at) for (score, at), rank in zip(hits, ranks, strict=True)]
        if not settled:
            lowest = ranks[-1] >> shift << shift
            tied = self._translator.narrowed(native, Range("rank", lowest, lowest + (1 << shift) - 1))
            found = [
                each for each, rank in zip(found, ranks, strict=True) if rank >> shift != lowest >> shift
            ]
            found += self._best(tied, wanted, ceiling, depth + 1)[1]
        found.sort(key=lambda each: each[:2], reverse=True)
        return total, found[:wanted]


def _total(result: Any) -> int:
    """The bindings' type stubs leave `count` out."""
    return cast(int, result.count)
