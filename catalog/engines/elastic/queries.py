"""The query tree in Elasticsearch's query language."""

from typing import Any

from catalog.engines.long_values import KEPT_CHARACTERS, shorten
from catalog.engines.simplifying import most_points, without_points
from catalog.query import And, Everything, Or, Phrase, Prefix, Query, Range, Scored, Terms

Json = dict[str, Any]

_MOST_TERMS = 65_536  # index.max_terms_count
_LARGEST_NUMBER = 2**62


def matching(query: Query) -> Json:
    """The query's matches, as a filter."""
    return _filter(without_points(query))


def scoring(query: Query) -> Json:
    """The query's matches, with their points as the score."""
    if isinstance(query, Scored):
        return {"constant_score": {"filter": matching(query.query), "boost": query.points}}
    if isinstance(query, Or) and most_points(query):
        return {"dis_max": {"queries": [scoring(option) for option in query.options]}}
    if isinstance(query, And) and most_points(query):
        return {
            "bool": {
                "must": [scoring(part) for part in query.required or (Everything(),)],
                "must_not": [matching(Or(query.excluded))] if query.excluded else [],
                "should": [scoring(part) for part in query.optional],
            }
        }
    return {"constant_score": {"filter": matching(query), "boost": 0}}


def _filter(query: Query) -> Json:
    match query:
        case Terms(field, values):
            exact = [shorten(value) for value in values]
            starts = range(0, len(exact), _MOST_TERMS)
            return _any([{"terms": {field: exact[at : at + _MOST_TERMS]}} for at in starts])
        case Phrase(field, tokens):
            return {"match_phrase": {field: " ".join(tokens)}}
        case Prefix(field, start):
            return {"prefix": {field: start[:KEPT_CHARACTERS]}}
        case Range(field, low, high):
            return {"range": {field: {"gte": _bound(low), "lte": _bound(high)}}}
        case Or(options):
            return _any([_filter(option) for option in options])
        case And(required, excluded):
            return {
                "bool": {
                    "filter": [_filter(part) for part in required],
                    "must_not": [_filter(part) for part in excluded],
                }
            }
        case Scored(inner):
            return _filter(inner)
        case Everything():
            return {"match_all": {}}


def _bound(value: int | str | None) -> int | str | None:
    if isinstance(value, int):
        return max(-_LARGEST_NUMBER, min(value, _LARGEST_NUMBER))
    return value if value is None else shorten(value)


def _any(options: list[Json]) -> Json:
    if len(options) > 1:
        return {"bool": {"should": options}}
    return options[0] if options else {"match_none": {}}
