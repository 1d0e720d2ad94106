"""MARC-in-JSON: one record, an array of them, or one a line."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import IO

import msgspec

from catalog.model import Record
from indexer.readers import limits
from indexer.readers.encodings import head_text, piece_text, utf8_chunks
from indexer.readers.marc.characters import normalized
from indexer.readers.marc.fields import DELIMITER, MarcRecord, assemble, check_size
from indexer.readers.marc.leader import BLANKS, whole_leader
from indexer.readers.marc.record_types import map_record
from indexer.readers.reading import BrokenRecord, CutShort, Format, Piece, Warn

# Quotes within a string are escaped, so this is always a record's start, even after a damaged one.
_START = re.compile(rb'\{\s{0,100}"(?:leader|fields)"')
_LONGEST_START = 110
_SIGN = re.compile(r'[\s\[]*\{\s*"(?:leader"\s*:|fields"\s*:\s*\[\s*\{\s*"[0-9]{3}")')
_BETWEEN = " \t\n,[]\x1a"
# What may stand between the place where parsing stopped and the end, if the end was cut off.
_STUMP = re.compile(r'(?:"(?:[^"\\]|\\.)*+\\?|\\?u[0-9A-Fa-f]{0,4}|nu?l?|,?\s*\{\s*(?:"[a-z]*)?)?', re.DOTALL)
_DECODER = json.JSONDecoder(strict=False)


class _DataField(msgspec.Struct):
    subfields: list[dict[str, str]]
    ind1: str | None = None
    ind2: str | None = None


class _Record(msgspec.Struct):
    fields: list[dict[str, str | _DataField]]
    leader: str | None = None


def recognizes(head: bytes) -> bool:
    return bool(_SIGN.match(head_text(head)))


def cut(stream: IO[bytes], name: str, warn: Warn) -> Iterator[Piece]:
    count = 0
    pending = bytearray()
    opening = b""
    for chunk in utf8_chunks(stream, warn):
        opening = opening or chunk.lstrip()[:1]
        if len(pending) > limits.MAX_RECORD_BYTES + 2 * _LONGEST_START:
            del pending[limits.MAX_RECORD_BYTES + _LONGEST_START : -_LONGEST_START]
        searched = max(1, len(pending) - _LONGEST_START)
        pending += chunk
        start = 0
        for end in [found.start() for found in _START.finditer(pending, searched)]:
            if pending[start:end].strip(_BETWEEN.encode()):
                count += 1
                yield Piece(f"record {count}", bytes(pending[start:end]))
            start = end
        del pending[:start]
    if pending.strip(_BETWEEN.encode()):
        yield Piece(f"record {count + 1}", bytes(pending))
        if opening == b"[" and _is_whole_json(pending.rstrip().removesuffix(b",")):
            yield Piece(f"record {count + 2}", b"")  # the array is not closed


def _is_whole_json(raw: bytearray) -> bool:
    try:
        _DECODER.decode(raw.decode())
    except (ValueError, RecursionError):
        return False
    return True


def parse(raw: bytes, warn: Warn) -> MarcRecord:
    text = piece_text(raw, warn).strip(_BETWEEN)
    try:
        record = msgspec.convert(_DECODER.decode(text), _Record)
    except (ValueError, RecursionError, msgspec.ValidationError) as error:
        if isinstance(error, json.JSONDecodeError) and _STUMP.fullmatch(text, error.pos):
            raise CutShort("the record is cut short: the JSON ends before it is closed") from None
        raise BrokenRecord(f"the record is not MARC-in-JSON: {error}") from None
    contents = []
    for tag, field in (pair for each in record.fields for pair in each.items()):
        if isinstance(field, _DataField):
            indicators = ((field.ind1 or " ")[0] + (field.ind2 or " ")[0]).translate(BLANKS)
            pairs = (pair for each in field.subfields for pair in each.items())
            field = indicators + "".join([f"{DELIMITER}{code[:1] or 'a'}{value}" for code, value in pairs])
        contents.append((tag.zfill(3), field if field.isascii() else normalized(field)))
    check_size(len(contents), sum(content.count(DELIMITER) for _, content in contents))
    return assemble(whole_leader((record.leader or "").translate(BLANKS), warn), contents)


def _map(raw: bytes, warn: Warn) -> list[Record]:
    return map_record(parse(raw, warn), warn)


MARC_JSON: Format[bytes] = Format("MARC-in-JSON", recognizes, cut, _map)
