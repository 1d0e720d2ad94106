"""A history as boxes, lines and years, ready for an SVG template. No line passes behind a box."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from portal.drawing.lettering import text_width, wrapped
from portal.drawing.timeline.chronology import RUN, UNORDERED, Row, Span, Step, in_order, rows_of
from portal.drawing.timeline.columns import Slot, arrange, row_width

TITLE_SIZE, LABEL_SIZE = 14, 11
LINE, PADDING, MOST_LINES = 19, 8, 3
AXIS = 44  # the width of the years' column
BEND, STUB = 26, 34  # between rows a line first moves across, then runs straight down through its label
LABEL_HEIGHT = 16


class Format(NamedTuple):
    """A page width, and the (boxes a row, box width) to try in it, in order."""

    name: str
    width: int
    choices: tuple[tuple[int, int], ...]


WIDE = Format("wide", 830, ((2, 260), (3, 220), (4, 172), (3, 186), (2, 200)))
NARROW = Format("narrow", 328, ((1, 264), (1, 214), (2, 128), (1, 172)))


class Box(NamedTuple):
    span: Span
    x: int
    y: int
    width: int
    height: int
    lines: list[str]


class Line(NamedTuple):
    step: Step
    points: list[tuple[int, int]]  # down the page; between two that differ in x the line curves

    @property
    def path(self) -> str:
        parts = ["M{} {}".format(*self.points[0])]
        for (x0, y0), (x1, y1) in pairwise(self.points):
            middle = (y0 + y1) // 2
            parts.append(f"V{y1}" if x0 == x1 else f"C{x0} {middle} {x1} {middle} {x1} {y1}")
        return "".join(parts)

    @property
    def arrow(self) -> str:
        if self.step.kind in UNORDERED:
            return ""
        (x, y), back = (self.points[0], 8) if self.step.backward else (self.points[-1], -8)
        return f"M{x} {y}l-4.5 {back}h9z"


class Label(NamedTuple):
    text: str
    inferred: bool
    x: int  # its middle
    y: int
    width: int


class Tick(NamedTuple):
    y: int
    first: int
    last: int


@dataclass(frozen=True, slots=True)
class Drawing:
    name: str
    width: int
    height: int
    boxes: list[Box]
    lines: list[Line]
    labels: list[Label]
    ticks: list[Tick]


Wording = Mapping[tuple[str, bool], str]  # a step's label, by its kind and whether it is inferred
Routes = dict[Step, list[Slot]]


def draw(
    spans: Sequence[Span], steps: Sequence[Step], titles: Mapping[str, str], wording: Wording, page: Format
) -> Drawing:
    order, steps = in_order(spans, steps)
    steps = list(dict.fromkeys(steps))
    axis = AXIS if any(span.start is not None for span in spans) else 0
    ports: dict[str, dict[Hashable, int]] = defaultdict(dict)
    for step in steps:
        text = "" if step.kind == RUN else wording[step.kind, step.inferred]
        ports[step.later][_style(step)] = round(text_width(text, LABEL_SIZE)) + 14
    trials: list[tuple[tuple[float, int, int], list[Row], dict[str, Slot], list[list[Slot]], Routes]] = []
    for per_row, box_width in page.choices:
        rows = rows_of(order, steps, per_row)
        boxes = {span.key: Slot(max(box_width, sum(ports[span.key].values()))) for span, _ in order}
        slots, routes = _slots(rows, boxes, steps)
        excess = max(0, max(map(row_width, slots)) + axis - page.width)
        trials.append(((excess, len(rows), len(trials)), rows, boxes, slots, routes))
    _, rows, boxes, slots, routes = min(trials, key=lambda trial: trial[0])
    width = axis + arrange(slots, page.width - axis)
    for slot in (slot for row in slots for slot in row):
        slot.x += axis
    placed, bands = _boxes(rows, boxes, slots, titles)
    lines, labels = _lines(routes, placed, bands, ports, wording)
    ticks = [
        Tick(top + PADDING + LINE // 2, row.years[0], row.years[-1])
        for row, (top, _) in zip(rows, bands, strict=True)
        if row.years
    ]
    return Drawing(page.name, round(width), bands[-1][1] + 16, list(placed.values()), lines, labels, ticks)


def _style(step: Step) -> Hashable:
    """Steps of one style share their way into a box, or out of one."""
    return step.kind, step.inferred, step.backward


def _slots(rows: list[Row], boxes: dict[str, Slot], steps: Sequence[Step]) -> tuple[list[list[Slot]], Routes]:
    """The many lines of a merger or a split share one lane."""
    slots = [[boxes[span.key] for span in row.spans] for row in rows]
    level = {span.key: number for number, row in enumerate(rows) for span in row.spans}
    ends = {step: (("to", step.later, _style(step)), ("from", step.earlier, _style(step))) for step in steps}
    sharing = Counter(end for pair in ends.values() for end in pair)
    lanes: dict[Hashable, Slot] = {}
    routes: Routes = {}
    for step in steps:
        bundle = max(ends[step], key=sharing.__getitem__)
        route = [boxes[step.earlier]]
        for number in range(level[step.earlier] + 1, level[step.later]):
            if (bundle, number) not in lanes:
                lanes[bundle, number] = Slot()
                slots[number].append(lanes[bundle, number])
            route.append(lanes[bundle, number])
        routes[step] = [*route, boxes[step.later]]
        for upper, lower in pairwise(routes[step]):
            upper.lead_to(lower)
    return slots, routes


def _boxes(
    rows: list[Row], boxes: dict[str, Slot], slots: list[list[Slot]], titles: Mapping[str, str]
) -> tuple[dict[str, Box], list[tuple[int, int]]]:
    """The boxes, and the top and bottom of each row. Under its title a box has one line for its years."""
    placed, bands, top = {}, [], 4
    for row, in_row in zip(rows, slots, strict=True):
        for span in row.spans:
            slot = boxes[span.key]
            title = titles[span.repeats or span.key]
            lines = wrapped(title, TITLE_SIZE, slot.width - 2 * PADDING, MOST_LINES)
            height = (len(lines) + 1) * LINE + 2 * PADDING - 2
            placed[span.key] = Box(span, round(slot.x - slot.width / 2), top, int(slot.width), height, lines)
        bottom = top + max(placed[span.key].height for span in row.spans)
        bands.append((top, bottom))
        across = max((abs(slot.x - lower.x) for slot in in_row for lower in slot.below), default=0)
        top = bottom + STUB + (BEND + round(across / 12) if across > 1 else BEND // 2)
    return placed, bands


def _lines(
    routes: Routes,
    boxes: dict[str, Box],
    bands: list[tuple[int, int]],
    ports: Mapping[str, Mapping[Hashable, int]],
    wording: Wording,
) -> tuple[list[Line], list[Label]]:
    arriving: dict[str, dict[Hashable, list[float]]] = defaultdict(lambda: defaultdict(list))
    leaving: dict[str, dict[Hashable, list[float]]] = defaultdict(lambda: defaultdict(list))
    for step, route in routes.items():
        arriving[step.later][_style(step)].append(route[-2].x)
        leaving[step.earlier][_style(step)].append(route[1].x)
    entries = {key: _spread(boxes[key], found, ports[key]) for key, found in arriving.items()}
    exits = {
        key: _spread(boxes[key], found, dict.fromkeys(found, min(36, boxes[key].width // len(found))))
        for key, found in leaving.items()
    }
    level = {top: number for number, (top, _) in enumerate(bands)}
    lines, labels = [], {}
    for step, route in routes.items():
        upper, lower, style = boxes[step.earlier], boxes[step.later], _style(step)
        start, end = exits[step.earlier][style], entries[step.later][style]
        first = level[upper.y]
        points = [(start, upper.y + upper.height), (start, bands[first][1] + 6)]
        for lane, (top, bottom) in zip(route[1:-1], bands[first + 1 :], strict=False):
            points += [(round(lane.x), top - STUB + 4), (round(lane.x), bottom + 6)]
        lines.append(Line(step, [*points, (end, lower.y - STUB + 4), (end, lower.y)]))
        if step.kind != RUN:
            text, width = wording[step.kind, step.inferred], ports[step.later][style] - 4
            labels[step.later, style] = Label(text, step.inferred, end, lower.y - STUB + 6, width)
    return lines, list(labels.values())


def _spread(
    box: Box, far_ends: Mapping[Hashable, list[float]], widths: Mapping[Hashable, int]
) -> dict[Hashable, int]:
    """Places along a box's edge, in the order of where the lines come from or go to."""
    x = box.x + (box.width - sum(widths.values())) / 2
    places = {}
    for style in sorted(far_ends, key=lambda style: sum(far_ends[style]) / len(far_ends[style])):
        places[style] = round(x + widths[style] / 2)
        x += widths[style]
    return places
