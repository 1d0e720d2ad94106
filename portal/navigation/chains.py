"""The shortest chain of links between two entities, sought from both ends with a bounded amount of work."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from catalog import designators, elements
from catalog.documents import Document, ResolvedLink
from catalog.engines.interface import Hit, Request
from catalog.query import And, Or, Query, Terms, every
from portal import limits
from portal.catalogue import Catalogue
from portal.navigation.incoming import link_kinds, linking_to
from portal.navigation.relationships import Direction

Outcome = Literal["found", "unconnected", "depth_limit", "breadth_limit"]

DEFAULT_LENGTH = 6
_MIDDLES_COMPARED = 100  # of equally short chains
_SAMPLES = 20  # a level that is too wide is given this fraction of MAX_PATH_BREADTH
_SHARES = 8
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


class _Side:
    """What has been reached from one end, each with the way there."""

    def __init__(self, end: Document, class_kinds: list[str]) -> None:
        self.end = end
        self.class_kinds = class_kinds  # empty: classes do not count
        self.ways: dict[str, list[Step]] = {end.id: []}
        self.depth = 0
        self.unfinished: list[Document] = []  # reached earlier, with neighbours that went unread
        self._stand_at([end])

    def _stand_at(self, level: list[Document]) -> None:
        self.level = level
        edge = [*self.unfinished, *level]
        self._named = {name: each for each in edge for name in _names(each)}
        self._stating: dict[str, list[tuple[Document, ResolvedLink]]] = {}
        for each in edge:
            for target, link in self._links(each):
                self._stating.setdefault(target, []).append((each, link))
        self.adjacent = self.next_to(edge)
        self.unread = self.unread_next_to(level) if self.unfinished else self._unread(self.adjacent)

    def _links(self, document: Document) -> Iterator[tuple[str, ResolvedLink]]:
        """A borrowed link cannot be found from its far end, so only the ends of the chain use theirs."""
        for link in document.links:
            target = link.target.id
            if (
                target
                and target not in document.carries
                and (document is self.end or not link.via)
                and (self.class_kinds or link.designator != _CLASSED)
            ):
                yield target, link

    def next_to(self, documents: Sequence[Document]) -> Query:
        """What these link to, and what links to them."""
        stated = dict.fromkeys(target for each in documents for target, _ in self._links(each))
        names = tuple(name for each in documents for name in _names(each))
        classes = (each.id for each in documents if each.type == "subject")
        return Or(
            (Terms("ids", tuple(stated)), Terms("target", names), linking_to(classes, self.class_kinds))
        )

    def unread_next_to(self, documents: Sequence[Document]) -> Query:
        return self._unread(self.next_to(documents))

    def _unread(self, query: Query) -> Query:
        return And((query,), excluded=(Terms("ids", tuple(self.ways)),))

    def way_to(self, document: Document) -> list[Step]:
        """The best way to a document that is adjacent; empty if it is not."""
        steps = [
            Step(source, document, link, "outgoing")
            for name in _names(document)
            for source, link in self._stating.get(name, ())
        ]
        steps += [
            Step(self._named[target], document, link, "incoming")
            for target, link in self._links(document)
            if target in self._named
        ]
        ways = [[*self.ways[step.source.id], step] for step in steps]
        return ways[0] if len(ways) == 1 else min(ways, key=_vagueness, default=[])

    def advance(self, documents: Iterable[Document], are_all: bool) -> None:
        level = []
        for each in documents:
            if each.id not in self.ways and (way := self.way_to(each)):
                self.ways[each.id] = way
                level.append(each)
        if not are_all:
            self.unfinished += self.level
        self.depth += 1
        self._stand_at(level)


def shortest_chain(catalogue: Catalogue, start: Document, end: Document, longest: int) -> Chain:
    if start.id == end.id:
        return Chain("found", [], True)
    if start.id > end.id:  # one search serves both directions, so they cannot disagree
        chain = shortest_chain(catalogue, end, start, longest)
        return chain._replace(steps=_reversed(chain.steps))
    held = catalogue.holders((start.id, end.id))
    first, last = held.get(start.id, start), held.get(end.id, end)
    chain = Chain("found", [], True) if first.id == last.id else _search(catalogue, first, last, longest)
    if chain.outcome != "found":
        return chain
    steps = _reversed(_from_carried(end, last, _reversed(_from_carried(start, first, chain.steps))))
    return chain._replace(steps=steps) if len(steps) <= longest else Chain("depth_limit", [])


def _search(catalogue: Catalogue, start: Document, end: Document, longest: int) -> Chain:
    """The engine finds what is next to both sides, so the middle level, usually the widest, is not read."""
    # A shared class joins almost anything, so classes count only when one is asked about.
    classes = _is_class(start) or _is_class(end)
    class_kinds = link_kinds(catalogue, lambda _, designator: designator == _CLASSED) if classes else []
    sides = near, far = _Side(start, class_kinds), _Side(end, class_kinds)
    if direct := [way for way in (near.way_to(end), _reversed(far.way_to(start))) if way]:
        return Chain("found", min(direct, key=_vagueness), True)
    room = limits.MAX_PATH_BREADTH
    sizes: dict[_Side, int] = {}  # of the next level
    while True:
        cut = bool(near.unfinished or far.unfinished)
        uncounted = [each for each in sides if each not in sizes]
        middles, *counted = catalogue.search_many(
            [
                Request(every(near.adjacent, far.adjacent), limit=_MIDDLES_COMPARED),
                *(Request(each.unread, limit=0) for each in uncounted),
            ]
        )
        if steps := _best_through(middles.hits, near, far):
            return Chain("found", steps, not cut)
        sizes |= {each: found.total for each, found in zip(uncounted, counted, strict=True)}
        if any(not (sizes[each] or each.unfinished) for each in sides):
            return Chain("unconnected", [])
        open_sides = [each for each in sides if sizes[each]]
        if near.depth + far.depth + 2 >= longest or not open_sides:
            return Chain("breadth_limit" if cut else "depth_limit", [])
        if not room:
            return Chain("breadth_limit", [])
        side = min(open_sides, key=sizes.__getitem__)
        size = sizes.pop(side)
        requests = [Request(side.unread, limit=size)] if size <= room else _sample(side, room)
        side.advance(
            (hit.document for each in catalogue.search_many(requests) for hit in each.hits), size <= room
        )
        room -= sum(each.limit for each in requests)


def _best_through(middles: list[Hit], near: _Side, far: _Side) -> list[Step]:
    halves = ((near.way_to(hit.document), far.way_to(hit.document)) for hit in middles)
    return min((one + _reversed(other) for one, other in halves if one and other), key=_vagueness, default=[])


def _sample(side: _Side, room: int) -> list[Request]:
    """Some of a level that is too wide to read, in shares, so that one hub starves only its own."""
    size = min(room, max(limits.MAX_PATH_BREADTH // _SAMPLES, 1))
    shares = min(_SHARES, len(side.level), size)
    return [Request(side.unread_next_to(side.level[n::shares]), limit=size // shares) for n in range(shares)]


def _names(document: Document) -> tuple[str, ...]:
    return document.id, *document.carries, *document.aliases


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
