"""Exact facet counts from Elasticsearch, whose own are estimates over several shards."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from catalog.engines.counting import commonest
from catalog.engines.elastic.queries import Json
from catalog.engines.interface import Count
from catalog.schema import Kind

Ask = Callable[[Json], Json]  # sends one search

_MOST_BUCKETS = 60_000  # search.max_buckets is 65,536
_PAGE = 10_000


def aggregations(counts: Sequence[Count], fields: Mapping[str, Kind]) -> Json:
    most = min(_PAGE, _MOST_BUCKETS // len(counts))
    wanted = {}
    for count in counts:
        size = most if _needs_all(count, fields) else max(1, min(count.limit or 0, most))
        wanted[count.field] = {"terms": {"field": count.field, "size": size, "shard_size": size * 4 + 1000}}
    return wanted


def exact_counts(
    answer: Json, count: Count, fields: Mapping[str, Kind], query: Json, ask: Ask
) -> list[tuple[str, int]]:
    """The counts in `answer` if they are certainly right, otherwise from a walk over every value."""
    values = [(str(bucket["key"]), bucket["doc_count"]) for bucket in answer["buckets"]]
    enough = not _needs_all(count, fields) and len(values) >= (count.limit or 0)
    if answer["sum_other_doc_count"] and (answer["doc_count_error_upper_bound"] or not enough):
        values = list(walk_values(count.field, query, ask))
    return commonest(values, count.limit)


def walk_values(field: str, query: Json, ask: Ask, after: str | None = None) -> Iterator[tuple[str, int]]:
    """Every value among the matches with its count, in the order of the values."""
    composite: Json = {"size": _PAGE, "sources": [{"value": {"terms": {"field": field}}}]}
    if after is not None:
        composite["after"] = {"value": after}
    while True:
        search = {
            "query": query,
            "size": 0,
            "track_total_hits": False,
            "aggs": {"all": {"composite": composite}},
        }
        buckets = ask(search).get("aggregations", {}).get("all", {}).get("buckets", [])
        yield from ((str(bucket["key"]["value"]), bucket["doc_count"]) for bucket in buckets)
        if len(buckets) < _PAGE:
            return
        composite["after"] = buckets[-1]["key"]


def _needs_all(count: Count, fields: Mapping[str, Kind]) -> bool:
    # Elasticsearch breaks ties between numbers by size, but values are ordered as strings.
    return count.limit is None or fields.get(count.field) is Kind.NUMBER
