"""Takes control characters out of a record's text. Line ends stay where prose may have them."""

from __future__ import annotations

import re
from typing import Any

import msgspec

from catalog.model import Entity, Note, Record, Source
from indexer.readers import limits
from indexer.readers.reading import BrokenRecord

_ENCODER = msgspec.json.Encoder()
_CONTROL = re.compile(r"\x1b\[[0-9;]{0,20}m|[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_BREAK = re.compile(r"\r\n?|[\x0b\x0c\x85]")
_BLANKS = re.compile(r"[\t\n]+")
_ESCAPED_CONTROL = re.compile(rb'\\[^"]')
_HIGH_CONTROL = re.compile(rb"\xc2[\x80-\x9f]")
_NONCHARACTER = re.compile(rb"\xef(?:\xbb\xbf|\xbf[\xbe\xbf])")
_LOW_CONTROLS = bytes([*range(9), *range(11, 32)])
_MULTILINE = {(Note, "value"), (Entity, "summary"), (Source, "text")}


def remove_controls(record: Record) -> None:
    if _is_dirty(record):
        _clean(record, 0)


def _is_dirty(record: Record) -> bool:
    """Whether any text may need cleaning. Searching the encoded record is far quicker than walking it."""
    source = record.source if isinstance(record, Entity) else None
    text = source.text if source else ""
    try:
        if source:
            source.text = ""  # its line ends would make every record look dirty
        encoded, original = _ENCODER.encode(record), text.encode()
    except (UnicodeEncodeError, RecursionError):
        return True
    finally:
        if source:
            source.text = text
    if ord("\\") in encoded and _ESCAPED_CONTROL.search(encoded):
        return True
    if len(original.translate(None, _LOW_CONTROLS)) < len(original):
        return True
    return has_high_controls(encoded + original)


def has_high_controls(utf8: bytes) -> bool:
    """Whether there is anything to clean from DEL upwards."""
    # A byte is looked for several times faster as a number than as a string.
    return bool(
        0x7F in utf8
        or (0xC2 in utf8 and _HIGH_CONTROL.search(utf8))
        or (0xEF in utf8 and _NONCHARACTER.search(utf8))
    )


def _clean(struct: msgspec.Struct, depth: int) -> None:
    if depth > 2 * limits.MAX_NESTING + 4:
        raise BrokenRecord(limits.too_deep())
    for field in struct.__struct_fields__:
        if value := getattr(struct, field):
            setattr(struct, field, _cleaned(value, (type(struct), field) in _MULTILINE, depth))


def _cleaned(value: Any, multiline: bool, depth: int) -> Any:
    if isinstance(value, str):
        if value.isprintable():
            return value
        text = _CONTROL.sub("", _BREAK.sub("\n", value))
        return text if multiline else _BLANKS.sub(" ", text.strip("\t\n"))
    if isinstance(value, list):
        return [_cleaned(each, multiline, depth) for each in value]
    if isinstance(value, dict):
        return {_cleaned(name, False, depth): _cleaned(each, False, depth) for name, each in value.items()}
    if isinstance(value, msgspec.Struct):
        _clean(value, depth + 1)
    return value
