"""Keeping a request within the number of clauses that any Elasticsearch accepts."""

from catalog.query import And, Or, Phrase, Query, Scored
from portal.limits import MAX_FILTERS, MAX_QUERY_CLAUSES
from portal.search.words import size

MATCHING_CLAUSES = 600  # the rest are for filters and ranking
_SPARE = 2 * MAX_FILTERS  # for what grouping, paging and facets add
_PHRASE_LENGTHS = (48, 24, 16, 12, 8, 6, 4, 3, 2, 1)


def shortened(query: Query, length: int) -> Query:
    """With only the first tokens of each phrase. Spellings that differ after those become one."""
    match query:
        case Phrase(field, tokens):
            return Phrase(field, tokens[:length])
        case Scored(inner, points):
            return Scored(shortened(inner, length), points)
        case Or(options):
            return Or(tuple(dict.fromkeys(shortened(option, length) for option in options)))
        case And():
            groups = (query.required, query.excluded, query.optional)
            return And(*(tuple(shortened(part, length) for part in group) for group in groups))
    return query


def within(query: Query, room: int) -> Query | None:
    """The query, shortened no more than it must be. None if it cannot be made to fit."""
    if size(query) <= room:
        return query
    shorter = (shortened(query, length) for length in _PHRASE_LENGTHS)
    return next((each for each in shorter if size(each) <= room), None)


def fitted(ranking: tuple[Query, ...], beside: Query) -> tuple[Query, ...]:
    """As much of a ranking as there is room for beside the matching."""
    room = MAX_QUERY_CLAUSES - _SPARE - size(beside)
    for kept in (ranking, ranking[:1]):
        if isinstance(found := within(And((), optional=kept), room), And):
            return found.optional
    return ()
