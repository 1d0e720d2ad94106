"""The way in: paths are cut into batches in one process, and batches are mapped to records in many."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import IO, Any

import msgspec

from catalog.model import Record
from indexer.readers import formats, limits
from indexer.readers.archives import Allowance, Member, members
from indexer.readers.encodings import head_text
from indexer.readers.finishing import finish
from indexer.readers.folders import Found, describe, display_name, find_files, is_accompanying
from indexer.readers.native import NATIVE
from indexer.readers.reading import (
    HEAD_BYTES,
    BrokenRecord,
    CutShort,
    EndsInRecord,
    Piece,
    Problem,
    UnreadableFile,
)

BATCH_PIECES = 500
BATCH_BYTES = limits.MEGABYTE
_CAUSE_LENGTH = 500  # causes quote the input, which may be huge
_NATIVE_ID = re.compile(rb'\s*\{\s*"id"\s*:\s*"([^"\\\s]{1,200})"')
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


class Batch(msgspec.Struct):
    """Pieces of one file, and the problems met while cutting them. It can be sent to another process."""

    file: str
    number: int = 0  # of the file in this load, from 1; each file in an archive has its own
    progress: float = 0.0  # of the whole load, from 0 to 1, once this batch is done
    format: str = ""
    pieces: list[Piece] = []
    problems: list[Problem] = []
    is_unended: bool = False  # the file stops within the last piece, or within its last line


def read(paths: Sequence[Path]) -> Iterator[Record | Problem]:
    """Every record and problem in the given files, folders and archives, in this process."""
    for batch in cut_files(paths):
        records, problems = map_batch(batch)
        yield from records
        yield from problems


def cut_files(paths: Sequence[Path]) -> Iterator[Batch]:
    """Batches in file order. Every file gives at least one, and a bad file never stops the others."""
    found = list(find_files(paths))
    total = sum(file.size for file in found if isinstance(file, Found))
    done = number = 0
    progress = 0.0
    for file in found:
        for member, read_so_far in _members(file):
            number += 1
            batches = [_unread(member)] if isinstance(member, Problem) else _cut(member)
            for batch in batches:
                progress = max(progress, min(1.0, (done + read_so_far()) / total) if total else 1.0)
                batch.number, batch.progress = number, progress
                yield batch
        done += file.size if isinstance(file, Found) else 0


def map_batch(batch: Batch) -> tuple[list[Record], list[Problem]]:
    """A batch's finished records, and its problems."""
    problems = list(batch.problems)
    return [record for _, record in map_pieces(batch, problems)], problems


def map_pieces(batch: Batch, problems: list[Problem]) -> Iterator[tuple[Piece, Record]]:
    """Each finished record after its piece. A piece that fails is set aside alone, among the `problems`."""
    if not batch.pieces:
        return
    reader = formats.named(batch.format)
    native = reader is NATIVE
    warnings: list[str] = []
    for piece in batch.pieces:
        position, raw = piece
        is_unended = batch.is_unended and piece is batch.pieces[-1]
        mapped: list[Record] = []
        try:
            if isinstance(raw, bytes) and len(raw) > limits.MAX_RECORD_BYTES:
                raise BrokenRecord(limits.too_large())
            mapped = reader.map(raw, warnings.append)
            clean = reader.is_clean is not None and not warnings and reader.is_clean(raw)
            for record in mapped:
                finish(record, native, clean)
        except Exception as error:  # a fault in a reader must not end the load either
            kept = as_bytes(raw)
            found = _NATIVE_ID.match(kept) if native else None
            name = mapped[0].id if mapped else found[1].decode(errors="replace") if found else ""
            cut = isinstance(error, CutShort) or is_unended
            problems.append(Problem(batch.file, position, _cause(error), True, _printable(name), kept, cut))
        else:
            for record in mapped:
                yield piece, record
            for warning in dict.fromkeys(warnings):
                name = mapped[0].id if mapped else ""
                problems.append(Problem(batch.file, position, _printable(warning), False, name))
        warnings.clear()


def _members(file: Found | Problem) -> Iterator[tuple[Member | Problem, Callable[[], int]]]:
    """What a file on disk holds, with a way to ask how much of that file has been read."""
    if isinstance(file, Problem):
        yield file, int
        return
    name = display_name(file.path)
    try:
        with file.path.open("rb") as stream:
            # A pipe has no size to measure expansion against; allow it that of a large file.
            size = file.size if stream.seekable() else 100 * limits.MEGABYTE
            for member in members(stream, name, file.named, Allowance(size)):
                yield member, stream.tell if stream.seekable() else int
    except OSError as error:
        yield Problem(name, "", describe(error), set_aside=True), int


def _cut(member: Member) -> Iterator[Batch]:
    name = _printable(member.name)
    batch = Batch(name)

    def warn(cause: str) -> None:
        batch.problems.append(Problem(name, "", _printable(cause), set_aside=False))

    size = count = 0
    try:
        if len(member.head) < HEAD_BYTES and not head_text(member.head).strip():
            raise UnreadableFile("the file is empty")
        reader = formats.recognize(member.head)
        batch.format = reader.name
        for piece in reader.cut(member.stream, name, warn):
            length = len(piece.raw) if isinstance(piece.raw, bytes | str) else len(as_bytes(piece.raw))
            if len(batch.pieces) >= BATCH_PIECES or (batch.pieces and size + length > BATCH_BYTES):
                yield batch
                batch, size = Batch(name, format=reader.name), 0
            batch.pieces.append(piece)
            size += length
            count += 1
        if not count and not batch.problems:
            warn("the file has no records")
        batch.is_unended = reader.has_lines and _ends_within_a_line(member.stream)
    except EndsInRecord:
        batch.is_unended = True
    except Exception as error:
        if not batch.format and not member.named and is_accompanying(name):
            warn("passed over: not a catalogue file")
        else:
            batch.problems.append(Problem(name, "", _cause(error), set_aside=True, cut_short=True))
    yield batch


def _ends_within_a_line(stream: IO[bytes]) -> bool:
    """An archive has its own way to show that it was cut off."""
    if stream.closed or not stream.seekable():
        return False
    stream.seek(max(0, stream.seek(0, os.SEEK_END) - 8))
    return not stream.read().rstrip(b"\0\x1a \t").endswith((b"\n", b"\r"))


def _unread(problem: Problem) -> Batch:
    return Batch(problem.file, problems=[msgspec.structs.replace(problem, cut_short=problem.set_aside)])


def _cause(error: Exception) -> str:
    if isinstance(error, BrokenRecord | UnreadableFile):
        return _printable(str(error))
    if isinstance(error, OSError):
        return _printable(describe(error))
    return _printable(f"unexpected {type(error).__name__} in the reader: {error}")


def _printable(text: str) -> str:
    """Text from a file, fit for a terminal and for the store."""
    return _UNPRINTABLE.sub("\ufffd", text if len(text) <= _CAUSE_LENGTH else text[:_CAUSE_LENGTH] + "…")


def as_bytes(raw: Any) -> bytes:
    if isinstance(raw, bytes):
        return raw
    if isinstance(raw, str):
        return raw.encode(errors="backslashreplace")
    try:
        return msgspec.json.encode(raw)
    except (TypeError, ValueError):
        return repr(raw).encode(errors="backslashreplace")
