"""Exact facet counts from Tantivy, whose own are cut short in each segment.

Counting is cheap; what takes time is naming each value counted. So a broad search names only each
segment's leaders, and then counts again just those that the error bound leaves in the running.
"""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from typing import Any

import tantivy

from catalog.engines.counting import commonest
from catalog.engines.embedded.queries import Translator
from catalog.engines.embedded.sharing import hands, shared
from catalog.engines.interface import Count
from catalog.query import Terms
from catalog.schema import Kind

FEW_MATCHES = 1_500  # up to here, naming every value costs less than counting twice
SPARE_LEADERS = 200
SHARED_MATCHES = 50  # fewer are counted sooner than another thread can begin
MANY_HOLDERS = 10_000  # of contenders; so many documents have much else to name
_MOST_BUCKETS = 60_000  # Tantivy refuses an answer with more than 65,000
_MATCHES = "all_matches"
_ONE_A_DOCUMENT = {"value_count": {"field": "rank"}}

Json = dict[str, Any]
Counted = list[tuple[str, int]]


class Tally:
    """Counts the values of one query's matches."""

    def __init__(self, searcher: tantivy.Searcher, translator: Translator, native: tantivy.Query) -> None:
        self._searcher = searcher
        self._translator = translator
        self._native = native

    def count_all(self, fields: Sequence[str]) -> tuple[int, dict[str, Counted]]:
        """The number of matches and all their values, in one pass."""
        size = _MOST_BUCKETS // len(fields)
        asked = {field: _terms(field, size) for field in fields}
        answers = self._searcher.aggregate(self._native, asked | {_MATCHES: _ONE_A_DOCUMENT})
        found = {field: commonest(self._settled(field, None, size, answers[field]), None) for field in fields}
        return int(answers[_MATCHES]["value"]), found

    def count(self, matches: int, counts: Sequence[Count], fields: Mapping[str, Kind]) -> dict[str, Counted]:
        limits = {count.field: count.limit for count in counts}
        most = _MOST_BUCKETS // len(limits)
        few = FEW_MATCHES * min(self._searcher.num_segments, 4)  # each segment names its own leaders
        sizes = {}
        for field, limit in limits.items():
            if fields.get(field) is Kind.NUMBER:
                sizes[field] = _MOST_BUCKETS
            elif limit is None or matches <= few:
                sizes[field] = most
            else:
                sizes[field] = min(limit * 2 + SPARE_LEADERS, most)
        answers = self._first_answers(sizes, hands() if matches >= SHARED_MATCHES else 1)
        unsure = [field for field, limit in limits.items() if limit != 0 and _is_cut_short(answers[field])]
        settled = shared(lambda each: self._settled(each, limits[each], sizes[each], answers[each]), unsure)
        found = {field: _values(answers[field], limits[field]) for field in limits if field not in unsure}
        found |= zip(unsure, settled, strict=True)
        return {field: commonest(found[field], limit) for field, limit in limits.items()}

    def _first_answers(self, sizes: dict[str, int], parts: int) -> dict[str, Json]:
        """Each part is one pass over the matches."""
        asked = [(field, _terms(field, size)) for field, size in sizes.items()]
        passes = [dict(asked[start::parts]) for start in range(min(parts, len(asked)))]
        answers = shared(lambda each: self._searcher.aggregate(self._native, each), passes)
        return {field: answer for each in answers for field, answer in each.items()}

    def _settled(self, field: str, limit: int | None, size: int, answer: Json) -> Counted:
        """Values with their exact counts, the first `limit` among them."""
        while _is_cut_short(answer):
            leaders, error = _values(answer), answer["doc_count_error_upper_bound"]
            if contenders := _contenders(leaders, error, limit):
                is_exact = self._searcher.num_segments == 1 or not error
                return leaders if is_exact else self._recounted(field, contenders)
            if size >= _MOST_BUCKETS:
                return self._searcher.terms_with_prefix(field, "", self._native, limit)
            size = min(size * 8, _MOST_BUCKETS)
            answer = self._answer(self._native, field, size)
        return _values(answer, limit)

    def _recounted(self, field: str, contenders: dict[str, int]) -> Counted:
        """`include` reads all the field's values, which takes longer than naming those of a few documents."""
        having = self._translator.among(self._native, Terms(field, tuple(contenders)))
        if sum(contenders.values()) < MANY_HOLDERS:
            answer = self._answer(having, field, _MOST_BUCKETS)
            if not _is_cut_short(answer):
                return [each for each in _values(answer) if each[0] in contenders]
        return _values(self._answer(having, field, len(contenders), include=list(contenders)))

    def _answer(self, native: tantivy.Query, field: str, size: int, **more: object) -> Json:
        answer: Json = self._searcher.aggregate(native, {field: _terms(field, size, **more)})[field]
        return answer


def _contenders(leaders: Counted, error: int, limit: int | None) -> dict[str, int]:
    """The values that may be among the first `limit`; none if one that is not a leader may be too.

    The leaders come commonest first, and each count may be too low by `error`.
    """
    if limit is None or len(leaders) <= limit:
        return {}
    needed = leaders[limit - 1][1] - error
    return {value: count for value, count in leaders if count >= needed} if leaders[-1][1] < needed else {}


def _terms(field: str, size: int, **more: object) -> Json:
    return {"terms": {"field": field, "size": size, "segment_size": size, **more}}


def _values(answer: Json, limit: int | None = None) -> Counted:
    """Commonest first, as far as the `limit` and whatever ties with it."""
    buckets = answer["buckets"]
    if limit and len(buckets) > limit:
        least = buckets[limit - 1]["doc_count"]
        buckets = buckets[: bisect_right(buckets, -least, key=lambda bucket: -bucket["doc_count"])]
    return [(str(bucket["key"]), bucket["doc_count"]) for bucket in buckets]


def _is_cut_short(answer: Json) -> bool:
    return bool(answer["sum_other_doc_count"])
