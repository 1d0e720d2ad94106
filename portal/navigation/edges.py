"""The edges of a graph: one for a relationship, however many records state it and from whichever end."""

from collections.abc import Iterator
from dataclasses import dataclass

from msgspec.structs import replace

from catalog import designators
from catalog.designators import Designator
from catalog.documents import ResolvedLink

_UNSPECIFIED = ("", "関連", "関連語")
_VAGUENESS = {
    "継続前": 1,
    **dict.fromkeys(("先行", "前身団体", "後身団体", "原作", "異版", "上位"), 2),
    **dict.fromkeys(_UNSPECIFIED, 3),
    "": 4,
}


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
        alike = [other for other in kept if _say_the_same(edge, other)]
        if not alike:
            kept.append(edge)
            return
        best = min((*alike, edge), key=_precedence)
        place = kept.index(alike[0] if best is edge else best)
        # A vague edge may repeat several others, which do not repeat each other.
        given_up = alike if best is edge else [edge]
        kept[place] = _with_explanation(best, given_up)
        if best is edge:
            for other in alike[1:]:
                kept.remove(other)

    def __iter__(self) -> Iterator[Edge]:
        return (edge for kept in self._between.values() for edge in kept)


def _say_the_same(one: Edge, other: Edge) -> bool:
    if one.designator in _UNSPECIFIED or other.designator in _UNSPECIFIED:
        return True
    first, second = designators.find(one.designator), designators.find(other.designator)
    if not (first and second):
        return one.designator == other.designator  # a coined term has no known inverse
    from_both_ends = one.source != other.source
    if from_both_ends:
        first = _inverse(first)
    if designators.same_relationship(first.term, second.term):
        return True
    if first.kind != second.kind or _direction(first) != _direction(second):
        return False
    if first.kind == "agent":  # a founder may be a member too, but a body has one step to its successor
        return first.earlier is not None and first.element == second.element
    # Two records word one fact differently, as a merger and a continuation. One record may state two facts.
    return from_both_ends or first.kind == "sequential"


def _inverse(designator: Designator) -> Designator:
    return designators.find(designator.inverse) or designator


def _direction(designator: Designator) -> tuple[bool | None, bool, bool]:
    return designator.earlier, designator.upward, _inverse(designator).upward


def _precedence(edge: Edge) -> tuple[int, bool, bool, str]:
    """The term that says most, then what is stated before what is inferred, whichever end was read first."""
    known = designators.find(edge.designator)
    terms = sorted((known.term, known.inverse)) if known else [edge.designator]
    vagueness = max(_VAGUENESS.get(term, 0) for term in terms)
    if known and known.same_as:  # 本名 or 新称 before the wider term for the same fact
        return _VAGUENESS.get(known.same_as, 0), edge.inferred, False, ""
    return vagueness, edge.inferred, True, terms[0]


def _with_explanation(edge: Edge, others: list[Edge]) -> Edge:
    explanation = next(filter(None, (each.link.explanation for each in (edge, *others))), "")
    if explanation == edge.link.explanation:
        return edge
    return Edge(edge.source, edge.target, replace(edge.link, explanation=explanation))
