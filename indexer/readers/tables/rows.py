"""The rows of a sheet that say something, each under its own header."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import chain, islice

from indexer.readers import limits
from indexer.readers.reading import Warn
from indexer.readers.tables import dittos, headers, side_by_side, truncation
from indexer.readers.tables.layouts import Layout, Row, layout_of
from indexer.readers.tables.lines import Line, filled
from indexer.readers.tables.suggestions import MOST_NAMED, listed


class _List:
    """One list of a table: as a rule, the whole of it."""

    def __init__(self, layout: Layout, unused: dict[str, None]) -> None:
        self.layout = layout
        self._title = next(iter(layout.places("title")), limits.MAX_COLUMNS)
        self._above: list[str] = []
        self._unused = unused
        self._unreported = layout.unused()

    def row(self, position: str, cells: list[str], line: Line) -> Row:
        row = Row(position, self.layout, cells, line.fault)
        if not self.layout.is_aozora:
            dittos.resolve(row, self._above, self._title)
            # Rows that were set aside have become neighbours by chance.
            self._above = cells if self.layout.cause is None else []
        if self._unreported:  # a column without a name is reported once it has a value
            names = self.layout.names
            met = [p for p in self._unreported if names[p][0] != "#" or (p < len(cells) and cells[p])]
            self._unused.update((names[place], None) for place in met)
            self._unreported = [place for place in self._unreported if place not in met]
        return row


class _Table:
    """What stands under one header."""

    def __init__(self, layout: Layout, unused: dict[str, None]) -> None:
        self.layout = layout
        self.header = list(layout.header)
        self.recent: deque[Line] = deque(maxlen=truncation.ROWS_COMPARED)
        self.whole = _List(layout, unused)
        self.lists = [
            (places, _List(layout_of(tuple(layout.header[place] for place in places)), unused))
            for places in side_by_side.lists(layout)
        ]
        self._barcode = layout.places("barcode")[0] if layout.is_status else limits.MAX_COLUMNS

    def is_plainly_data(self, cells: list[str]) -> bool:
        """Spares a file of statuses the slower checks."""
        place = self._barcode
        return place < len(cells) and cells[place][-3:].isdigit() and not headers.is_total(cells)

    def parted(self, line: Line) -> Iterator[Row]:
        """A row for each of the lists side by side."""
        shared = len(set(self.lists[0][0]) & set(self.lists[1][0]))
        for number, (places, each) in enumerate(self.lists, 1):
            cells = [line.cells[place] if place < len(line.cells) else "" for place in places]
            if any(cells[shared:]) and not headers.is_total(cells):
                yield each.row(f"{line.position}, list {number}", cells, line)


def sheet_rows(sheet: Iterator[Line], warn: Warn) -> Iterator[Row]:
    """Raises NoTitleColumn."""
    lines = filled(sheet)
    head = list(islice(lines, limits.MAX_HEADER_ROW))
    if not head:
        return
    layout, start = headers.find_header(head)
    for line in head[:start]:
        if line.fault:
            warn(f"{line.position}: passed over, above the header: {line.fault}")
    unused: dict[str, None] = {}
    table = _Table(layout, unused)
    overlong = 0
    for line in chain(head[start:], lines):
        cells, width = line.cells, len(table.header)
        if not line.fault and not table.is_plainly_data(cells):
            if cells == table.header:
                continue
            if headers.is_header(cells):
                if len(set(cells)) * 2 > width or headers.header_layout(cells).cause is not None:
                    table = _Table(headers.header_layout(cells), unused)
                continue
            if headers.is_total(cells):
                continue
            if width > 1 and headers.is_footnote(cells):
                warn(f"{line.position}: passed over as a footnote: {cells[0][:80]}")
                continue
        if line.unended and not line.fault:
            line.fault = truncation.fault(line, table.recent, table.layout)
        if not line.fault:
            table.recent.append(line)
            if len(cells) > width and (overlong := overlong + 1) <= MOST_NAMED:
                warn(
                    f"{line.position}: more cells than the header has; "
                    "a comma in a value may need quotation marks"
                )
        if table.lists and cells:
            yield from table.parted(line)
        else:
            yield table.whole.row(line.position, cells, line)
    if overlong > MOST_NAMED:
        warn(f"{overlong - MOST_NAMED} further rows have more cells than the header")
    if unused:
        warn(f"columns not used: {listed(list(unused))}")
