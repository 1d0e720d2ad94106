"""The edges of a graph: one for a relationship, however many records state it and from whichever end."""

from collections.abc import Iterator
from dataclasses import dataclass

from catalog import designators
from catalog.documents import ResolvedLink


@dataclass(frozen=True, slots=True)
class Edge:
    """As a record states it: the designator names what `target` is to `source`."""

    source: str
    target: str
    link: ResolvedLink

    @property
    def designator(self) -> str:
        return self.link.designator

    @property
    def element(self) -> str:
        return self.link.element

    @property
    def inferred(self) -> bool:
        return self.link.basis == "inferred"


class Edges:
    def __init__(self) -> None:
        self._between: dict[frozenset[str], list[Edge]] = {}

    def add(self, edge: Edge) -> None:
        if edge.source == edge.target:
            return
        kept = self._between.setdefault(frozenset((edge.source, edge.target)), [])
        for place, other in enumerate(kept):
            if _say_the_same(edge, other):
                kept[place] = min(other, edge, key=_precedence)
                return
        kept.append(edge)

    def __iter__(self) -> Iterator[Edge]:
        return (edge for kept in self._between.values() for edge in kept)


def _say_the_same(one: Edge, other: Edge) -> bool:
    if not (one.designator and other.designator):
        return True
    if one.source != other.source and designators.find(one.designator) is None:
        return False  # a coined term has no known inverse
    term = one.designator if one.source == other.source else designators.inverse(one.designator)
    return term == other.designator or designators.same_relationship(term, other.designator)


def _precedence(edge: Edge) -> tuple[bool, bool, bool]:
    """What is stated before what is inferred, and 本名 or 新称 before the vaguer term for the same fact."""
    known = designators.find(edge.designator)
    return not edge.designator, edge.inferred, not (known and known.same_as)
