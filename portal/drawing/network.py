"""Where a graph's nodes, edges and labels go.

Nodes stand in columns by their distance from the start, and the edges' labels in columns between those.
Lines run only in the lanes between the columns, so no line crosses a word, however dense the graph.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from math import ceil

from catalog import designators
from portal.drawing.lettering import text_width, wrapped
from portal.navigation.edges import Edge
from portal.navigation.graph import Graph, Node

MOST_EDGES = 120  # more cannot be followed by eye; the list beside the drawing has them all
NAME_SIZE, NAME_LINE, NAME_EMS, START_EMS = 14, 19, 12, 8
LABEL_SIZE, LABEL_LINE, LABEL_EMS = 12, 15, 9
PADDING, GAP, MARGIN, LANE = 16, 10, 12, 30
HIGHEST = 170  # a node with many branches stays this near the first of them, and so in view


@dataclass
class Box:
    lines: list[str]
    width: int
    height: int
    x: int = 0  # the left side
    y: int = 0  # the middle

    @property
    def right(self) -> int:
        return self.x + self.width


@dataclass
class DrawnEdge:
    """Its arrow points at `target`, which is what `designator` names."""

    edge: Edge
    source: Node
    target: Node
    designator: str
    box: Box
    tail: str = ""  # SVG paths: from the source to the label, and from there to the target
    head: str = ""


@dataclass
class DrawnNode:
    node: Node
    box: Box
    arriving: list[DrawnEdge] = field(default_factory=list)  # from the column before
    beside: list[DrawnEdge] = field(default_factory=list)  # to others in its own column
    branches: list["DrawnNode"] = field(default_factory=list)

    @property
    def outline(self) -> str:
        box = self.box
        return outline(self.node.type, box.x, box.y, box.width, box.height)


@dataclass
class Drawing:
    width: int
    height: int
    nodes: list[DrawnNode]
    edges: list[DrawnEdge]
    relationships: list[DrawnEdge]  # every edge, drawn or not


def outline(entity_type: str | None, x: int, y: int, width: int, height: int) -> str:
    """Round for a person, pointed for a family, square for the rest: colour is never the only sign."""
    half = height // 2
    if entity_type == "family":
        return f"M{x} {y}l11 {-half}h{width - 22}l11 {half}l-11 {half}h{22 - width}z"
    if entity_type == "person":
        r = min(half, 17)
        arc, across, down = f"a{r} {r} 0 0 1", width - 2 * r, 2 * (half - r)
        top = f"M{x + r} {y - half}h{across}{arc} {r} {r}v{down}"
        return f"{top}{arc} {-r} {r}h{-across}{arc} {-r} {-r}v{-down}{arc} {r} {-r}z"
    return f"M{x} {y - half}h{width}v{2 * half}h{-width}z"


def draw(graph: Graph, wording: Callable[[str], str]) -> Drawing:
    nodes = {node.id: DrawnNode(node, _name_box(node)) for node in graph.nodes}
    order = {name: place for place, name in enumerate(nodes)}
    edges = [
        _outwards(edge, nodes[edge.source].node, nodes[edge.target].node, wording) for edge in graph.edges
    ]
    edges.sort(key=lambda each: (min(order[each.source.id], order[each.target.id]), each.designator))
    drawn = _attach(edges, nodes)
    height = _stack(nodes[graph.nodes[0].id], MARGIN) + 2 * MARGIN
    width = _spread(list(nodes.values()), drawn)
    _connect(nodes, drawn)
    return Drawing(width, height, list(nodes.values()), drawn, edges)


def _name_box(node: Node) -> Box:
    """The start is narrow and tall, which leaves a phone's screen room for its neighbours."""
    lines = wrapped(node.label, 1, NAME_EMS, 3) if node.depth else wrapped(node.label, 1, START_EMS, 6)
    return Box(
        lines, ceil(max(map(text_width, lines)) * NAME_SIZE) + 2 * PADDING, len(lines) * NAME_LINE + 15
    )


