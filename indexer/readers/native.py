"""The native format: the records of catalog.model as JSON Lines."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import chain
from typing import IO, Any, get_args

import msgspec

from catalog.model import CopyStatus, Correction, Deletion, Entity, EntityType, Record, Redirect, Value
from indexer.readers import limits
from indexer.readers.charsets import is_utf8
from indexer.readers.encodings import UNDECODABLE, byte_lines, head_text, utf8_chunks
from indexer.readers.reading import BrokenRecord, Format, Piece, UnreadableFile, Warn
from indexer.readers.window import Window

_ENCODER = msgspec.json.Encoder()
_DECODER = msgspec.json.Decoder(Entity)
_OTHER_SHAPES: dict[str, type[Record]] = {
    "deletion": Deletion,
    "correction": Correction,
    "status": CopyStatus,
    "redirect": Redirect,
}
_FIELDS = sorted({field for struct in Value.__subclasses__() for field in struct.__struct_fields__})
_OPENING = re.compile(r'\s*+(?:\[\s*+)?\{\s*+"|\s*+\[\s*+\]\s*+$')
_RECORD_LINE = re.compile(r'^\{ ?"(?:id|type)" ?:', re.MULTILINE)
# An array, or a first object that goes on to a line of its own fields.
_SPREAD = re.compile(rb'\s*+(?:\[\s*+[{\]]|\{[^\n]*+\n\s*+["}]|\{[^\n]*+\n[ \t]++\{?"[^\n]*+(?<!\})\n)')
_BETWEEN = re.compile(rb"[^\s,\[]")
_STRUCTURE = re.compile(rb'[{}"]')
_IN_STRING = re.compile(rb'\\.|["\n]')
_LINE_END = re.compile(rb"[{\n]")


def encode_line(record: Record) -> bytes:
    """A record as one line of the native format, with its line end."""
    return _ENCODER.encode(record) + b"\n"


def _recognizes(head: bytes) -> bool:
    text = head_text(head)
    return bool(_OPENING.match(text) or _RECORD_LINE.search(text))


def _cut(stream: IO[bytes], name: str, warn: Warn) -> Iterator[Piece]:
    rest = utf8_chunks(stream, warn)
    first = next(rest, b"")
    chunks = chain([first], rest)
    if _SPREAD.match(first):
        yield from _objects(Window(chunks))
        return
    for number, line in enumerate(byte_lines(chunks), 1):
        if line.startswith(b"{") or line.decode(errors="replace").strip("\x1a\u3000 \t\f"):
            yield Piece(f"line {number}", line)


def _objects(window: Window) -> Iterator[Piece]:
    """The objects of an array, or of pretty-printed JSON."""
    at = number = 0
    in_array = None
    while found := window.skip_to(_BETWEEN, at):
        start = found.start()
        if in_array is None:
            in_array = b"[" in window.data[:start]
        if found[0] in (b"]", b"\x1a"):
            at, in_array = start + 1, False
            continue
        if found[0] == b"{":
            at = _object_end(window, start)
        else:
            found = window.search(_LINE_END, start, start)
            at = found.start() if found else len(window.data)
        number += 1
        yield Piece(f"record {number} (line {window.line(start)})", bytes(window.data[start:at]))
    if in_array:
        raise UnreadableFile("the file ends before the array's ], so it may have been cut short")


def _object_end(window: Window, start: int) -> int:
    """Where the braces balance, or where the next object opens at the same indentation."""
    data = window.data
    margin = b"\n" + bytes(data[max(0, start - 16) : start]).rpartition(b"\n")[2]
    depth, at = 0, start
    while found := window.search(_STRUCTURE, at, start):
        at = found.end()
        if found[0] == b'"':
            while (found := window.search(_IN_STRING, at, start)) and len(found[0]) == 2:
                at = found.end()
            at = found.end() if found else len(data)
        elif found[0] == b"}":
            depth -= 1
            if not depth:
                return at
        elif depth and margin.isspace() and data.endswith(margin, 0, at - 1) and _is_indented(data, start):
            return at - 1
        else:
            depth += 1
    return len(data)


def _is_indented(data: bytearray, start: int) -> bool:
    """Whether the margin tells anything: JSON printed with no indentation has every brace on it."""
    return not data.startswith(b'{\n"', start)


def _map(raw: bytes, warn: Warn) -> list[Record]:
    try:
        return [_DECODER.decode(raw)]
    except (ValueError, msgspec.DecodeError, RecursionError):
        return [_decode_slowly(raw)]


def _decode_slowly(raw: bytes) -> Record:
    """What is no entity, items that leave out their ID, and whatever needs its fault named."""
    if not is_utf8(raw):
        raise BrokenRecord(f"{UNDECODABLE}; save the file as UTF-8")
    try:
        value = json.loads(raw.decode().strip(), strict=False)
        if not isinstance(value, dict):
            raise BrokenRecord("a record must be a JSON object, in { }")
        kind = value.get("type")
        shape = _OTHER_SHAPES.get(kind) if isinstance(kind, str) else None
        if shape is None:
            _default_items(value)
        return msgspec.convert(value, shape or Entity)
    except json.JSONDecodeError as error:
        line = f"line {error.lineno} of the record, " if error.lineno > 1 else ""
        raise BrokenRecord(
            f"not valid JSON: {error.msg.removesuffix(' at')} at {line}column {error.colno}"
        ) from None
    except RecursionError:
        raise BrokenRecord(limits.too_deep()) from None
    except (msgspec.ValidationError, ValueError) as error:
        raise BrokenRecord(_explained(str(error))) from None


def _default_items(entity: dict[str, Any]) -> None:
    items = entity.get("items")
    for item in items if isinstance(items, list) else ():
        if isinstance(item, dict):
            item.setdefault("id", "")
            item.setdefault("type", "item")
            _default_items(item)


def _explained(message: str) -> str:
    cause, _, path = message.partition(" - at `$")
    if unknown := re.search(r"unknown field `(.{1,40})`", cause):
        close = get_close_matches(unknown[1].lower(), set(_FIELDS) - {unknown[1]}, 1, 0.75)
        cause += f"; did you mean `{close[0]}`?" if close else ""
    elif "enum" in cause and path.endswith(".type`"):
        cause += "; the types are " + ", ".join(get_args(EntityType))
    return f"field `{path.lstrip('.')}: {cause}" if path else cause


NATIVE = Format("Tadoru JSON Lines", _recognizes, _cut, _map, has_lines=True)
