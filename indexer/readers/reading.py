"""What every reader takes and gives."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import IO, Any, Generic, NamedTuple, TypeVar

from msgspec import Struct

from catalog.model import Record

HEAD_BYTES = 1 << 16  # how much of a file `Format.recognizes` is shown

Raw = TypeVar("Raw")
Warn = Callable[[str], None]


class BrokenRecord(Exception):
    """One record cannot be read. It is set aside, and the others load."""


class CutShort(BrokenRecord):
    """The file ends in the middle of this record, so others may be missing after it."""


class UnreadableFile(Exception):
    """A file, or the rest of it, cannot be read."""


class EndsInRecord(UnreadableFile):
    """The file ends within the last piece that was cut, which will itself be reported."""


class Problem(Struct, frozen=True):
    """A record that was set aside, or a warning about one that loaded."""

    file: str
    position: str  # "record 2 (byte 1288)", "line 7"; empty for the file as a whole
    cause: str
    set_aside: bool
    record: str = ""  # its ID, where known
    raw: bytes = b""  # what was set aside, so that nothing is lost
    cut_short: bool = False  # the file could be read no further, so records may be missing

    def __str__(self) -> str:
        return ": ".join(filter(None, (self.file, self.position, self.record, self.cause)))


class Piece(NamedTuple):
    """One record's worth of a file, cut out but not yet understood. It can be sent to another process."""

    position: str
    raw: Any


class Format(Struct, Generic[Raw], frozen=True):
    """A reader, in two halves: cutting a file is sequential and cheap; mapping its pieces is parallel."""

    name: str
    recognizes: Callable[[bytes], bool]  # from the file's first bytes
    cut: Callable[[IO[bytes], str, Warn], Iterator[Piece]]  # given the stream and the file's name
    map: Callable[[Raw, Warn], list[Record]]  # raises BrokenRecord
    # Whether a piece that maps with no warning is sure to give no control characters. It spares the search.
    is_clean: Callable[[Raw], bool] | None = None
    has_lines: bool = False  # so that a file which ends within a line may have been cut off
