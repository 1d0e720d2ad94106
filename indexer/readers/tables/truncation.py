"""Tells a last row that was cut off from one that merely lacks its line end, by the rows above it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from indexer.readers.reading import CutShort
from indexer.readers.tables.cells import identifiers
from indexer.readers.tables.columns import Column
from indexer.readers.tables.layouts import Layout
from indexer.readers.tables.lines import Line

ROWS_COMPARED = 500
_MANY = 20  # rows, after which what none of them does is no longer chance
_UNFINISHED_DATE = re.compile(r"\d{1,3}|.*\d[-/]0?")


def cut_short(how: str) -> CutShort:
    return CutShort(f"the file is cut off in this row: {how}")


def fault(last: Line, above: Sequence[Line], layout: Layout) -> CutShort | None:
    """None where it cannot be told."""
    full = len(layout.names)
    counts = Counter(min(line.width, full) for line in above)
    usual = [width for width, count in counts.items() if count * 100 > len(above)] or [full]
    if min(last.width, full) not in usual:
        # An export may have two widths, for records with and without a copy.
        is_regular = len(usual) == 1 or (len(usual) == 2 and len(above) >= _MANY)
        if is_regular and last.width < max(usual):
            return cut_short(f"it has {last.width} of {max(usual)} cells, and no line end")
        return None
    place = last.width - 1
    if place >= full or not (known := layout.meanings[place]):
        return None
    value, *others = (line.cells[place] if place < len(line.cells) else "" for line in (last, *above))
    if _is_unfinished(known, value, others):
        return cut_short(
            f"its {layout.names[place]} is {f'only {value}' if value else 'empty'}, with no line end"
        )
    return None


def _is_unfinished(known: Column, value: str, column: list[str]) -> bool:
    others = set(column) - {""}
    many = len(column) >= _MANY
    if not value:
        return many and all(column)
    if value in others:
        return False
    lengths = set(map(len, others))
    is_shortest = bool(others) and len(value) < min(lengths)
    begins_another = any(other.startswith(value) for other in others)
    if known[:2] == ("identifier", "isbn"):
        numbers = identifiers("isbn", value, lambda _: None)
        is_short = sum(map(str.isdigit, value)) < 13 and (is_shortest or value.startswith("978"))
        return is_short and value[0].isdigit() and all(number.invalid for number in numbers)
    if known.field == "barcode":
        return is_shortest and len(lengths) == 1 and min(lengths) > 3 and (begins_another or many)
    if known.field == "availability":
        return begins_another or (is_shortest and value in "貸在除予")
    if known.field in ("date", "year", "acquired", "withdrawn"):
        return is_shortest and value != "0" and _UNFINISHED_DATE.fullmatch(value) is not None
    if known.field == "call_number":
        return value[-1] in "/." and bool(others) and not any(other[-1] == value[-1] for other in others)
    return known.field in ("library", "location") and many and begins_another
