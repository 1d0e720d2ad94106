"""A row of a CSV file or a sheet, before it is known what its cells mean."""

from __future__ import annotations

from collections.abc import Iterator

from msgspec import Struct

from indexer.readers import limits
from indexer.readers.reading import BrokenRecord
from indexer.readers.tables.cells import cleaned


class Line(Struct, gc=False):
    position: str
    cells: list[str]
    fault: BrokenRecord | None = None  # why it must be set aside
    unended: bool = False  # it is the file's last, and has no line end
    width: int = 0  # how many cells it had, with the empty ones at its end


def filled(lines: Iterator[Line]) -> Iterator[Line]:
    """The lines that have a value, with their cells cleaned."""
    most = limits.MAX_COLUMNS
    for line in lines:
        cells = line.cells
        line.width = len(cells)
        if line.width > most:
            rest = " ".join(filter(str.strip, cells[most:]))
            cells[most:] = [rest]
            if rest:
                line.fault = line.fault or BrokenRecord(f"more than {most} columns (MAX_COLUMNS)")
        line.cells = values = [cell and cleaned(cell) for cell in cells]
        while values and not values[-1]:
            values.pop()
        if values or line.fault:
            yield line
