"""The whole history of a serial's titles (#43.1.1), or of a body's names (#46.3), from any one of them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from catalog import designators
from catalog.documents import Document
from catalog.engines.interface import Request
from catalog.identifiers import search_key
from catalog.query import Terms, term
from portal.catalogue import Catalogue
from portal.limits import MAX_HISTORY_NODES
from portal.navigation.changes import LOOSE, kind_of
from portal.navigation.edges import Edge, Edges
from portal.navigation.graph import Graph, Node, walk
from portal.navigation.incoming import EMBODIES, embodying, link_kinds, linking_to

FAMILY_SCHEME = "nacsis_fid"
OTHER_FORMS = ("他媒体版", "原資料", "複製", "復刻の対象", "復刻")
EDITIONS_TRIED = 5


def serial_history(catalogue: Catalogue, document: Document, depth: int | None = None) -> Graph:
    """The first node is the title asked for, or the form of it (print, say) whose record has the history."""

    def found() -> Graph:
        titles = _titles(catalogue, document)
        own = _family(catalogue, titles[0], depth)
        if len(own.nodes) > 1 or own.truncated or not is_serial(titles[0]):
            return own
        others = [*titles[1:], *other_forms(catalogue, titles[:1])[:EDITIONS_TRIED]]
        histories = [_family(catalogue, each, depth) for each in others]
        return max([own, *histories], key=lambda graph: len(graph.nodes))

    return catalogue.remembered(("serial history", document.id, depth), found, _is_a_history)


def body_history(catalogue: Catalogue, document: Document) -> Graph:
    return catalogue.remembered(
        ("body history", document.id),
        lambda: walk(catalogue, document, _is_change_of_body, None, MAX_HISTORY_NODES),
        _is_a_history,
    )


def is_serial(document: Document) -> bool:
    return document.entity.issuance in ("serial", "integrating") or document.entity.series


def other_forms(catalogue: Catalogue, documents: Sequence[Document]) -> list[Document]:
    """The same titles in other media and in reprint (#43.3). They are no steps in a history."""
    ids = [each.id for each in documents]
    stated = (link.target.id for each in documents for link in each.links if link.designator in OTHER_FORMS)
    named = catalogue.holders(filter(None, stated)).values()
    naming = catalogue.documents(linking_to(ids, link_kinds(catalogue, lambda _, word: word in OTHER_FORMS)))
    return list({each.id: each for each in (*named, *naming) if each.id not in ids}.values())


def family_numbers(document: Document) -> set[str]:
    """A number of zeros is a blank."""
    numbers = document.entity.identifiers
    return {n.value for n in numbers if n.scheme == FAMILY_SCHEME and not n.invalid and n.value.strip("0")}


def _is_a_history(graph: Graph) -> bool:
    return len(graph.nodes) > 1


def _titles(catalogue: Catalogue, document: Document) -> list[Document]:
    """Histories are recorded between manifestations, so a work's is that of its serials, oldest first."""
    if document.type not in EMBODIES:
        return [document]
    request = Request(term("link", embodying(document.id, document.type)), "oldest", EDITIONS_TRIED)
    editions = [hit.document for hit in catalogue.search(request).hits]
    serials = [each for each in editions if is_serial(each)]
    return serials or ([document] if document.has_record or len(editions) != 1 else editions)


def _is_change_of_body(element: str, designator: str) -> bool:
    known = designators.find(designator)
    return element == "46.3" and bool(
        known and (known.earlier is not None or kind_of(known.term) == "partner")
    )


def _is_sequence(element: str, designator: str) -> bool:
    known = designators.find(designator)
    return known.kind == "sequential" if known else (element, designator) == ("43.1", "")


def _is_title_change(element: str, designator: str) -> bool:
    return _is_sequence(element, designator) and kind_of(designator) not in LOOSE


def _family(catalogue: Catalogue, start: Document, depth: int | None) -> Graph:
    """What links lead to, and what shares a NACSIS-CAT family number with any of that."""
    graph = _linked(catalogue, start, depth, MAX_HISTORY_NODES)
    nodes, edges = {node.id: node for node in graph.nodes}, Edges()
    for edge in graph.edges:
        edges.add(edge)
    asked: set[str] = set()
    while (
        numbers := {n for node in nodes.values() if node.document for n in family_numbers(node.document)}
        - asked
    ):
        asked |= numbers
        for member in catalogue.documents(Terms("number", tuple(sorted(map(search_key, numbers))))):
            if member.id in nodes or numbers.isdisjoint(family_numbers(member)):
                continue
            room = MAX_HISTORY_NODES - len(nodes)
            if depth is not None or room <= 0:  # no number of links reaches it
                return Graph(list(nodes.values()), list(edges), True, graph.full or room <= 0)
            branch = _linked(catalogue, member, None, room)
            nodes |= {node.id: node for node in branch.nodes if node.id not in nodes}
            for edge in branch.edges:
                edges.add(edge)
            graph = replace(graph, truncated=graph.truncated or branch.full, full=graph.full or branch.full)
    return Graph(list(nodes.values()), list(edges), graph.truncated, graph.full)


def _linked(catalogue: Catalogue, start: Document, depth: int | None, limit: int) -> Graph:
    graph = walk(catalogue, start, _is_sequence if is_serial(start) else _is_title_change, depth, limit)
    nodes = {node.id: node for node in graph.nodes}
    edges = [edge for edge in graph.edges if _is_step(edge, nodes[edge.source], nodes[edge.target])]
    reached = _reached(start.id, edges)
    return replace(
        graph,
        nodes=[node for node in graph.nodes if node.id in reached],
        edges=[edge for edge in edges if edge.source in reached],
    )


def _is_step(edge: Edge, source: Node, target: Node) -> bool:
    if kind_of(edge.designator) not in LOOSE:
        return True
    held = [node.document for node in (source, target) if node.document]
    if not all(map(is_serial, held)):
        return False
    if edge.designator:
        return True
    if len(held) == 2:  # two forms or languages of one work do not follow each other
        return set(held[0].works).isdisjoint(held[1].works)
    return not target.reference.url


def _reached(start: str, edges: Iterable[Edge]) -> set[str]:
    neighbours = defaultdict(set)
    for edge in edges:
        neighbours[edge.source].add(edge.target)
        neighbours[edge.target].add(edge.source)
    reached, level = {start}, {start}
    while level := {far for near in level for far in neighbours[near]} - reached:
        reached |= level
    return reached
