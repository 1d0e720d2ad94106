"""Finds a text file's encoding from its bytes, and streams it as UTF-8 with LF line ends.

Bytes that cannot be decoded stay invalid in that stream, so whoever cuts it into records can tell
which record they spoil.
"""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from io import BytesIO
from itertools import chain
from typing import IO

from indexer.readers import foreign_charsets, limits
from indexer.readers.charsets import decode_errors, guess_charset, is_utf8, wide_charset
from indexer.readers.reading import UnreadableFile, Warn

CHUNK_BYTES = 1 << 18
UNDECODABLE = "some bytes are not text in the file's encoding"

_UNEXPECTED = foreign_charsets.NAMES | {"cp1252": "Windows-1252"}
_JIS_ESCAPE = re.compile(rb"\x1b(?:\$[@B]|\(I|\$\(D)")
_JAPANESE_UTF8 = re.compile(rb"[\xe3-\xe9][\x80-\xbf]{2}[\xe3-\xe9][\x80-\xbf]{2}")
_DECLARATION = re.compile(rb"<\?xml[^>]{0,80}?encoding\s*=\s*[\"']([\w.:-]{1,40})")
_NEVER_A_TRAIL_BYTE = re.compile(rb"(?s:.*)[\x00-\x3f]")


def utf8_chunks(stream: IO[bytes], warn: Warn) -> Iterator[bytes]:
    """The stream as UTF-8 without a byte-order mark, in chunks that may end anywhere in a line."""
    first = stream.read(CHUNK_BYTES)
    chunks = chain([first], iter(lambda: stream.read(CHUNK_BYTES), b""))
    wide = wide_charset(first[:4096])
    after_return = False
    for chunk in _decoded(chunks, wide) if wide else _from_narrow(chunks, warn):
        if not chunk:
            continue
        if after_return:
            chunk = chunk.removeprefix(b"\n")
        after_return = chunk.endswith(b"\r")
        if b"\r" in chunk:
            chunk = chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if b"\xef" in chunk:  # files joined end to end have a mark at every joint
            chunk = chunk.replace(codecs.BOM_UTF8, b"")
        yield chunk


def byte_lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Lines without their ends. One past MAX_RECORD_BYTES is cut short just past that limit."""
    parts: list[bytes] = []
    size = 0
    for chunk in chunks:
        lines = chunk.split(b"\n")
        if size <= limits.MAX_RECORD_BYTES:
            parts.append(lines[0])
            size += len(lines[0])
        if len(lines) > 1:
            yield b"".join(parts)
            yield from lines[1:-1]
            parts, size = [lines[-1]], len(lines[-1])
    if size:
        yield b"".join(parts)


def text_lines(stream: IO[bytes], warn: Warn) -> Iterator[str]:
    """Lines ending in LF, as `csv.reader` takes them."""
    for number, line in enumerate(byte_lines(utf8_chunks(stream, warn)), 1):
        if len(line) > limits.MAX_RECORD_BYTES:
            raise UnreadableFile(f"line {number}: {limits.too_large()}")
        yield piece_text(line, warn, f"line {number}: ") + "\n"


def piece_text(utf8: bytes, warn: Warn, place: str = "") -> str:
    """A stretch of what `utf8_chunks` gave. Undecodable bytes become U+FFFD, with a warning."""
    try:
        return utf8.decode()
    except UnicodeDecodeError:
        warn(f"{place}{UNDECODABLE}; they are shown as \ufffd")
        return utf8.decode(errors="replace")


@lru_cache(maxsize=1)  # every format asks about the same head
def head_text(head: bytes) -> str:
    """A file's first bytes as text, for a format's `recognizes`."""
    return b"".join(utf8_chunks(BytesIO(head), lambda _: None)).decode(errors="replace")


def _decoded(chunks: Iterable[bytes], charset: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(charset)(decode_errors(charset))
    for chunk in chain(chunks, [b""]):
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeError:  # ISO-2022-JP gives up on an overlong escape sequence at a chunk's end
            decoder.reset()
            text = chunk.decode(charset, decode_errors(charset))
        yield text.encode(errors="surrogateescape")


def _from_narrow(chunks: Iterable[bytes], warn: Warn) -> Iterator[bytes]:
    """Judges each block afresh: the first telling byte may come late, and joined files may differ."""
    charset = declared = ""
    blocks = _blocks(chunks)
    for block in blocks:
        if b"?" in block and (declaration := _DECLARATION.search(block)):
            declared = declaration[1].decode()
        if not charset and b"\x1b" in block and _is_jis(block):
            yield from _decoded(chain([block], blocks), "iso2022_jp_ext")
            return
        if block.isascii():
            yield block
            continue
        # A kanji or two of EUC-JP can be valid UTF-8 by chance.
        if is_utf8(block) and (charset != "euc_jp" or _JAPANESE_UTF8.search(block)):
            charset = "utf-8"
            yield block
            continue
        lines = block.splitlines(keepends=True)
        doubtful = b"".join(line for line in lines if not is_utf8(line)) or block
        known = charset or (
            "utf-8" if _JAPANESE_UTF8.search(block) and len(doubtful) < len(block) / 2 else ""
        )
        charset = guess_charset(doubtful, known, declared)
        if charset in _UNEXPECTED and not declared and known != charset:
            warn(f"the text is not UTF-8 or a Japanese encoding; it is read as {_UNEXPECTED[charset]}")
        yield block if charset == "utf-8" else b"".join(_recoded(line, charset) for line in lines)


def _is_jis(block: bytes) -> bool:
    if not _JIS_ESCAPE.search(block):
        return False
    return len(_JIS_ESCAPE.findall(block)) > len(block) - len(block.decode("ascii", "ignore"))


def _recoded(line: bytes, charset: str) -> bytes:
    if line.isascii() or (_JAPANESE_UTF8.search(line) and is_utf8(line)):
        return line
    return line.decode(charset, decode_errors(charset)).encode(errors="surrogateescape")


def _blocks(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """The same bytes, cut only between characters, and at a line end where there is one."""
    rest = b""
    for chunk in chunks:
        end = chunk.rfind(b"\n") + 1
        if not end and (found := _NEVER_A_TRAIL_BYTE.match(chunk)):
            end = found.end()
        if not end and len(rest) > limits.MAX_RECORD_BYTES:
            end = len(chunk)
        if end and (len(chunk) == CHUNK_BYTES or rest):
            yield rest + chunk[:end]
            rest = chunk[end:]
        else:  # also a short file, which is judged whole
            rest += chunk
    if rest:
        yield rest
