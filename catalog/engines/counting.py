"""The order of facet counts."""

from collections.abc import Iterable
from operator import itemgetter


def commonest(counts: Iterable[tuple[str, int]], limit: int | None) -> list[tuple[str, int]]:
    """By count, then by value in code point order."""
    ordered = sorted(counts)
    ordered.sort(key=itemgetter(1), reverse=True)
    return ordered[:limit]
