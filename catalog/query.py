"""The typed query tree that both engines run. Text in it is already folded, and is never parsed again.

Only `Scored` gives points, and they are whole numbers, so both engines rank alike. A query's points
must stay below MAX_POINTS.
"""

from __future__ import annotations

from msgspec import Struct

MAX_POINTS = 256


class Everything(Struct, frozen=True, tag=True):
    """Every document."""


class Terms(Struct, frozen=True, tag=True):
    """A keyword field has any of these values. No values match nothing."""

    field: str
    values: tuple[str, ...]


class Phrase(Struct, frozen=True, tag=True):
    """A text field has these tokens (one or more), side by side and in order."""

    field: str
    tokens: tuple[str, ...]


class Prefix(Struct, frozen=True, tag=True):
    """A text field has a token, or a keyword field a value, that starts with this."""

    field: str
    start: str


class Range(Struct, frozen=True, tag=True):
    """A number or a sort key lies between these bounds, both included. None leaves a side open."""

    field: str
    low: int | str | None = None
    high: int | str | None = None


class And(Struct, frozen=True, tag=True):
    """All of `required` (everything, if there are none) and none of `excluded`.

    The points are the sum over `required` and whichever of `optional` match.
    """

    required: tuple[Query, ...]
    excluded: tuple[Query, ...] = ()
    optional: tuple[Query, ...] = ()


class Or(Struct, frozen=True, tag=True):
    """Any of these (nothing, if there are none). The points are those of the best that matches."""

    options: tuple[Query, ...]


class Scored(Struct, frozen=True, tag=True):
    """What `query` matches, for exactly these points."""

    query: Query
    points: int


Query = Everything | Terms | Phrase | Prefix | Range | And | Or | Scored


def term(field: str, value: str) -> Terms:
    return Terms(field, (value,))


def every(*queries: Query) -> And:
    return And(queries)


NOTHING = Or(())
MANIFESTATIONS = term("type", "manifestation")
