"""ISO 2709, the exchange structure of MARC.

Records and fields are found by their terminators. The stated lengths go wrong whenever a file is edited or
converted to another encoding, and a reader that trusts them loses everything after the first such record.
"""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from typing import IO

from catalog.model import Record
from indexer.readers import limits
from indexer.readers.cleaning import has_high_controls
from indexer.readers.marc.characters import decode_fields, has_references
from indexer.readers.marc.fields import MarcRecord, assemble, check_size
from indexer.readers.marc.profiles.encodings import dialect_text
from indexer.readers.marc.profiles.loading import marc_profiles
from indexer.readers.marc.record_types import map_record
from indexer.readers.reading import BrokenRecord, CutShort, Format, Piece, Warn

_RECORD_END = b"\x1d"
_FIELD_END = b"\x1e"
_BLOCK_BYTES = 1 << 18
_LONGEST_STATED = 99_999  # systems export longer records all the same, when a title has many items
_PADDING = b"\r\n\t \x00\x1a"
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"
_START = re.compile(rb"[0-9]{5}[a-z ][a-z][ -~]{3}[2 ]{2}[0-9]{5}[ -~]{7}[0-9]{12}[0-9\x1e]")
_DIRECTORY_END = re.compile(rb"(?:[0-9A-Za-z]{3}[0-9]{9}){2}\x1e")
_LEADER = re.compile(rb"[0-9 ]{5}[^\x1d-\x1f]{7}[0-9 ]{5}[^\x1d-\x1f]{7}")
_TAGS = re.compile(r"([0-9A-Za-z]{3})[0-9]{9}").findall
_ENTRY = 12  # characters in the directory for each field: its tag, length and position
_CUT_SHORT = "the record is cut short: its last fields and its terminator are missing"
_LOW_CONTROLS = bytes(range(_RECORD_END[0]))


def recognizes(head: bytes) -> bool:
    """Looks past the first record too, so that a file is not refused for its damaged beginning."""
    if _DIRECTORY_END.search(head):
        return not head.lstrip(_PADDING + _BYTE_ORDER_MARK).startswith((b"<", b"{"))
    return bool(_START.match(head.lstrip(_PADDING + _BYTE_ORDER_MARK)))


def cut(stream: IO[bytes], name: str, warn: Warn) -> Iterator[Piece]:
    number = 0
    for offset, stretch in _stretches(stream):
        for start, raw in _records_in(stretch):
            number += 1
            yield Piece(f"record {number} (byte {offset + start})", raw)


def _stretches(stream: IO[bytes]) -> Iterator[tuple[int, bytes]]:
    """What lies between record terminators, with its offset. Only the start of an overlong one is kept."""
    offset = dropped = 0
    pending = b""
    while block := stream.read(_BLOCK_BYTES):
        *ended, rest = block.split(_RECORD_END)
        for part in ended:
            stretch = pending + part + _RECORD_END
            yield offset, stretch
            offset += len(stretch) + dropped
            pending, dropped = b"", 0
        if len(pending) > limits.MAX_RECORD_BYTES:
            dropped += len(rest)
        else:
            pending += rest
    yield offset, pending


def _records_in(stretch: bytes) -> list[tuple[int, bytes]]:
    """Usually the stretch itself. A record that lost its end shares a stretch with the next one."""
    if stretch[:5] == b"%05d" % len(stretch):
        return [(0, stretch)]
    if len(stretch) > limits.MAX_RECORD_BYTES:
        return [(0, stretch)]
    starts = sorted({0, *(match.start() for match in _START.finditer(stretch))})
    records = []
    for start, end in zip(starts, [*starts[1:], len(stretch)], strict=True):
        raw = stretch[start:end].lstrip(_PADDING).removeprefix(_BYTE_ORDER_MARK).lstrip(_PADDING)
        if raw[:1].isalpha() and stretch[: end - len(raw)].endswith(b" " * 5):
            raw = b" " * 5 + raw  # a length left blank, not padding
        if raw.strip(_PADDING + _RECORD_END):
            records.append((end - len(raw), raw))
    return records


