"""Brings the rows of one record together, however far apart, without holding the file in memory."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from itertools import groupby
from operator import itemgetter

import msgspec

from indexer.readers import limits
from indexer.readers.reading import Piece, UnreadableFile
from indexer.readers.tables.cells import Row

_IN_ORDER = """
    SELECT first, position, cells
    FROM (SELECT key, min(rowid) AS first FROM rows GROUP BY key ORDER BY first) AS records
    CROSS JOIN rows ON rows.key = records.key ORDER BY first, rows.rowid
"""


def pieces(keyed: Iterator[tuple[str, str, Row]]) -> Iterator[Piece]:
    """One piece a key, in order of first appearance. Each is a JSON array of rows."""
    failure = None
    # An empty name is a temporary file, which SQLite removes however the process ends.
    with closing(sqlite3.connect("", check_same_thread=False)) as spill:
        spill.execute("CREATE TABLE rows (key TEXT, position TEXT, cells BLOB)")
        try:
            spill.executemany(
                "INSERT INTO rows VALUES (?, ?, ?)",
                ((key, position, msgspec.json.encode(row)) for key, position, row in keyed),
            )
        except UnreadableFile as error:  # the rows before the damage still load
            failure = error
        spill.execute("CREATE INDEX by_key ON rows (key)")
        for _, group in groupby(spill.execute(_IN_ORDER), itemgetter(0)):
            _, position, first = next(group)
            rows, size = [first], len(first)
            for _, _, cells in group:  # noqa: B031
                if size <= limits.MAX_RECORD_BYTES:
                    rows.append(cells)
                    size += len(cells)
            yield Piece(position, b"[" + b",".join(rows) + b"]")
    if failure:
        raise failure
