"""Exact facet counts from Tantivy, whose own are cut short in each segment.

Counting is cheap; what takes time is naming each value counted. So a broad search names only each
segment's leaders, and then counts again just those that the error bound leaves in the running.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import tantivy

from catalog.engines.counting import commonest
from catalog.engines.interface import Count
from catalog.schema import Kind

FEW_MATCHES = 1_500  # up to here, naming every value costs less than counting twice
SPARE_LEADERS = 200
_MOST_BUCKETS = 60_000  # Tantivy refuses an answer with more than 65,000

Json = dict[str, Any]
Counted = list[tuple[str, int]]


def count_values(
    searcher: tantivy.Searcher,
    native: tantivy.Query,
    matches: int,
    counts: Sequence[Count],
    fields: Mapping[str, Kind],
) -> dict[str, Counted]:
    limits = {count.field: count.limit for count in counts}
    most = _MOST_BUCKETS // len(counts)
    few = FEW_MATCHES * min(searcher.num_segments, 4)  # each segment names its own leaders
    asked: dict[str, Json] = {}
    for field, limit in limits.items():
        if fields.get(field) is Kind.NUMBER:
            asked[field] = _terms(field, _MOST_BUCKETS)
        elif limit is None or matches <= few:
            asked[field] = _terms(field, most)
        else:
            asked[field] = _terms(field, min(limit * 2 + SPARE_LEADERS, most))
    found: dict[str, Counted] = {}
    while asked:
        answers = searcher.aggregate(native, {field: {"terms": terms} for field, terms in asked.items()})
        for field, answer in answers.items():
            size, limit = asked.pop(field)["size"], limits[field]
            values = [(str(bucket["key"]), bucket["doc_count"]) for bucket in answer["buckets"]]
            if not answer["sum_other_doc_count"] or limit == 0:
                found[field] = values
            elif contenders := _contenders(values, answer["doc_count_error_upper_bound"], limit):
                if searcher.num_segments == 1 or not answer["doc_count_error_upper_bound"]:
                    found[field] = values
                else:
                    asked[field] = _terms(field, len(contenders)) | {"include": contenders}
            elif size < most:
                asked[field] = _terms(field, min(size * 8, most))
            else:
                found[field] = searcher.terms_with_prefix(field, "", native, limit)
    return {field: commonest(found[field], limit) for field, limit in limits.items()}


def _contenders(leaders: Counted, error: int, limit: int | None) -> list[str]:
    """The values that may be among the first `limit`; none if one that is not a leader may be too.

    The leaders come commonest first, and each count may be too low by `error`.
    """
    if limit is None or len(leaders) <= limit:
        return []
    needed = leaders[limit - 1][1] - error
    return [value for value, count in leaders if count >= needed] if leaders[-1][1] < needed else []


def _terms(field: str, size: int) -> Json:
    return {"field": field, "size": size, "segment_size": size}
