"""Exact facet counts from Tantivy, whose own are cut short in each segment."""

from collections.abc import Mapping, Sequence
from typing import Any

import tantivy

from catalog.engines.counting import commonest
from catalog.engines.interface import Count
from catalog.schema import Kind

_MOST_BUCKETS = 60_000  # Tantivy refuses an answer with more than 65,000
_UNLIMITED = 2**31


def count_values(
    searcher: tantivy.Searcher, native: tantivy.Query, counts: Sequence[Count], fields: Mapping[str, Kind]
) -> dict[str, list[tuple[str, int]]]:
    size = _MOST_BUCKETS // len(counts)
    answers = searcher.aggregate(native, {count.field: _terms(count.field, size) for count in counts})
    found = {}
    for count in counts:
        answer = answers[count.field]
        if not answer["sum_other_doc_count"]:
            values = _pairs(answer)
        elif fields.get(count.field) is Kind.NUMBER:
            values = _pairs(searcher.aggregate(native, {"all": _terms(count.field, _UNLIMITED)})["all"])
        else:
            values = searcher.terms_with_prefix(count.field, "", native, count.limit)
        found[count.field] = commonest(values, count.limit)
    return found


def _terms(field: str, size: int) -> dict[str, Any]:
    return {"terms": {"field": field, "size": size, "segment_size": size}}


def _pairs(answer: dict[str, Any]) -> list[tuple[str, int]]:
    return [(str(bucket["key"]), bucket["doc_count"]) for bucket in answer["buckets"]]
