"""Opens .zip and .gz files, known by their content, within the limits on nesting and expansion."""

from __future__ import annotations

import gzip
import io
import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any, NamedTuple

from indexer.readers import limits
from indexer.readers.folders import is_litter
from indexer.readers.reading import HEAD_BYTES, Problem, UnreadableFile

_GZIP = b"\x1f\x8b\x08"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_DOCUMENT_MEMBERS = frozenset({"[Content_Types].xml", "mimetype"})  # .xlsx, .ods


class Member(NamedTuple):
    """A file that is not an archive, at its start. It is open until the next one is asked for."""

    name: str
    head: bytes
    stream: IO[bytes]
    named: bool


class Allowance:
    """How many bytes one file on disk may still unpack to, at all levels together."""

    def __init__(self, size: int) -> None:
        self.left = max(limits.EXPANSION_ALLOWANCE, size * limits.MAX_EXPANSION)

    def require(self, size: int) -> None:
        if size > self.left:
            self.left = -1
            raise UnreadableFile(
                f"the archive unpacks to more than {limits.MAX_EXPANSION} times its size (MAX_EXPANSION)"
            )


class _Unpacked(io.RawIOBase):
    """A stream whose head can be looked at first, and which ends quietly at damage.

    Raising there would lose the good records still in a buffer, so the cause waits in `failure`.
    """

    def __init__(self, source: Any, allowance: Allowance | None) -> None:
        self._source = source
        self._allowance = allowance
        self._position = 0
        self.failure = ""
        self.head = b""
        while len(self.head) < HEAD_BYTES and (data := self._take(HEAD_BYTES - len(self.head))):
            self.head += data

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self.head[self._position : self._position + len(buffer)] or self._take(len(buffer))
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)

    def tell(self) -> int:
        return self._position

    def _take(self, size: int) -> bytes:
        if self.failure:
            return b""
        try:
            data: bytes = self._source.read1(size)
            if self._allowance:
                self._allowance.require(len(data))
                self._allowance.left -= len(data)
        except UnreadableFile as error:
            self.failure = str(error)
        except Exception as error:  # each compression method has its own kinds
            self.failure = _damaged(error)
        else:
            return data
        return b""


def members(file: IO[bytes], name: str, named: bool, allowance: Allowance) -> Iterator[Member | Problem]:
    """The file itself, or everything in it if it is an archive."""
    if file.seekable():
        head = file.read(HEAD_BYTES)
        file.seek(0)
        return _open(Member(name, head, file, named), allowance, 0)
    return _unpack(_Unpacked(file, None), name, named, allowance, 0)


def _open(member: Member, allowance: Allowance, depth: int) -> Iterator[Member | Problem]:
    name, head, stream, named = member
    if head.startswith((_GZIP, *_ZIP)) and depth >= limits.MAX_ARCHIVE_DEPTH:
        yield _refusal(name, f"archives nest more than {limits.MAX_ARCHIVE_DEPTH} deep (MAX_ARCHIVE_DEPTH)")
    elif head.startswith(_GZIP):
        with gzip.GzipFile(fileobj=stream, mode="rb") as source:
            yield from _unpack(_Unpacked(source, allowance), name, named, allowance, depth + 1)
    elif head.startswith((*_ZIP, _OLD_EXCEL)) and not stream.seekable():
        with tempfile.TemporaryFile() as copy:
            shutil.copyfileobj(stream, copy)
            copy.seek(0)
            yield from _open(member._replace(stream=copy), allowance, depth)
    elif head.startswith(_ZIP):
        yield from _open_zip(member, allowance, depth)
    else:
        yield member


def _unpack(
    source: _Unpacked, name: str, named: bool, allowance: Allowance, depth: int
) -> Iterator[Member | Problem]:
    if source.head or not source.failure:
        yield from _open(Member(name, source.head, io.BufferedReader(source), named), allowance, depth)
    if source.failure:
        yield _refusal(name, source.failure)


def _open_zip(member: Member, allowance: Allowance, depth: int) -> Iterator[Member | Problem]:
    try:
        archive = zipfile.ZipFile(member.stream)
        allowance.require(sum(entry.file_size for entry in archive.infolist()))
    except Exception as error:
        yield _refusal(member.name, str(error) if isinstance(error, UnreadableFile) else _damaged(error))
        return
    if _DOCUMENT_MEMBERS.intersection(archive.namelist()):
        member.stream.seek(0)
        yield member
        return
    entries = [(_entry_name(entry), entry) for entry in archive.infolist()]
    entries = [
        pair for pair in entries if pair[0][-1:] != "/" and not any(map(is_litter, pair[0].split("/")))
    ]
    if not entries:
        yield _refusal(member.name, "the archive has no files")
    for inner, entry in sorted(entries, key=lambda pair: pair[0]):
        name = f"{member.name}/{inner}"
        if entry.flag_bits & 1:
            yield _refusal(name, "the file is protected by a password; unpack it first")
            continue
        try:
            source = archive.open(entry)
        except Exception as error:
            yield _refusal(name, _damaged(error))
            continue
        with source:
            yield from _unpack(_Unpacked(source, allowance), name, False, allowance, depth + 1)
        if allowance.left < 0:
            return


def _entry_name(entry: zipfile.ZipInfo) -> str:
    """Japanese Windows writes names in Shift_JIS, and macOS in UTF-8, without saying so."""
    name = entry.filename
    if not entry.flag_bits & 0x800:
        for charset in ("utf-8", "cp932"):
            with suppress(UnicodeError):
                name = name.encode("cp437").decode(charset)
                break
    return name.replace("\\", "/")


def _damaged(error: Exception) -> str:
    if isinstance(error, NotImplementedError):
        return f"the archive cannot be opened here ({error}); unpack it first"
    return f"the archive is damaged or cut short ({error or type(error).__name__})"


def _refusal(name: str, cause: str) -> Problem:
    return Problem(name, "", cause, set_aside=True)
