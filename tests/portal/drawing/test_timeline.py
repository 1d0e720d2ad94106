from itertools import combinations, pairwise
from random import Random

import pytest

from catalog.model import OPEN_ENDED
from portal.drawing.lettering import text_width, wrapped
from portal.drawing.timeline.chronology import RUN, Span, Step
from portal.drawing.timeline.layout import LABEL_HEIGHT, NARROW, WIDE, draw
from portal.navigation.changes import KINDS

WORDING = {(kind, inferred): kind for kind in KINDS for inferred in (False, True)}


def drawn(spans, steps, page=WIDE):
    return draw(spans, steps, {span.key: span.key for span in spans}, WORDING, page)


def random_family(seed):
    """With cycles, undated titles and dates that contradict the links."""
    random = Random(seed)
    spans = []
    for number in range(random.randint(2, 30)):
        start = random.choice([None, *random.sample(range(1880, 2020), 3)])
        end = random.choice([None, OPEN_ENDED, (start or 1950) + random.randint(-3, 60)])
        spans.append(Span(f"{number}" + "雑誌 Review" * random.randint(0, 9), start, end))
    pairs = [random.sample(spans, 2) for _ in range(len(spans) + random.randint(0, 6))]
    return spans, [Step(a.key, b.key, random.choice(KINDS), random.random() < 0.1) for a, b in pairs]


def overlap(one, other):
    return all(one[n] < other[n] + other[n + 2] and other[n] < one[n] + one[n + 2] for n in (0, 1))


@pytest.mark.parametrize("page", [WIDE, NARROW], ids=lambda page: page.name)
def test_nothing_overlaps_in_random_families(page):
    for seed in range(60):
        spans, steps = random_family(seed)
        drawing = drawn(spans, steps, page)
        boxes = [box[1:5] for box in drawing.boxes]
        labels = [(each.x - each.width // 2, each.y, each.width, LABEL_HEIGHT) for each in drawing.labels]
        assert sorted(box.span.key for box in drawing.boxes if not box.span.repeats) == sorted(
            span.key for span in spans
        )
        assert not any(overlap(*pair) for pair in combinations(boxes + labels, 2)), seed
        assert all(0 <= x <= drawing.width - w and 0 <= y <= drawing.height - h for x, y, w, h in boxes), seed
        for line in drawing.lines:
            for (x0, y0), (x1, y1) in pairwise(line.points):
                assert y0 <= y1, seed
                assert not any(overlap((min(x0, x1), y0, abs(x1 - x0), y1 - y0), box) for box in boxes), seed
        assert {line.step.kind for line in drawing.lines} - {RUN} == {step.kind for step in steps}
        years = [year for tick in drawing.ticks for year in tick[1:]]
        assert years == sorted(years), seed


def test_undated_titles_stand_beside_their_neighbours():
    spans = [Span("last"), Span("old", 1900, 1990), Span("first"), Span("middle", 1950, 1960)]
    drawing = drawn(spans, [Step("first", "middle", "continuation"), Step("middle", "last", "continuation")])
    top = {box.span.key: box.y for box in drawing.boxes}
    assert top["old"] <= top["first"] < top["middle"] < top["last"]


def test_a_title_that_absorbs_its_own_offshoot_is_drawn_again():
    spans = [Span("parent", 1900, 1990), Span("child", 1930, 1950), Span("next", 1991)]
    steps = [
        Step("parent", "child", "offshoot"),
        Step("child", "parent", "absorption"),
        Step("parent", "next", "continuation"),
    ]
    drawing = drawn(spans, steps)
    assert [box.lines for box in drawing.boxes] == [["parent"], ["child"], ["parent"], ["next"]]
    assert [tick.first for tick in drawing.ticks] == [1900, 1930, 1950, 1991]
    assert not any(line.step.backward for line in drawing.lines)


def test_a_link_with_no_order_leads_from_the_older_title():
    drawing = drawn([Span("new", 2016), Span("old", 1995)], [Step("new", "old", "related")])
    assert [box.span.key for box in drawing.boxes] == ["old", "new"]
    assert drawing.lines[0].arrow == ""


def test_a_cycle_is_entered_at_its_oldest_title():
    steps = [Step("b", "a", "continuation"), Step("a", "b", "continuation")]
    drawing = drawn([Span("b", 1960), Span("a", 1950)], steps)
    assert [box.span.key for box in drawing.boxes] == ["a", "b"]
    assert [line.step.backward for line in drawing.lines] == [True, False]


def test_a_merger_of_thirty_fits_a_phone():
    spans = [Span(f"bank {number}", 1900 + number) for number in range(30)]
    drawing = drawn([*spans, Span("one", 1941)], [Step(each.key, "one", "merger") for each in spans], NARROW)
    assert drawing.width <= NARROW.width
    assert [label.text for label in drawing.labels] == ["merger"]


def test_a_long_title_keeps_its_beginning_and_its_end():
    lines = wrapped("見本大学" + "研究" * 500 + "報告. 第2部", 14, 140, 3)
    assert (lines[0], lines[2][0], lines[2][-3:]) == ("見本大学研究研究研究", "…", "第2部")
    assert max(text_width(line, 14) for line in lines) <= 140
    assert wrapped("Journal of examples", 14, 100, 3) == ["Journal of", "examples"]
