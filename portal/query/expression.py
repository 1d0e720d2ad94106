"""A query as its author means it, whatever language it was typed in. `search.matching` makes it run."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

Field = Literal[
    "", "title", "author", "subject", "series", "publisher", "note", "isbn", "issn", "ndc", "year"
]

CODED_FIELDS: tuple[Field, ...] = ("isbn", "issn", "ndc", "year")  # their values are not words


@dataclass(frozen=True, slots=True)
class Words:
    """Each word somewhere in the field, or in any field; as a phrase, side by side in one value."""

    text: str
    field: Field = ""
    phrase: bool = False
    # CQL can say these two, and the search box cannot.
    whole: bool = False  # all of one value
    truncated: bool = False  # the beginning of one Latin word or number


@dataclass(frozen=True, slots=True)
class AllOf:
    parts: tuple[Expression, ...]


@dataclass(frozen=True, slots=True)
class AnyOf:
    parts: tuple[Expression, ...]


@dataclass(frozen=True, slots=True)
class Not:
    part: Expression


Expression = Words | AllOf | AnyOf | Not


def joined(kind: type[AllOf] | type[AnyOf], parts: Iterable[Expression]) -> Expression:
    """With no needless level: a single part is itself, and parts of the same kind are opened."""
    flat = tuple(each for part in parts for each in (part.parts if isinstance(part, kind) else (part,)))
    return flat[0] if len(flat) == 1 else kind(flat)


def negated(part: Expression) -> Expression:
    return part.part if isinstance(part, Not) else Not(part)


def leaves(expression: Expression, wanted: bool = True) -> Iterator[tuple[Words, bool]]:
    """In the order typed, each with whether it is wanted rather than excluded."""
    if isinstance(expression, Words):
        yield expression, wanted
    elif isinstance(expression, Not):
        yield from leaves(expression.part, not wanted)
    else:
        for part in expression.parts:
            yield from leaves(part, wanted)


def conditions(expression: Expression) -> list[Expression]:
    """The parts that must all hold, with words one by one."""
    if isinstance(expression, AllOf):
        return [each for part in expression.parts for each in conditions(part)]
    if isinstance(expression, Words) and not expression.phrase and expression.field not in CODED_FIELDS:
        return [Words(word, expression.field) for word in expression.text.split()]
    return [expression]
