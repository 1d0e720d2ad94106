"""Finds where the records of a NACSIS-CAT file begin and end."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import IO

from indexer.readers import limits
from indexer.readers.encodings import byte_lines, head_text
from indexer.readers.nacsis.gbk import chunks_of
from indexer.readers.reading import Piece, Warn

_SIGN = re.compile(
    r"^[ \t]{0,16}(?:--NACSIS-CATP|_DBNAME_ ?[=:]|(?:TRD|HDNGD|BID|BBID)=|(?:TR|HDNG|BID)[:：]"
    r"|ID=[A-Z]{2}[0-9]{6}|<[A-Z]{2}[0-9]{7,10}X?>(?: {0,8}$| {1,8}[A-Z]{2,6}:))",
    re.MULTILINE,
)
_OTHER_FORMAT = re.compile(r"\s*+(?:[{\[]|<[?!]|<[a-z]|[0-9]{5}[a-z ]{3})")
# A record has each of the named kinds of line once, so a second one tells of the next record.
_LANDMARK = re.compile(
    rb"[ \t]*+(?:(?P<separator>--NACSIS-CATP|</?RECORD>|\x0c|\x1a|(?:-{4,}+|={4,}+)\s*+$"
    rb"|(?:[A-Z]++ [ -<>-~]{0,80}?)?(?:CATP|HTTP)/[0-9]\.[0-9])"
    rb"|(?P<file>_DBNAME_)|(?P<id>ID ?[=:])|(?P<opener><[A-Z]{2}[0-9]{6,10}X?>)"
    rb"|(?P<body><TR>|<HDNG>|(?:TR|HDNG)(?::|\xef\xbc\x9a)|B?BID[=:])|(?P<blank>(?:\s|\xe3\x80\x80)*+$))"
)
_FIELD = re.compile(rb"\s*+(?:<[A-Z0-9]++>|[A-Z_][A-Z0-9_]*+ ?(?:[=:]|\xef\xbc\x9a))")
_HEADER = re.compile(rb"[A-Z][a-z][A-Za-z-]*+:|#")


def recognizes(head: bytes) -> bool:
    text = head_text(head)
    return not _OTHER_FORMAT.match(text) and _SIGN.search(text) is not None


def cut(stream: IO[bytes], name: str, warn: Warn) -> Iterator[Piece]:
    """A blank line alone ends nothing, since files are also saved with one after every line."""
    lines: list[bytes] = []
    seen: set[str] = set()
    size = start = count = 0
    gap = resumed = 0  # the last blank line since the last landmark: its place in `lines`, the line after it
    blank = stray = False
    for number, line in enumerate(byte_lines(chunks_of(stream, warn)), 1):
        landmark = _LANDMARK.match(line)
        kind = landmark.lastgroup if landmark else None
        if kind == "blank":
            blank, gap, resumed = True, len(lines), number + 1
            continue
        if kind == "opener" and lines and not blank and line[:1] in b" \t" and lines[0][:1] not in b" \t":
            kind = None  # a link's ID, wrapped onto a line of its own
        if kind:
            opens = kind in ("separator", "file") or (kind == "opener" and seen != {"file"})
            kind = "id" if kind == "opener" else kind
            if lines and (opens or kind in seen or (kind == "id" and blank and "body" in seen)):
                end = gap if gap and not opens and size <= limits.MAX_RECORD_BYTES else len(lines)
                count += 1
                yield Piece(f"record {count} (line {start})", b"\n".join(lines[:end]))
                lines, seen, start = lines[end:], set(), resumed
                size = sum(map(len, lines)) + len(lines)
            gap = 0
            if kind == "separator":
                continue
            seen.add(kind)
        blank = False
        if not lines:
            if not kind and not _FIELD.match(line):
                if not stray and not _HEADER.match(line):
                    warn(f"line {number}: text outside any record is passed over")
                    stray = True
                continue
            start, stray = number, False
        if size <= limits.MAX_RECORD_BYTES + 1:
            lines.append(line)
            size += len(line) + 1
    if lines:
        yield Piece(f"record {count + 1} (line {start})", b"\n".join(lines))
