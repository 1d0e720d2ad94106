"""MARC as text, a field a line: NDL's tagged text, Aleph's sequential form and MARCMaker."""

from __future__ import annotations

import re
from collections.abc import Iterator
from html.entities import html5
from typing import IO

from catalog.model import Record
from indexer.readers import limits
from indexer.readers.encodings import byte_lines, head_text, piece_text, utf8_chunks
from indexer.readers.marc.characters import normalized, with_references_read
from indexer.readers.marc.fields import DELIMITER, MarcRecord, assemble, check_size
from indexer.readers.marc.leader import BLANKS, whole_leader
from indexer.readers.marc.record_types import map_record
from indexer.readers.reading import BrokenRecord, Format, Piece, Warn

_START = r"[ \t]*(?:([0-9]{9})[ \t]|(=))([0-9A-Z]{3})"
_LINE = re.compile(_START + "(.*)", re.DOTALL).match
_LINE_START = re.compile(_START.encode()).match
_SIGN = re.compile(
    r"^[ \t]*(?:[0-9]{9}[ \t][0-9]{3}[^\n]{2,5}(?:\|[0-9a-z] |\$\$[0-9a-z])|=[0-9]{3} {1,2}..\$[0-9a-z]"
    r"|(?:[0-9]{9}[ \t]|=)(?:LDR|000)\s+(?:L )?[0-9^\\]{5}[a-z]{2})",
    re.MULTILINE,
)
_LEADERS = ("LDR", "000")
# A code has a space on each side, which tells it from a bar in the text.
_BAR = re.compile(r"(?:^|[ \t])\|([0-9a-z])(?:[ \t]|$)")
# In $6, "/$1" is the code of a script.
_DOLLAR = re.compile(r"(?<![0-9]{3}-[0-9]{2}/)\$|\$(?!1)")
_MNEMONIC = re.compile(r"\{([A-Za-z]{2,8})\}")
_ACCENT = re.compile(r"\{(grave|acute|circ|tilde|macr|breve|dot|uml|ring|caron|dotb|cedil)\}([^\x1f{])")
_ACCENTS = {
    "grave": "\u0300", "acute": "\u0301", "circ": "\u0302", "tilde": "\u0303", "macr": "\u0304",
    "breve": "\u0306", "dot": "\u0307", "uml": "\u0308", "ring": "\u030a", "caron": "\u030c",
    "dotb": "\u0323", "cedil": "\u0327",
}  # fmt: skip


def recognizes(head: bytes) -> bool:
    text = head_text(head).replace("\u00a0", " ").lstrip()
    return not text.startswith(("<", "{")) and bool(_SIGN.search(text, 0, 4096))


def cut(stream: IO[bytes], name: str, warn: Warn) -> Iterator[Piece]:
    """A record ends where the sequence number changes, or at a second leader or 001."""
    lines: list[bytes] = []
    seen: set[bytes] = set()
    sequence: bytes | None = None
    count = start = size = 0
    for number, line in enumerate(byte_lines(utf8_chunks(stream, warn)), 1):
        line = line.replace(b"\xc2\xa0", b" ")  # as copied from a web page
        if not line.strip(b" \t\x1a\x00"):
            continue
        if found := _LINE_START(line):
            tag = b"LDR" if found[3] == b"000" else found[3]
            leads = tag == b"LDR" and found[2]
            if lines and (found[1] != sequence or tag in seen or leads):
                yield Piece(f"record {count} (line {start})", b"\n".join(lines))
                lines, seen, size = [], set(), 0
            if not lines:
                count, start, sequence = count + 1, number, found[1]
            if tag in (b"LDR", b"001"):
                seen.add(tag)
        elif not lines:
            warn(f"line {number} comes before the first record and was passed over")
            continue
        if size <= limits.MAX_RECORD_BYTES:
            lines.append(line)
            size += len(line)
    if lines:
        yield Piece(f"record {count} (line {start})", b"\n".join(lines))


def parse(raw: bytes, warn: Warn) -> MarcRecord:
    check_size(raw.count(b"\n"), 0)
    text = piece_text(raw, warn)
    lines: list[tuple[bool, str, list[str]]] = []
    for line in text.split("\n"):
        if found := _LINE(line):
            lines.append((bool(found[2]), found[3], [found[4]]))
        elif lines:
            warn(f"a line has no tag and was read as the rest of field {lines[-1][1]}: {line[:40]!r}")
            lines[-1][2].append(line.strip())
    leader = ""
    contents = []
    for maker, tag, parts in lines:
        rest = " ".join(parts)
        if tag in _LEADERS:
            leader = _control(rest).translate(BLANKS)
        elif tag < "010":
            contents.append((tag, _control(rest).translate(BLANKS) if tag >= "006" else _control(rest)))
        elif tag != "FMT":
            content = _marcmaker(rest) if maker else _sequential(rest)
            contents.append((tag, content if content.isascii() else normalized(content)))
    if not contents:
        raise BrokenRecord("the record has no MARC fields")
    check_size(len(contents), sum(content.count(DELIMITER) for _, content in contents))
    return assemble(whole_leader(leader, warn), contents)


def _control(rest: str) -> str:
    return rest.strip().removeprefix("L ")


def _sequential(rest: str) -> str:
    rest = rest.rstrip()
    if rest[2:7] == " L $$":
        return rest[:2].translate(BLANKS) + rest[5:].replace("$$", DELIMITER)
    head, bar, body = rest.partition("|")
    if not bar or len(head.strip()) > 2:
        return rest[:2].translate(BLANKS) + DELIMITER + "a" + _BAR.sub(DELIMITER + r"\1", rest[2:].strip())
    indicators = head.strip("\t").ljust(2)[:2].translate(BLANKS)
    return indicators + _BAR.sub(DELIMITER + r"\1", bar + body)


def _marcmaker(rest: str) -> str:
    head, dollar, body = rest.rstrip().partition("$")
    head = head[2:] if len(head) > 3 else head[-2:]
    text = _DOLLAR.sub(DELIMITER, dollar + body)
    if "{" in text or "&#" in text:
        text = _ACCENT.sub(lambda found: found[2] + _ACCENTS[found[1]], with_references_read(text))
        text = _MNEMONIC.sub(lambda found: html5.get(found[1] + ";", found[0]), text)
    return head[:2].translate(BLANKS) + head[2:] + text


def _map(raw: bytes, warn: Warn) -> list[Record]:
    return map_record(parse(raw, warn), warn)


TAGGED: Format[bytes] = Format("MARC as text (NDL, MARCMaker)", recognizes, cut, _map, has_lines=True)