def _outwards(edge: Edge, source: Node, target: Node, wording: Callable[[str], str]) -> DrawnEdge:
    """Arrows lead away from the start, unless the inverse would say less, as 別名 does of 本名."""
    term, inverse = edge.designator, designators.inverse(edge.designator)
    reversible = not term or (designators.find(term) and designators.inverse(inverse) == term)
    if source.depth > target.depth and reversible:
        source, target, term = target, source, inverse
    lines = wrapped(wording(term), 1, LABEL_EMS, 3)
    box = Box(lines, ceil(max(map(text_width, lines)) * LABEL_SIZE) + 10, len(lines) * LABEL_LINE + 5)
    return DrawnEdge(edge, source, target, term, box)


def _attach(edges: list[DrawnEdge], nodes: dict[str, DrawnNode]) -> list[DrawnEdge]:
    """Each node hangs from the first edge that reaches it. Other edges are drawn while there is room."""
    drawn, spare = [], MOST_EDGES - len(nodes) + 1
    for edge in edges:
        near, far = sorted((nodes[edge.source.id], nodes[edge.target.id]), key=lambda each: each.node.depth)
        level = near.node.depth == far.node.depth
        if not (level or far.arriving):
            near.branches.append(far)
        elif (spare := spare - 1) < 0:
            continue
        (near.beside if level else far.arriving).append(edge)
        drawn.append(edge)
    return drawn


def _height(edges: list[DrawnEdge]) -> int:
    return sum(edge.box.height + GAP // 2 for edge in edges)


def _own_height(node: DrawnNode) -> int:
    return max(node.box.height + GAP, _height(node.arriving))


def _branches_height(node: DrawnNode) -> int:
    return _height(node.beside) + sum(
        max(_own_height(each), _branches_height(each)) for each in node.branches
    )


def _stack(node: DrawnNode, top: int) -> int:
    """Gives the node and all that hangs from it a band of their own, and returns its height."""
    own, below = _own_height(node), _branches_height(node)
    band = max(own, below)
    node.box.y = top + max(min(band // 2, HIGHEST), own // 2)
    _stack_labels(node.arriving, node.box.y - _height(node.arriving) // 2)
    top += (band - below) // 2
    for branch in node.branches:
        top += _stack(branch, top)
    _stack_labels(node.beside, top)
    return band


def _stack_labels(edges: list[DrawnEdge], top: int) -> None:
    for edge in edges:
        edge.box.y = top + _height([edge]) // 2
        top += _height([edge])


def _spread(nodes: list[DrawnNode], edges: list[DrawnEdge]) -> int:
    columns: dict[int, list[Box]] = defaultdict(list)
    for each in nodes:
        columns[2 * each.node.depth].append(each.box)
    for edge in edges:
        columns[2 * min(edge.source.depth, edge.target.depth) + 1].append(edge.box)
    right = 0
    for place, boxes in sorted(columns.items()):
        lane = LANE + (min(3 * len(boxes), 60) if place % 2 else 0)
        x, width = right + lane if place else MARGIN, max(box.width for box in boxes)
        for box in boxes:
            box.x, box.width = x, width
        right = x + width
    return right + MARGIN


def _connect(nodes: dict[str, DrawnNode], edges: list[DrawnEdge]) -> None:
    """Lines meet a node's side apart from each other, so that it is plain which one has the arrow."""
    sides: dict[tuple[str, bool], list[DrawnEdge]] = defaultdict(list)
    for edge in sorted(edges, key=lambda each: each.box.y):
        for end in (edge.source, edge.target):
            sides[end.id, nodes[end.id].box.x < edge.box.x].append(edge)
    for (name, on_right), meeting in sides.items():
        box = nodes[name].box
        pitch = min(10, (box.height - 16) / len(meeting))
        for place, edge in enumerate(meeting):
            at_node = (
                box.right if on_right else box.x,
                round(box.y + (place - (len(meeting) - 1) / 2) * pitch),
            )
            at_label = (edge.box.x if on_right else edge.box.right, edge.box.y)
            if name == edge.source.id:
                edge.tail = _curve(at_node, at_label)
            else:
                edge.head = _curve(at_label, at_node)


def _curve(start: tuple[int, int], end: tuple[int, int]) -> str:
    (x1, y1), (x2, y2) = start, end
    straight = x2 - 9 if x2 > x1 else x2 + 9  # the arrowhead lies level
    middle = (x1 + straight) // 2
    return f"M{x1} {y1}C{middle} {y1} {middle} {y2} {straight} {y2}H{x2}"
