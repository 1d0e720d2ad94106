"""Cuts RDF and responses into records. In RDF one record is a run of neighbouring elements."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from indexer.readers import limits
from indexer.readers.reading import Piece, UnreadableFile

_ABOUT = re.compile(rb"""[^>]*?[\s:]about\s*=\s*["']\s*([^"'#\s]*)""")

# For an element: None if it stands alone, b"" if it joins any run, or else the URI of its record.
Subject = Callable[[bytes], bytes | None]


def subject_uri(raw: bytes) -> bytes:
    """An element's rdf:about without the fragment."""
    found = _ABOUT.match(raw)
    return found[1] if found else b""


def runs(pieces: Iterator[Piece], subject: Subject) -> Iterator[Piece]:
    """Joins neighbours that describe one record. Each run is wrapped in one element."""
    run: list[bytes] = []
    current, line, size, count = b"", "", 0, 0

    def joined() -> Piece:
        return Piece(f"record {count} ({line}", b"<run>%b</run>" % b"".join(run))

    try:
        for position, raw in pieces:
            uri = subject(raw)
            if run and (uri is None or (uri and current and uri != current)):
                yield joined()
                run, current, size = [], b"", 0
            if not run:
                count, line = count + 1, position.partition("(")[2]
            if size <= limits.MAX_RECORD_BYTES:  # past that it is refused anyway
                run.append(raw)
                size += len(raw)
            current = uri or current
            if uri is None:
                yield joined()
                run, size = [], 0
    except UnreadableFile:
        if run:
            yield joined()
        raise
    if run:
        yield joined()
