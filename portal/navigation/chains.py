"""The shortest chain of links between two entities, sought from both ends with a bounded amount of work."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from catalog import designators, elements
from catalog.documents import Document, ResolvedLink
from catalog.engines.interface import Request
from catalog.model import AGENT_TYPES
from catalog.query import Or, Query, Terms, every
from portal import limits
from portal.catalogue import Catalogue
from portal.navigation.incoming import link_kinds, linking_to
from portal.navigation.relationships import Direction

Outcome = Literal["found", "unconnected", "depth_limit", "breadth_limit"]

DEFAULT_LENGTH = 6
_SHARES = 8  # a level with too many links is read in this many parts, so that one hub starves only its own
_CLASSED = "分類"
_PRIMARY = {"work": "42.4", "expression": "42.6", "item": "42.7"}


class Step(NamedTuple):
    """One link, as `source` sees it. It is "outgoing" if `source` states it."""

    source: Document
    target: Document
    link: ResolvedLink
    direction: Direction

    @property
    def element(self) -> str:
        stated = self.link.element
        return stated if self.direction == "outgoing" else elements.inverse_element(stated, self.target.type)

    @property
    def designator(self) -> str:
        stated = self.link.designator
        return stated if self.direction == "outgoing" else designators.inverse(stated)

    def backwards(self) -> "Step":
        direction: Direction = "incoming" if self.direction == "outgoing" else "outgoing"
        return Step(self.target, self.source, self.link, direction)


class Chain(NamedTuple):
    outcome: Outcome
    steps: list[Step]
    shortest: bool = False  # false where links that went unread might make a shorter one


@dataclass
class _Side:
    """What has been reached from one end, each with the way there."""

    level: list[Document]
    ways: dict[str, list[Step]]
    depth: int = 0
    cut: bool = False
    reached: list[Document] = field(default_factory=list)


def shortest_chain(catalogue: Catalogue, start: Document, end: Document, longest: int) -> Chain:
    if start.id == end.id:
        return Chain("found", [], True)
    held = catalogue.holders((start.id, end.id))
    first, last = held.get(start.id, start), held.get(end.id, end)
    chain = Chain("found", [], True) if first.id == last.id else _search(catalogue, first, last, longest)
    if chain.outcome != "found":
        return chain
    steps = _reversed(_from_carried(end, last, _reversed(_from_carried(start, first, chain.steps))))
    return chain._replace(steps=steps) if len(steps) <= longest else Chain("depth_limit", [])


def _search(catalogue: Catalogue, start: Document, end: Document, longest: int) -> Chain:
    sides = near, far = [_Side([each], {each.id: []}, reached=[each]) for each in (start, end)]
    # A shared class joins almost anything, so classes count only when one is asked about.
    classes = any(_is_class(each) for each in (start, end))
    while near.depth + far.depth < max(longest, 2) and (open_sides := [each for each in sides if each.level]):
        side = min(open_sides, key=lambda each: (each.depth > 0, len(each.level)))
        _advance(catalogue, side, far if side is near else near, classes)
        if met := [name for name in near.ways if name in far.ways]:
            steps = min((near.ways[name] + _reversed(far.ways[name]) for name in met), key=_vagueness)
            return Chain("found", steps, len(steps) <= 2 or not (near.cut or far.cut))
        if far.depth and any(not (each.level or each.cut) for each in sides):
            return Chain("unconnected", [])
    return Chain("breadth_limit" if near.cut or far.cut else "depth_limit", [])


def _advance(catalogue: Catalogue, side: _Side, other: _Side, classes: bool) -> None:
    side.cut = side.cut or len(side.level) > limits.MAX_PATH_BREADTH
    level, side.level = side.level[: limits.MAX_PATH_BREADTH], []
    outgoing = _outgoing(catalogue, level, borrowed=side.depth == 0)
    for step in (*outgoing, *_incoming(catalogue, level, side, other, classes)):
        if step.target.id not in side.ways and (classes or step.link.designator != _CLASSED):
            side.ways[step.target.id] = [*side.ways[step.source.id], step]
            side.level.append(step.target)
    side.reached += side.level
    side.depth += 1


def _outgoing(catalogue: Catalogue, level: list[Document], borrowed: bool) -> Iterator[Step]:
    """A borrowed link cannot be found from its far end, so only the two ends of the chain use theirs."""
    stated = [
        (each, link, link.target.id)
        for each in level
        for link in each.links
        if link.target.id and link.target.id not in each.carries and (borrowed or not link.via)
    ]
    targets = catalogue.holders(name for _, _, name in stated)
    return (Step(each, targets[name], link, "outgoing") for each, link, name in stated if name in targets)


def _incoming(
    catalogue: Catalogue, level: list[Document], side: _Side, other: _Side, classes: bool
) -> Iterator[Step]:
    most = limits.MAX_PATH_BREADTH
    pointing = _pointing_at(catalogue, level, classes)
    answers = [catalogue.search(Request(pointing, "filing", most))]
    if answers[0].total > most:
        side.cut = True
        # However many books a hub has, the engine can say which of them touch the other side.
        ends = (Terms("ids", tuple(other.ways)), _pointing_at(catalogue, other.reached[:most], classes))
        queries: list[Query] = [every(pointing, each) for each in ends]
        if len(level) > 1:
            queries += [_pointing_at(catalogue, level[n::_SHARES], classes) for n in range(_SHARES)]
        answers = (
            catalogue.search_many([Request(each, "filing", most // _SHARES) for each in queries]) + answers
        )
    names = {name: each for each in level for name in (each.id, *each.carries)}
    for source in (hit.document for results in answers for hit in results.hits):
        for link in source.links:
            if link.target.id and link.target.id in names and not link.via:
                yield Step(names[link.target.id], source, link, "incoming")


def _pointing_at(catalogue: Catalogue, documents: Sequence[Document], classes: bool) -> Query:
    names: dict[tuple[str, ...], list[str]] = {}
    for each in documents:
        chapters = ("44", "45", "46") if each.type in AGENT_TYPES else ("42", "43", "44", "45")
        names.setdefault(("45", "47") if each.type == "subject" else chapters, []).extend(
            (each.id, *each.carries)
        )
    kinds = link_kinds(catalogue, lambda _, designator: classes or designator != _CLASSED)
    return Or(tuple(linking_to(ids, [k for k in kinds if k.startswith(of)]) for of, ids in names.items()))


def _is_class(document: Document) -> bool:
    entity = document.entity
    return document.type == "subject" and bool(
        entity.notation or document.id.startswith(("ndc", "ndlc", "ddc"))
    )


def _vagueness(steps: list[Step]) -> tuple[int, int, int]:
    """Of equally short chains, a shared author says more than a shared subject or series."""
    loose = sum(step.link.element == "45" or step.link.designator == "シリーズ" for step in steps)
    return len(steps), loose, sum(step.link.basis == "inferred" for step in steps)


def _reversed(steps: list[Step]) -> list[Step]:
    return [step.backwards() for step in reversed(steps)]


def _from_carried(entity: Document, holder: Document, steps: list[Step]) -> list[Step]:
    """The search knows a carried entity as its manifestation. The chain begins at the entity itself."""
    if entity.id == holder.id:
        return steps
    if steps and not steps[0].element.startswith("42") and elements.level(steps[0].element) == entity.type:
        return [steps[0]._replace(source=entity), *steps[1:]]
    link = next(
        each for each in holder.links if (each.element, each.target.id) == (_PRIMARY[entity.type], entity.id)
    )
    return [Step(entity, holder, link, "incoming"), *steps]
