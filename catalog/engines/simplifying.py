"""Rewrites a query tree as a flatter one with the same meaning, for either engine to translate."""

from collections.abc import Iterable

from catalog.query import And, Everything, Or, Query, Scored, Terms


def most_points(query: Query) -> int:
    """No match has more points than this."""
    if isinstance(query, Scored):
        return query.points
    if isinstance(query, And):
        return sum(map(most_points, query.required + query.optional))
    if isinstance(query, Or):
        return max(map(most_points, query.options), default=0)
    return 0


def without_points(query: Query) -> Query:
    """The same matches, with no `Scored`, no `optional`, and no And in an And or Or in an Or."""
    if isinstance(query, Scored):
        return without_points(query.query)
    if isinstance(query, Or):
        options = _alternatives(query.options)
        return options[0] if len(options) == 1 else Or(options)
    if not isinstance(query, And):
        return query
    required: list[Query] = []
    excluded = list(query.excluded)
    for part in map(without_points, query.required):
        if isinstance(part, And):
            required += part.required
            excluded += part.excluded
        elif not isinstance(part, Everything):
            required.append(part)
    if not excluded and len(required) <= 1:
        return required[0] if required else Everything()
    return And(tuple(required), _alternatives(excluded))


def _alternatives(queries: Iterable[Query]) -> tuple[Query, ...]:
    """Terms of one field become one clause: Elasticsearch limits clauses far sooner than values."""
    values: dict[str, list[str]] = {}
    others: list[Query] = []
    for query in map(without_points, queries):
        for option in query.options if isinstance(query, Or) else (query,):
            if isinstance(option, Terms):
                values.setdefault(option.field, []).extend(option.values)
            else:
                others.append(option)
    return (*(Terms(field, tuple(each)) for field, each in values.items()), *others)