def parse(raw: bytes, warn: Warn) -> MarcRecord:
    if len(raw) > limits.MAX_RECORD_BYTES:
        raise BrokenRecord(limits.too_large())
    if not _LEADER.match(raw):
        raise BrokenRecord(f"the record does not begin with a MARC leader: {raw[:24]!r}")
    leader = raw[:24].decode("latin-1")
    base = raw.find(_FIELD_END) + 1
    if not base:
        raise BrokenRecord("the record is cut short within its directory")
    directory = raw[24 : base - 1].decode("latin-1")
    tags = _TAGS(directory)
    count = len(tags)
    if not count or count * _ENTRY != len(directory):
        raise BrokenRecord("the directory is damaged: it is not a list of tags, lengths and positions")

    terminated = raw.endswith(_RECORD_END)
    length_fits = raw.startswith(b"%05d" % len(raw)) and len(raw) <= _LONGEST_STATED
    data = raw[base:-1] if terminated else raw[base:].rstrip(_PADDING)
    if not data.endswith(_FIELD_END):
        if not (terminated and length_fits):
            raise BrokenRecord(f"the record is cut short: its leader says {leader[:5]} bytes, not {len(raw)}")
        data += _FIELD_END
    if len(raw) > _LONGEST_STATED:
        check_size(count, data.count(b"\x1f"))
    positions = list(struct.unpack_from("7x5s" * count, raw, 24))  # the last five characters of each entry
    if data.count(_FIELD_END) != count or (positions != sorted(positions) and len(raw) <= _LONGEST_STATED):
        data = _in_directory_order(directory, data)
    if not terminated:
        warn("the record has no terminator; all its fields were read")
    elif not length_fits:
        warn(f"the leader gives the length as {leader[:5]!r}, not {len(raw)}; all fields were read")
    text, coding_scheme = None, leader[9]
    if "245" not in tags and marc_profiles().may_be_dialect(tags):
        text, coding_scheme = dialect_text(leader, tags, data, warn)
    return assemble(leader, zip(tags, decode_fields(data, coding_scheme, warn, text), strict=False))


def is_clean(raw: bytes) -> bool:
    """In UTF-8 the text has only the characters that the bytes show, and the separators never reach it."""
    return (
        raw[9:10] == b"a"
        and raw[:24].isascii()
        and raw.find(_RECORD_END) == len(raw) - 1
        and len(raw.translate(None, _LOW_CONTROLS)) == len(raw)
        and not has_high_controls(raw)
        and not has_references(raw)
    )


def _in_directory_order(directory: str, data: bytes) -> bytes:
    """Fields may be stored in any order, and with gaps. Then only the directory can tell them apart."""
    contents = []
    room = len(data)
    for at in range(0, len(directory), _ENTRY):
        tag, length, start = directory[at : at + 3], directory[at + 3 : at + 7], directory[at + 7 : at + 12]
        content = data[int(start) : int(start) + int(length)]
        room -= len(content)
        if len(content) != int(length) or not content.endswith(_FIELD_END) or room < 0:
            raise BrokenRecord(f"field {tag} is missing, or is not where the directory says")
        contents.append(content[:-1].replace(_FIELD_END, b" "))
    return _FIELD_END.join(contents)


def _map(raw: bytes, warn: Warn) -> list[Record]:
    try:
        record = parse(raw, warn)
    except BrokenRecord as error:
        if _lacks_its_end(raw):
            raise CutShort(str(error) if "cut short" in str(error) else _CUT_SHORT) from None
        raise
    return map_record(record, warn)


def _lacks_its_end(raw: bytes) -> bool:
    if raw.endswith(_RECORD_END) or not raw[:5].isdigit() or len(raw) > limits.MAX_RECORD_BYTES:
        return False
    return len(raw) < 24 or bool(_LEADER.match(raw))


ISO2709: Format[bytes] = Format("MARC 21 (ISO 2709)", recognizes, cut, _map, is_clean)
