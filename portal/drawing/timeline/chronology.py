"""The order of a history: every change leads down the page, and the years follow as far as they can."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from catalog.model import OPEN_ENDED

RUN = "run"  # no change: a title goes on to where it is drawn again
ABSORPTIONS = ("absorption", "part_absorption")
UNORDERED = ("partner", "related", RUN)
BAND = 10  # years that may share a row; more in a long history
MOST_BANDS = 8


@dataclass(frozen=True, slots=True)
class Span:
    """A title or a name, and its years."""

    key: str
    start: int | None = None
    end: int | None = None
    repeats: str = ""  # the key of the span that this one shows again


@dataclass(frozen=True, slots=True)
class Step:
    earlier: str
    later: str
    kind: str
    inferred: bool = False
    backward: bool = False  # turned round to open a cycle: its arrow points up


@dataclass(slots=True)
class Row:
    spans: list[Span] = field(default_factory=list)
    years: list[int] = field(default_factory=list)  # of the spans that stand at their own date


def in_order(spans: Sequence[Span], steps: Sequence[Step]) -> tuple[list[tuple[Span, float]], list[Step]]:
    """Each span with the time that it stands at, earliest first; and the steps, none of which leads up."""
    spans, steps = _with_repeats(spans, _by_date(spans, steps))
    order = _sorted(spans, steps, {span.key: span.start or 0 for span in spans})
    place = {span.key: number for number, span in enumerate(order)}
    steps = [step if place[step.earlier] < place[step.later] else _turned(step) for step in steps]
    times = _times(order, steps)
    return [(span, times[span.key]) for span in _sorted(order, steps, times)], steps


def rows_of(order: Sequence[tuple[Span, float]], steps: Sequence[Step], per_row: int) -> list[Row]:
    before = _neighbours(steps)[0]
    dates = [span.start for span, _ in order if span.start is not None]
    band = max(BAND, (max(dates) - min(dates)) // MOST_BANDS) if dates else BAND
    rows: list[Row] = []
    for span, time in order:
        dated = span.start is not None and span.start == time
        if (
            not rows
            or len(rows[-1].spans) == per_row
            or any(other.key in before[span.key] for other in rows[-1].spans)
            or (dated and rows[-1].years and time - rows[-1].years[0] > band)
        ):
            rows.append(Row())
        rows[-1].spans.append(span)
        if dated:
            rows[-1].years.append(int(time))
    return rows


def _by_date(spans: Sequence[Span], steps: Sequence[Step]) -> list[Step]:
    """A link that does not say which end came first leads from the older, or from one that is undated."""
    rank = {span.key: (span.start or 0, span.key) for span in spans}
    return [
        _turned(step) if step.kind in UNORDERED and rank[step.later] < rank[step.earlier] else step
        for step in steps
    ]


def _turned(step: Step) -> Step:
    return replace(step, earlier=step.later, later=step.earlier, backward=step.kind not in UNORDERED)


def _neighbours(steps: Sequence[Step]) -> tuple[dict[str, set[str]], dict[str, set[str]]]:
    before, after = defaultdict(set), defaultdict(set)
    for step in steps:
        before[step.later].add(step.earlier)
        after[step.earlier].add(step.later)
    return before, after


def _last_year(span: Span) -> int | None:
    return span.start if span.end in (None, OPEN_ENDED) else span.end


def _with_repeats(spans: Sequence[Span], steps: Sequence[Step]) -> tuple[list[Span], list[Step]]:
    """An old title that absorbs a younger one is drawn again at that time, so that both keep their dates."""
    by_key = {span.key: span for span in spans}
    absorbed_in: dict[Step, int] = {}
    for step in steps:
        taken, taker = by_key[step.earlier], by_key[step.later]
        year = _last_year(taken)
        if step.kind == "part_absorption" and taken.start is not None:
            year = taken.start  # it goes on, so its last year says nothing of the change
        if step.kind not in ABSORPTIONS or year is None or taker.start is None:
            continue
        if taker.start <= (taken.start or year) and taker.start < year <= (taker.end or year):
            absorbed_in[step] = year
    repeats: dict[str, dict[int, str]] = defaultdict(dict)
    added, runs = [], []
    for key, year in sorted({(step.later, year) for step, year in absorbed_in.items()}):
        again = Span(f"{key}\n{year}", year, by_key[key].end, key)
        runs.append(Step(next(reversed(repeats[key].values()), key), again.key, RUN))
        repeats[key][year] = again.key
        added.append(again)

    def moved(step: Step) -> Step:
        later = repeats[step.later][absorbed_in[step]] if step in absorbed_in else step.later
        if step.kind in ("offshoot", "part_absorption", *UNORDERED):
            left_in = by_key[step.later].start or 0
            reached = [key for year, key in repeats[step.earlier].items() if year < left_in]
        else:
            reached = list(repeats[step.earlier].values())
        return replace(step, earlier=reached[-1] if reached else step.earlier, later=later)

    return [*spans, *added], [*runs, *map(moved, steps)]


def _sorted(spans: Sequence[Span], steps: Sequence[Step], times: Mapping[str, float]) -> list[Span]:
    """Predecessors first, and otherwise by time. A cycle is entered at its oldest title."""
    before, after = _neighbours(steps)
    rank = {span.key: (times[span.key], number) for number, span in enumerate(spans)}
    waiting = {span.key: span for span in spans}
    ready = sorted((rank[key], key) for key in waiting if not before[key])
    order = []
    while waiting:
        if ready:
            key = heapq.heappop(ready)[1]
        else:
            key = min(_a_cycle(next(iter(waiting)), before), key=lambda k: (not waiting[k].start, rank[k]))
        order.append(waiting.pop(key))
        for following in after[key]:
            before[following].remove(key)
            if not before[following] and following in waiting:
                heapq.heappush(ready, (rank[following], following))
    return order


def _a_cycle(key: str, before: dict[str, set[str]]) -> list[str]:
    path: dict[str, int] = {}
    while key not in path:
        path[key] = len(path)
        key = min(before[key])
    return list(path)[path[key] :]


def _times(order: Sequence[Span], steps: Sequence[Step]) -> dict[str, float]:
    """An undated span stands just after what it follows, or else just before what follows it."""
    before, after = _neighbours(steps)
    by_key = {span.key: span for span in order}
    times: dict[str, float] = {}
    for span in order:
        known = [times[key] for key in before[span.key] if key in times]
        if span.start is not None:
            times[span.key] = max([span.start, *known])
        elif known:
            ended = [year for key in before[span.key] if (year := _last_year(by_key[key]))]
            # Never past a dated successor, which would lose its own place.
            limits = [year for key in after[span.key] if (year := by_key[key].start)]
            times[span.key] = max([*known, min([max(ended, default=0), *limits])])
    last = max(times.values(), default=0)
    for span in reversed(order):
        if span.key not in times:
            following = [times[key] - 0.001 for key in after[span.key]]
            times[span.key] = min(following, default=_last_year(span) or last)
    return times
