"""The file that holds what a load set aside, in a form that can be corrected and loaded again."""

from __future__ import annotations

import codecs
import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator
from shutil import copyfileobj
from tempfile import SpooledTemporaryFile
from zipfile import ZIP_DEFLATED, ZipFile

import msgspec

from indexer.readers.limits import MEGABYTE
from indexer.readers.reading import Problem
from indexer.readers.tables.cells import as_text
from indexer.readers.tables.grouping import decode_rows
from indexer.readers.tables.layouts import CAUSE_COLUMN

_Tables = dict[tuple[str, ...], list[tuple[list[str], str]]]  # by header, each row's cells and cause
_NamedRow = list[tuple[str, str]]


def set_aside_file(problems: Iterable[Problem]) -> Iterator[bytes]:
    """Rows of tables as CSV, other records as their files had them, and a zip of the two if there are both.

    Only the CSV begins with a byte order mark.
    """
    tables: _Tables = {}
    named: dict[str, list[tuple[_NamedRow, str]]] = {}
    with SpooledTemporaryFile(16 * MEGABYTE) as others, SpooledTemporaryFile(16 * MEGABYTE) as packed:
        for problem in problems:
            if problem.raw and not _add_rows(problem, tables, named):
                others.write(problem.raw.rstrip(b"\r\n") + b"\n")
        for rows in named.values():
            _add_named_rows(rows, tables)
        has_others = others.tell() > 0
        others.seek(0)
        if not tables:
            yield from iter(lambda: others.read(MEGABYTE), b"")
        elif not has_others:
            yield _csv(tables)
        else:
            with ZipFile(packed, "w", ZIP_DEFLATED) as archive:
                archive.writestr("rows.csv", _csv(tables))
                with archive.open("records.dat", "w", force_zip64=True) as member:
                    copyfileobj(others, member)
            packed.seek(0)
            yield from iter(lambda: packed.read(MEGABYTE), b"")


def _add_rows(problem: Problem, tables: _Tables, named: dict[str, list[tuple[_NamedRow, str]]]) -> bool:
    """False if the record is not a table's."""
    cause = str(problem)
    try:
        if problem.raw.startswith(b'{"table":['):
            parts = decode_rows(problem.raw).table
            for part in parts:
                tables.setdefault(part.columns, []).extend((row, cause) for row in part.rows)
            return bool(parts)
        if problem.raw.startswith(b'[[["'):  # an older store has each row as names and values, with no header
            rows = msgspec.json.decode(problem.raw, type=list[_NamedRow])
            named.setdefault(problem.file, []).extend((row, cause) for row in rows)
            return True
    except (msgspec.DecodeError, UnicodeDecodeError):
        pass
    return False


def _add_named_rows(rows: list[tuple[_NamedRow, str]], tables: _Tables) -> None:
    """The header has every name that the rows use, in the order that they show."""
    columns: list[tuple[str, int]] = []
    placed = []
    for row, cause in rows:
        seen: Counter[str] = Counter()
        values = {}
        after = 0
        for name, value in row:
            seen[name] += 1
            values[column := (name, seen[name])] = value
            if column not in columns:
                columns.insert(after, column)
            after = columns.index(column) + 1
        placed.append((values, cause))
    header = tuple("" if name.startswith("#") else name for name, _ in columns)
    tables.setdefault(header, []).extend(
        ([values.get(column, "") for column in columns], cause) for values, cause in placed
    )


def _csv(tables: _Tables) -> bytes:
    """Each header once, above its rows. Cells beyond the header follow the cause."""
    text = io.StringIO()
    # Quoting every cell keeps it whole where the list separator is a semicolon.
    writer = csv.writer(text, lineterminator="\r\n", quoting=csv.QUOTE_ALL)
    for header, rows in tables.items():
        if text.tell():
            writer.writerow([])
        kept = [place for place, name in enumerate(header) if name != CAUSE_COLUMN]
        for cells, cause in [(list(header), CAUSE_COLUMN), *rows]:
            under = (cells[place] if place < len(cells) else "" for place in kept)
            writer.writerow(map(as_text, [*under, cause, *cells[len(header) :]]))
    return codecs.BOM_UTF8 + text.getvalue().encode(errors="backslashreplace")
