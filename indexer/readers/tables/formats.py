"""The two ways of saving a table. Both give the same records."""

from __future__ import annotations

from collections.abc import Iterator
from typing import IO

from indexer.readers.reading import Format, Piece, Warn
from indexer.readers.tables import delimited, workbooks
from indexer.readers.tables.continuation import keyed
from indexer.readers.tables.grouping import pieces
from indexer.readers.tables.headers import NoTitleColumn
from indexer.readers.tables.layouts import CAUSE_COLUMN, Row
from indexer.readers.tables.records import map_rows
from indexer.readers.tables.rows import sheet_rows


def _cut_delimited(stream: IO[bytes], name: str, warn: Warn) -> Iterator[Piece]:
    return pieces(keyed(sheet_rows(delimited.lines(stream, warn), warn)))


def _cut_workbook(stream: IO[bytes], name: str, warn: Warn) -> Iterator[Piece]:
    return pieces(_workbook_rows(stream, warn))


def _workbook_rows(stream: IO[bytes], warn: Warn) -> Iterator[tuple[str, Row]]:
    """A sheet without titles, such as a legend, is an error only if no sheet has any."""
    refusals = []
    read = False
    for name, sheet in workbooks.sheets(stream, warn):
        try:
            for row in keyed(sheet_rows(sheet, warn)):
                read = True
                yield row
        except NoTitleColumn as error:
            refusals.append(f"sheet {name}: {error}")
    failure = refusals.pop(0) if refusals and not read else ""
    for refusal in refusals:
        warn(f"passed over: {refusal}")
    if failure:
        raise NoTitleColumn(failure)


def is_mended(raw: bytes) -> bool:
    """Whether the rows were set aside, and come back corrected."""
    return CAUSE_COLUMN.encode() in raw


WORKBOOK: Format[bytes] = Format("Excel (.xlsx, .xls, .ods)", workbooks.recognizes, _cut_workbook, map_rows)
DELIMITED: Format[bytes] = Format(
    "CSV or TSV", delimited.recognizes, _cut_delimited, map_rows, has_lines=True
)
