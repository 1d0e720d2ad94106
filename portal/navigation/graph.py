"""The entities that lie within a few links of one, found a level at a time."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from hashlib import sha256

from catalog.carried import reference_to
from catalog.documents import Document, Reference, ResolvedLink
from catalog.engines.interface import Request
from catalog.model import EntityType
from catalog.query import Query
from catalog.text.folding import key
from portal.catalogue import BATCH, Catalogue
from portal.navigation.edges import Edge, Edges
from portal.navigation.incoming import Follows, link_kinds, linking_to, names_of, sources_of

Fold = Callable[[Document], str]  # the ID of the entity whose node stands for a document

MOST_SOURCES = 2000  # records read for one level; only folding lets so many fit in a graph


@dataclass(frozen=True, slots=True)
class Node:
    id: str  # made up, and beginning with "unheld:", where `document` is None
    reference: Reference
    depth: int
    document: Document | None = None

    @property
    def type(self) -> EntityType | None:
        return self.reference.type

    @property
    def label(self) -> str:
        return self.reference.label or self.id

    @property
    def held(self) -> bool:
        return self.document is not None


@dataclass(frozen=True, slots=True)
class Graph:
    nodes: list[Node]  # the start, then nearest first
    edges: list[Edge]
    truncated: bool  # something was left out, by the depth or by the limit
    full: bool = False  # it was the limit


def walk(
    catalogue: Catalogue,
    start: Document,
    follows: Follows,
    depth: int | None,
    limit: int,
    fold: Fold | None = None,
) -> Graph:
    """Links are followed from both ends. The last level is read too, to learn whether more lies beyond."""
    state = _Walk(catalogue, follows, limit, fold)
    level = [state.add(start, 0)]
    if not (state.followed(start) or sources_of(catalogue, start).may_state(follows)):
        return Graph(level, [], False)
    while level:
        known = len(state.nodes)
        state.step(level, admit=depth is None or level[0].depth < depth)
        level = list(state.nodes.values())[known:]
    return Graph(list(state.nodes.values()), list(state.edges), state.truncated, state.full)


class _Walk:
    def __init__(self, catalogue: Catalogue, follows: Follows, limit: int, fold: Fold | None) -> None:
        self.catalogue, self.follows, self.limit, self.fold = catalogue, follows, limit, fold
        self.kinds = link_kinds(catalogue, follows)
        self.nodes: dict[str, Node] = {}
        self.owners: dict[str, str] = {}  # the node for each name that a link may use
        self.titles: dict[str, Node] = {}  # of the nodes that are not held
        self.edges = Edges()
        self.truncated = self.full = False

    def add(self, document: Document, depth: int) -> Node:
        node = self.nodes[document.id] = Node(document.id, reference_to(document), depth, document)
        for name in (*names_of(document), *document.carries):
            self.owners.setdefault(name, node.id)
        return node

    def step(self, level: list[Node], admit: bool) -> None:
        depth = level[0].depth + 1 if admit else None
        stated = [(node, link) for node in level if node.document for link in self.followed(node.document)]
        unknown = (link.target.id for _, link in stated if link.target.id not in self.owners)
        targets = self.catalogue.holders(filter(None, unknown))
        folded = self._folded(targets.values())
        for node, link in stated:
            name = link.target.id or ""
            if name in self.owners:
                far = self.owners[name]
            elif name in targets:
                far = self._held(targets[name], folded, depth)
            else:
                far = self._not_held(link.target, depth)
            if far:
                self.edges.add(Edge(node.id, far, link))
        if not (self.full or (self.truncated and not admit)):
            self._incoming({node.id for node in level}, depth)

    def _incoming(self, level: set[str], depth: int | None) -> None:
        names = {name: owner for name, owner in self.owners.items() if owner in level}
        for sources in self._sources(linking_to(names, self.kinds)):
            folded = self._folded(sources)
            for source in sources:
                if not (far := self._held(source, folded, depth)):
                    return
                for link in self.followed(source):
                    if not link.via and (name := link.target.indexed_as) in names:
                        self.edges.add(Edge(far, names[name], link))

    def _sources(self, query: Query) -> Iterator[list[Document]]:
        after, size = None, min(self.limit + 1, BATCH)
        for _ in range(0, MOST_SOURCES, size):
            hits = self.catalogue.search(Request(query, "filing", size, after=after)).hits
            yield [hit.document for hit in hits]
            if len(hits) < size:
                return
            after = hits[-1].cursor
        self.truncated = self.full = True

    def followed(self, document: Document) -> list[ResolvedLink]:
        """Prose (#41.4) names no entity, so it makes no node."""
        links = [
            link
            for link in document.links
            if self.follows(link.element, link.designator) and not link.target.prose
        ]
        return _without_inferred_titles(links)

    def _folded(self, documents: Iterable[Document]) -> dict[str, Document]:
        if self.fold is None:
            return {}
        ids = {each.id: self.fold(each) for each in documents}
        found = self.catalogue.holders(to for name, to in ids.items() if to != name)
        return {name: found[to] for name, to in ids.items() if to in found}

    def _held(self, document: Document, folded: dict[str, Document], depth: int | None) -> str:
        for each in (document, document := folded.get(document.id, document)):
            if each.id in self.owners:
                return self.owners[each.id]
        return self.add(document, depth).id if self._has_room(depth) and depth else ""

    def _not_held(self, target: Reference, depth: int | None) -> str:
        """One node for a stated ID, and for a title unless two different IDs go with it."""
        title, name = key(target.label) or target.label, target.indexed_as
        if name in self.owners:
            return self.owners[name]
        node = self.titles.get(title)
        if node is None or (name and node.reference.stated_id):
            if not (self._has_room(depth) and depth):
                return ""
            made_up = "unheld:" + sha256((name or title).encode()).hexdigest()[:16]
            node = self.nodes[made_up] = Node(made_up, target, depth)
            self.titles.setdefault(title, node)
        if name:
            self.owners[name] = node.id
        return node.id

    def _has_room(self, depth: int | None) -> bool:
        if depth is not None and len(self.nodes) < self.limit:
            return True
        self.truncated = True
        self.full = self.full or depth is not None
        return False


def _without_inferred_titles(links: list[ResolvedLink]) -> list[ResolvedLink]:
    """A title that led nowhere is no second node beside the entity of that title that was inferred."""
    inferred = {
        (link.designator, key(title))
        for link in links
        if link.target.id and link.basis == "inferred"
        for title in (link.target.label, link.target.label.partition(" (")[0])
    }
    return [
        link
        for link in links
        if not inferred or link.target.indexed_as or (link.designator, key(link.target.label)) not in inferred
    ]
