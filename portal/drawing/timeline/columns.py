"""Where things stand across the page: a layered layout, with a narrow lane for a line that passes a row."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise, product

GAP = 14
SWEEPS = 4


@dataclass(eq=False, slots=True)
class Slot:
    """A box, or a lane if it has no width. `x` is its middle."""

    width: float = 0
    x: float = 0
    above: list[Slot] = field(default_factory=list)
    below: list[Slot] = field(default_factory=list)

    def lead_to(self, lower: Slot) -> None:
        if lower not in self.below:
            self.below.append(lower)
            lower.above.append(self)


def row_width(row: Sequence[Slot]) -> float:
    return sum(slot.width + GAP for slot in row)


def arrange(rows: list[list[Slot]], room: float) -> float:
    """Orders each row and sets every `x`, within `room` if the rows allow. Returns the width used."""
    room = max(room, *map(row_width, rows))
    _untangle(rows)
    for row in rows:
        _place(row, [room / 2] * len(row), room)
    for sweep in range(2 * SWEEPS + 1):
        for row in reversed(rows) if sweep % 2 else rows:
            _place(row, [_pull(slot, upward=not sweep % 2) for slot in row], room)
    left = min(row[0].x - (row[0].width + GAP) / 2 for row in rows)
    for slot in (slot for row in rows for slot in row):
        slot.x -= left
    return max(row[-1].x + (row[-1].width + GAP) / 2 for row in rows)


def _pull(slot: Slot, upward: bool) -> float:
    near, far = (slot.above, slot.below) if upward else (slot.below, slot.above)
    return _mean(near or far or [slot])


def _mean(slots: Sequence[Slot]) -> float:
    return sum(slot.x for slot in slots) / len(slots)


def _untangle(rows: list[list[Slot]]) -> None:
    """Sorts rows by their neighbours, down and up, and keeps the order with the fewest crossings."""
    for row in rows:
        _number(row)
    best, fewest = [list(row) for row in rows], _crossings(rows)
    for sweep in range(2 * SWEEPS):
        if not fewest:
            break
        for row in reversed(rows) if sweep % 2 else rows:
            row.sort(key=lambda slot: _mean((slot.below if sweep % 2 else slot.above) or [slot]))
            _number(row)
        if (crossings := _crossings(rows)) < fewest:
            best, fewest = [list(row) for row in rows], crossings
    rows[:] = best
    for row in rows:
        _number(row)
    for _ in range(SWEEPS):
        if not sum(map(_swap_neighbours, rows)):
            break


def _swap_neighbours(row: list[Slot]) -> bool:
    """Mends the crossings that sorting by averages leaves. Says whether it found any."""
    swapped = False
    for place in range(len(row) - 1):
        left, right = row[place : place + 2]
        ends = [*product(left.above, right.above), *product(left.below, right.below)]
        if sum((one.x > other.x) - (one.x < other.x) for one, other in ends) > 0:
            row[place : place + 2] = right, left
            left.x, right.x = right.x, left.x
            swapped = True
    return swapped


def _number(row: list[Slot]) -> None:
    for place, slot in enumerate(row):
        slot.x = (place + 0.5) / len(row)


def _crossings(rows: list[list[Slot]]) -> int:
    return sum(
        one.x > other.x
        for row in rows
        for left, right in combinations(row, 2)
        for one in left.below
        for other in right.below
    )


def _place(row: list[Slot], wanted: list[float], room: float) -> None:
    """As near the wanted places as order and spacing allow (pool adjacent violators).

    A lane weighs more than a box, because a long line reads best when it is straight.
    """
    offsets = [(row[0].width + GAP) / 2]
    for left, right in pairwise(row):
        offsets.append(offsets[-1] + (left.width + right.width) / 2 + GAP)
    pools: list[tuple[float, float, int]] = []
    for slot, x, offset in zip(row, wanted, offsets, strict=True):
        shift, weight, size = x - offset, 1.0 if slot.width else 12.0, 1
        while pools and pools[-1][0] > shift:
            other, its_weight, its_size = pools.pop()
            shift = (shift * weight + other * its_weight) / (weight + its_weight)
            weight, size = weight + its_weight, size + its_size
        pools.append((shift, weight, size))
    slack = room - row_width(row)
    shifts = [min(max(shift, 0), slack) for shift, _, size in pools for _ in range(size)]
    for slot, offset, shift in zip(row, offsets, shifts, strict=True):
        slot.x = offset + shift
