"""Whether the files of one generation are as they were written.

Tantivy ends each segment file with a checksum, but does not read it when it searches: a damaged file gives
wrong answers, a panic or a crash. A segment file never changes, so its checksum holds for as long as its
size and times do. The writer notes those in `checked.json`, which spares loads and portals the reading.
"""

import os
import struct
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import msgspec

_CHECKED = "checked.json"
_META = "meta.json"
_MANAGED = ".managed.json"
_SEGMENT_PARTS = ("idx", "pos", "term", "store", "fast", "fieldnorm")
_FOOTER_END = struct.Struct("<II")  # the length of the footer's JSON, and a constant
_FOOTER_CONSTANT = 1337
_LONGEST_FOOTER = 50_000
_CHUNK_BYTES = 1 << 20

_Stamp = tuple[int, int, int]  # size, mtime and ctime; a copy can restore the mtime, but not the ctime


class _Deletes(msgspec.Struct):
    opstamp: int


class _Segment(msgspec.Struct):
    segment_id: str
    deletes: _Deletes | None = None


class _Meta(msgspec.Struct):
    segments: list[_Segment]


class _Footer(msgspec.Struct):
    crc: int


class _Checked(msgspec.Struct):
    files: dict[str, _Stamp] = {}
    meta_checksum: int | None = None  # meta.json has none of its own; None while a writer may change it


class Integrity:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._read: tuple[bytes | None, dict[tuple[str, _Stamp], bool]] = (None, {})

    def fault(self, thorough: bool = False) -> str:
        """What is wrong, or "". Unless `thorough`, only files that changed since they were checked are read.

        Raises OSError for a file that is there but cannot be read.
        """
        while True:
            lists = self._content(_CHECKED), self._content(_META)
            fault = self._fault(*lists, thorough)
            # Otherwise a writer has committed meanwhile, and removed the files that it merged.
            if not fault or lists == (self._content(_CHECKED), self._content(_META)):
                break
        if fault and thorough:
            with suppress(OSError):  # so that portals and the next load read the files too
                (self.folder / _CHECKED).unlink()
        return fault

    def before_writing(self) -> None:
        """For an index in which `fault` has just found none."""
        checked = _decoded(self._content(_CHECKED)).files
        self._note(_Checked(checked | {name: stamp for (name, stamp), good in self._read[1].items() if good}))

    def after_writing(self) -> None:
        """New files are taken as whole. Older ones keep their stamps, so that a change in one still shows."""
        older, meta = _decoded(self._content(_CHECKED)).files, (self.folder / _META).read_bytes()
        files = {name: older.get(name) or self._stamp(name) for name in _segment_files(meta)}
        self._note(_Checked(files, zlib.crc32(meta)))

    def _fault(self, noted: bytes | None, meta: bytes | None, thorough: bool) -> str:
        if meta is None:
            return f"{_META} is missing"
        checked = _decoded(noted)
        try:
            names = list(_segment_files(meta))
        except (msgspec.DecodeError, UnicodeDecodeError):
            return f"{_META} cannot be understood"
        if checked.meta_checksum not in (None, zlib.crc32(meta)):
            return f"{_META} is not as it was written"
        if not _is_list_of_names(self._content(_MANAGED)):
            return f"{_MANAGED} cannot be understood"
        if thorough or self._read[0] != noted:
            self._read = (noted, {})
        read = self._read[1]
        for name in names:
            try:
                stamp = self._stamp(name)
                if not thorough and checked.files.get(name) == stamp:
                    continue
                if (name, stamp) not in read:
                    read[name, stamp] = _matches_its_checksum(self.folder / name)
            except FileNotFoundError:
                return f"{name} is missing"
            if not read[name, stamp]:
                return f"{name} is not as it was written"
        return ""

    def _stamp(self, name: str) -> _Stamp:
        found = os.stat(f"{self.folder}/{name}")
        return found.st_size, found.st_mtime_ns, found.st_ctime_ns

    def _content(self, name: str) -> bytes | None:
        try:
            with open(f"{self.folder}/{name}", "rb", buffering=0) as file:
                return file.read()
        except (FileNotFoundError, NotADirectoryError):
            return None

    def _note(self, checked: _Checked) -> None:
        draft = (self.folder / _CHECKED).with_suffix(".new")
        with draft.open("wb") as file:
            file.write(msgspec.json.encode(checked))
            file.flush()
            os.fsync(file.fileno())
        draft.replace(self.folder / _CHECKED)


def _decoded(noted: bytes | None) -> _Checked:
    try:
        return msgspec.json.decode(noted or b"{}", type=_Checked)
    except (msgspec.DecodeError, UnicodeDecodeError):
        return _Checked()


def _is_list_of_names(managed: bytes | None) -> bool:
    """Tantivy does without this file, but does not open an index in which it is garbled."""
    try:
        msgspec.json.decode(b"[]" if managed is None else managed, type=list[str])
    except (msgspec.DecodeError, UnicodeDecodeError):
        return False
    return True


def _segment_files(meta: bytes) -> Iterator[str]:
    for segment in msgspec.json.decode(meta, type=_Meta).segments:
        stem = segment.segment_id.replace("-", "")
        yield from (f"{stem}.{part}" for part in _SEGMENT_PARTS)
        if segment.deletes:
            yield f"{stem}.{segment.deletes.opstamp}.del"


def _matches_its_checksum(path: Path) -> bool:
    with path.open("rb") as file:
        size = os.fstat(file.fileno()).st_size
        file.seek(max(0, size - _LONGEST_FOOTER))
        tail = file.read()
        if len(tail) < _FOOTER_END.size:
            return False
        length, constant = _FOOTER_END.unpack(tail[-_FOOTER_END.size :])
        length += _FOOTER_END.size
        if constant != _FOOTER_CONSTANT or length > len(tail):
            return False
        try:
            stated = msgspec.json.decode(tail[-length : -_FOOTER_END.size], type=_Footer).crc
        except (msgspec.DecodeError, UnicodeDecodeError):
            return False
        file.seek(0)
        checksum, left = 0, size - length
        while chunk := file.read(min(left, _CHUNK_BYTES)):
            checksum, left = zlib.crc32(chunk, checksum), left - len(chunk)
    return checksum == stated
