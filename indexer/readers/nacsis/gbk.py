"""NACSIS-CAT also serves its records in GBK, where even Japanese ones keep their katakana readings."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from itertools import chain
from typing import IO, cast

from indexer.readers.charsets import is_utf8
from indexer.readers.encodings import CHUNK_BYTES, utf8_chunks
from indexer.readers.reading import Warn

_CHINESE = re.compile(rb"^Encoding: ?GB", re.MULTILINE | re.IGNORECASE)
_READING = re.compile("[ァ-ヶ]{3,}")


def chunks_of(stream: IO[bytes], warn: Warn) -> Iterator[bytes]:
    """As `utf8_chunks`."""
    first = stream.read(CHUNK_BYTES)
    if not _is_gbk(first[: first.rfind(b"\n") + 1]):
        return utf8_chunks(cast("IO[bytes]", _Rewound(first, stream)), warn)
    chunks = chain([first], iter(lambda: stream.read(CHUNK_BYTES), b""))
    decoded = codecs.iterdecode(chunks, "gb18030", "surrogateescape")
    return (text.replace("\r", "").encode(errors="surrogateescape") for text in decoded)


def _is_gbk(head: bytes) -> bool:
    """By the CATP header, or by readings that are katakana in GBK among many lines that are not EUC-JP."""
    if is_utf8(head):
        return False
    if _CHINESE.search(head, 0, 2048):
        return True
    text = head.decode("gb18030", "replace")
    if "\ufffd" in text or len(_READING.findall(text)) < 2:
        return False
    lines = [line for line in head.decode("euc_jis_2004", "replace").split("\n") if not line.isascii()]
    return sum("\ufffd" in line for line in lines) > max(2, len(lines) // 10)


class _Rewound:
    """A stream whose first chunk, already read, is given again."""

    def __init__(self, first: bytes, stream: IO[bytes]) -> None:
        self._first, self._stream = first, stream

    def read(self, size: int) -> bytes:
        first, self._first = self._first, b""
        return first or self._stream.read(size)
