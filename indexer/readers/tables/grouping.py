"""Brings the rows of one record together, however far apart, without holding the file in memory."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from itertools import chain, groupby
from operator import itemgetter

import msgspec

from indexer.readers import limits
from indexer.readers.reading import CutShort, Piece, UnreadableFile
from indexer.readers.tables.layouts import Layout, Row

_IN_ORDER = """
    SELECT first, position, header, cells, fault
    FROM (SELECT key, min(rowid) AS first FROM rows GROUP BY key ORDER BY first) AS records
    CROSS JOIN rows ON rows.key = records.key ORDER BY first, rows.rowid
"""


class Part(msgspec.Struct, gc=False):
    columns: tuple[str, ...]
    rows: list[list[str]]


class Rows(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True, gc=False):
    """What a piece holds, as JSON. It has several parts if its rows stood under different headers."""

    table: list[Part]
    fault: str = ""
    cut_short: bool = False


decode_rows = msgspec.json.Decoder(Rows).decode
_encode = msgspec.json.Encoder().encode


def pieces(keyed: Iterator[tuple[str, Row]]) -> Iterator[Piece]:
    """One piece a key, in order of first appearance."""
    for key, row in keyed:
        if not row.layout.is_status or row.fault:
            yield from _grouped(chain([(key, row)], keyed))
        else:  # a status is one row, and need not wait for others
            yield Piece(row.position, _encode(Rows([Part(row.layout.header, [row.cells])])))


def _grouped(keyed: Iterator[tuple[str, Row]]) -> Iterator[Piece]:
    failure = None
    numbers: dict[Layout, int] = {}
    # An empty name is a temporary file, which SQLite removes however the process ends.
    with closing(sqlite3.connect("", check_same_thread=False)) as spill:
        spill.execute("CREATE TABLE rows (key TEXT, position TEXT, header INTEGER, cells BLOB, fault BLOB)")
        try:
            spill.executemany(
                "INSERT INTO rows VALUES (?, ?, ?, ?, ?)",
                (
                    (
                        key,
                        row.position,
                        numbers.setdefault(row.layout, len(numbers)),
                        _encode(row.cells),
                        row.fault and _fault(row.fault),
                    )
                    for key, row in keyed
                ),
            )
        except UnreadableFile as error:  # the rows before the damage still load
            failure = error
        spill.execute("CREATE INDEX by_key ON rows (key)")
        openings = [b'{"columns":%b,"rows":[' % _encode(layout.header) for layout in numbers]
        for _, group in groupby(spill.execute(_IN_ORDER), itemgetter(0)):
            _, position, header, first, fault = next(group)
            parts, size = [b'{"table":[', openings[header], first], len(first)
            for _, _, under, cells, _ in group:  # noqa: B031
                if size <= limits.MAX_RECORD_BYTES:
                    parts += (b"," if under == header else b"]}," + openings[under], cells)
                    header = under
                    size += len(cells)
            parts += (b"]}]", fault or b"", b"}")
            yield Piece(position, b"".join(parts))
    if failure:
        raise failure


def _fault(error: Exception) -> bytes:
    return b',"fault":%b,"cut_short":%b' % (_encode(str(error)), _encode(isinstance(error, CutShort)))
