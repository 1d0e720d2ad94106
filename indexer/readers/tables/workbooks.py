"""Cuts workbooks into sheets of rows. An .xlsx is streamed; .xls and .ods are read a sheet at a time."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from datetime import date
from typing import IO, Any
from zipfile import ZipFile

from indexer.readers import limits
from indexer.readers.reading import UnreadableFile, Warn
from indexer.readers.tables.lines import Line

Sheet = tuple[str, Iterator[Line]]

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_LAST_ROW = 1 << 20  # Excel's own


def recognizes(head: bytes) -> bool:
    """Other zip files have been unpacked before any format is asked."""
    return head.startswith((_ZIP, _OLD_EXCEL))


def sheets(stream: IO[bytes], warn: Warn) -> Iterator[Sheet]:
    try:
        zipped = stream.read(4) == _ZIP
        archive = ZipFile(stream) if zipped else None
        if archive and "xl/workbook.xml" in archive.namelist():
            yield from _xlsx_sheets(stream, archive, warn)
        else:
            yield from _other_sheets(stream, archive, warn)
    except UnreadableFile:
        raise
    except Exception as error:  # the libraries raise many kinds
        raise _damaged(error) from None


def _xlsx_sheets(stream: IO[bytes], archive: ZipFile, warn: Warn) -> Iterator[Sheet]:
    from openpyxl import load_workbook  # slow to import, and seldom needed

    _require_room(archive, lambda name: not name.startswith(("xl/worksheets/", "xl/media/")))
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions
        book = load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    with closing(book):
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                warn(f"sheet {sheet.title}: passed over, as it is hidden")
                continue
            sheet.reset_dimensions()  # many programs state them wrongly
            merged = _merged_cells(archive, sheet._worksheet_path)
            values = ([_formatted(cell) for cell in row] for row in sheet.iter_rows())
            yield sheet.title, _rows(sheet.title, values, merged)


def _other_sheets(stream: IO[bytes], archive: ZipFile | None, warn: Warn) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    if archive:
        _require_room(archive, lambda _: True)
    stream.seek(0)
    with CalamineWorkbook.from_filelike(stream) as book:
        for about in book.sheets_metadata:
            if about.visible != SheetVisibleEnum.Visible:
                warn(f"sheet {about.name}: passed over, as it is hidden")
                continue
            sheet = book.get_sheet_by_name(about.name)
            merged: dict[int, list[tuple[int, int]]] = {}
            for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
                merged.setdefault(top + 1, []).append((left, bottom + 1))
            values = (list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False))
            yield about.name, _rows(about.name, values, merged)


def _require_room(archive: ZipFile, is_held: Callable[[str], bool]) -> None:
    if (
        sum(part.file_size for part in archive.infolist() if is_held(part.filename))
        > limits.MAX_WORKBOOK_BYTES
    ):
        raise UnreadableFile("the workbook is too large to open (MAX_WORKBOOK_BYTES); save it as CSV")


def _merged_cells(archive: ZipFile, path: str) -> dict[int, list[tuple[int, int]]]:
    """By first row, the column and last row of each. They are listed only after all the rows."""
    from openpyxl.utils import column_index_from_string

    merged: dict[int, list[tuple[int, int]]] = {}
    with archive.open(path) as part:
        tail = b""
        while chunk := part.read(limits.MEGABYTE):
            for letters, top, bottom in _MERGED.findall(tail + chunk):
                if top != bottom:
                    place = column_index_from_string(letters.decode()) - 1
                    merged.setdefault(int(top), []).append((place, int(bottom)))
            tail = chunk[-64:]
    return merged


def _rows(name: str, values: Iterable[list[str]], merged: dict[int, list[tuple[int, int]]]) -> Iterator[Line]:
    """A cell merged down several rows belongs to each of them."""
    running: dict[int, tuple[int, str]] = {}
    try:
        for number, cells in enumerate(values, 1):
            if number > _LAST_ROW:
                raise ValueError(f"a row is numbered past {_LAST_ROW}")
            if running and any(cells):
                running = {place: span for place, span in running.items() if span[0] >= number}
                for place, (_, value) in running.items():
                    cells += [""] * (place + 1 - len(cells))
                    cells[place] = value
            for place, bottom in merged.pop(number, ()):
                if place < len(cells):
                    running[place] = bottom, cells[place]
            yield Line(f"sheet {name}, row {number}", cells)
    except Exception as error:
        raise _damaged(error) from None


def _formatted(cell: Any) -> str:
    """As the sheet shows it, where a format keeps zeros (000123, 913.60) or hides the day."""
    value = cell.value
    if value is None or isinstance(value, str):
        return (value or "").replace("_x000D_", "")
    shown = cell.number_format
    if isinstance(value, date):
        return _text(value)[: 10 if "d" in shown.lower() else 7 if "m" in shown.lower() else 4]
    if isinstance(value, int | float) and (zeros := re.fullmatch(r"0{1,20}(?:\.(0{1,9}))?", shown)):
        text = f"{value:0{len(shown)}.{len(zeros[1] or '')}f}"
        return text if float(text) == value else _text(value)
    return _text(value)


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    return value.isoformat()[:10] if isinstance(value, date) else str(value)


def _damaged(error: Exception) -> UnreadableFile:
    return UnreadableFile(
        "the file is not a workbook, or is damaged or protected by a password "
        f"({error or type(error).__name__})"
    )
