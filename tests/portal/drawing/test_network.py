"""No word of a drawing is crossed or covered, whatever the graph."""

import re
from itertools import combinations
from random import Random

import pytest

from catalog.documents import Reference, ResolvedLink
from portal.drawing.lettering import text_width, wrapped
from portal.drawing.network import MOST_EDGES, draw
from portal.navigation.edges import Edge
from portal.navigation.graph import Graph, Node

NAMES = ("甲", "見本研究所" * 12, "International Federation of Placeholder Associations", "W" * 90)
TERMS = ("本名", "別名", "最高責任者としての在任団体", "造語" * 20)


def random_graph(size: int, extra: int) -> Graph:
    random = Random(size)
    depths, pairs = [0], []
    for child in range(1, size):
        parent = random.randrange(child)
        depths.append(depths[parent] + 1)
        pairs.append(random.sample((parent, child), 2))
    near = [pair for pair in combinations(range(size), 2) if abs(depths[pair[0]] - depths[pair[1]]) < 2]
    pairs += random.choices(near, k=extra)
    nodes = [Node(str(n), Reference(None, "person", random.choice(NAMES)), depths[n]) for n in range(size)]
    links = [ResolvedLink("46.1", random.choice(TERMS), nodes[b].reference, "identifier") for _, b in pairs]
    return Graph(
        nodes, [Edge(str(a), str(b), link) for (a, b), link in zip(pairs, links, strict=True)], False
    )


@pytest.mark.parametrize(("size", "extra"), [(2, 0), (2, 3), (7, 9), (25, 20), (60, 0), (60, 400)])
def test_nothing_overlaps(size, extra):
    graph = random_graph(size, extra)
    drawing = draw(graph, str)
    assert drawing == draw(graph, str)
    assert len(drawing.edges) == min(len(graph.edges), MOST_EDGES)
    boxes = [each.box for each in (*drawing.nodes, *drawing.edges)]
    for box in boxes:
        assert 0 < box.x < box.right < drawing.width
        assert box.height / 2 < box.y < drawing.height - box.height / 2
    for a, b in combinations(boxes, 2):
        assert a.right < b.x or b.right < a.x or abs(a.y - b.y) >= (a.height + b.height) / 2
    for path in (path for edge in drawing.edges for path in (edge.tail, edge.head)):
        xs = [int(x) for x in re.findall(r"\d+", path)[::2]]
        assert all(box.right <= min(xs) or max(xs) <= box.x for box in boxes)


def test_names_wrap_between_words_and_keep_their_ends():
    assert wrapped("Alcott, Louisa May, 1832-1888", 1, 12, 3) == ["Alcott, Louisa May,", "1832-1888"]
    assert wrapped("見" * 400 + "室", 1, 12, 2) == ["見" * 12, "…" + "見" * 10 + "室"]
    assert all(text_width(line) <= 12 for line in wrapped("W" * 90, 1, 12, 3))
