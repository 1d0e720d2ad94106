"""Tells character sets apart by how much like real text each makes the bytes look."""

from __future__ import annotations

import codecs
import re
from functools import cache

from indexer.readers.foreign_charsets import NAMES, foreign_charset

_SAMPLE_BYTES = 1 << 14
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_ASCII = re.compile(r"[\t\n\r -~]")
_HIGH_RUN = re.compile(rb"[\x80-\xff][\x40-\xff]*")
_WESTERN = re.compile(r"(?<![^\x00-\x7f])[\xa0-\u017f\u2013-\u2026\u20ac]{1,2}(?![^\x00-\x7f])")
# Voiced and small half-width kana stand only after certain others, which EUC-JP read as Shift_JIS ignores.
_HALF_WIDTH = re.compile(r"(?:[ｳｶ-ﾄﾊ-ﾎ]ﾞ|[ﾊ-ﾎ]ﾟ|[ｱ-ﾝ])[ｧ-ｮ]?[ｯｰ]?")
_UNDECODED = "\udcff"  # encodes to the byte FF, which is never valid UTF-8
_DECLARABLE = re.compile(r"iso8859-\d+|cp125\d|cp949|euc_kr|gb\w+|big5\w*|koi8-\w")


def is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def wide_charset(head: bytes) -> str:
    """UTF-16 or UTF-32 by its mark, UTF-16 also by the zero bytes of its ASCII; otherwise empty."""
    for mark, charset in _MARKS:
        if head.startswith(mark):
            return charset
    if b"\0" not in head:
        return ""
    count, charset = max(
        (len(_ASCII.findall(head.decode(charset, "ignore"))), charset)
        for charset in ("utf-16-le", "utf-16-be")
    )
    return charset if count > 1 and count * 40 > len(head) else ""


def guess_charset(data: bytes, known: str = "", declared: str = "") -> str:
    """The likeliest encoding of bytes that are not clean UTF-8.

    `known` is that of the text around them, and `declared` is what the file claims, rightly or not.
    """
    sample = b" ".join(_HIGH_RUN.findall(data))[:_SAMPLE_BYTES]
    scores = {charset: _score(sample, charset) for charset in ("utf-8", "cp932", "euc_jp")}
    western = _WESTERN.findall(sample.decode("cp1252", "replace"))
    high = len(sample) - len(sample.decode("ascii", "ignore"))
    claimed = _codec(declared)
    if _DECLARABLE.fullmatch(claimed):
        if not claimed.startswith(("iso", "cp125")) or max(scores.values()) < 0.8 * high + 4:
            return "cp1252" if claimed == "iso8859-1" else claimed
    elif known != "utf-8" and claimed != "utf-8":
        # One telling stretch decides for the rest of the file, which may have too little to go by.
        if foreign := foreign_charset(sample) or (known if known in NAMES else ""):
            return foreign
        scores["cp1252"] = 2 * sum(map(len, western)) - high - 0.5
    # A few stray bytes are damage, not a change of encoding.
    for charset, weight in ((known, 6), (claimed, 1)):
        if charset in scores:
            scores[charset] += weight
    return max(scores, key=scores.__getitem__)


def decode_errors(charset: str) -> str:
    """The name of the error handler that marks undecodable bytes."""
    return "tadoru-jis" if charset in ("euc_jp", "iso2022_jp_ext") else "tadoru-mark"


def _codec(name: str) -> str:
    try:
        codec = codecs.lookup(name).name
    except LookupError:
        return ""
    return "cp932" if codec == "shift_jis" else codec


def _score(sample: bytes, charset: str) -> float:
    """About one point for each byte that is part of an everyday character."""
    text = sample.decode(charset, decode_errors(charset))
    errors = text.count(_UNDECODED)
    if charset == "utf-8":  # so strict that any valid sequence is evidence
        return 1.2 * (len(text.encode(errors="ignore")) - len(text.encode("ascii", "ignore"))) - errors
    half_width = sum(map(len, _HALF_WIDTH.findall(text)))
    odd = len(re.findall(r"[\x80｡-ﾟ\ue000-\uf8ff]", text)) - half_width
    return 2 * sum(map(_everyday().__contains__, text)) + 0.9 * half_width - 2 * odd - 2 * errors


@cache
def _everyday() -> frozenset[str]:
    """Punctuation, kana and the first-level kanji of JIS X 0208."""
    rows = (1, 3, 4, 5, *range(16, 48))
    pairs = (bytes((0xA0 + row, 0xA0 + cell)) for row in rows for cell in range(1, 95))
    return frozenset(pair.decode("euc_jp", "ignore") for pair in pairs)


def _mark(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    # An unfinished character must not take the line end with it.
    newline = -1 if error.encoding.startswith("utf") else error.object.find(b"\n", error.start + 1, error.end)
    return _UNDECODED, error.end if newline < 0 else newline


def _windows_extension(error: UnicodeError) -> tuple[str, int]:
    """Windows writes ①, ㈱ and 髙 in rows of JIS X 0208 that Python's EUC-JP and JIS codecs leave empty."""
    assert isinstance(error, UnicodeDecodeError)
    pair = error.object[error.start : error.start + 2]
    base = 0xA0 if error.encoding == "euc_jp" else 0x20
    if len(pair) < 2 or not all(1 <= byte - base <= 94 for byte in pair):
        return _mark(error)
    row, cell = pair[0] - base, pair[1] - base
    lead = (row + 1) // 2 + (0x80 if row <= 62 else 0xC0)
    trail = cell + (0x9E if row % 2 == 0 else 0x3F if cell < 64 else 0x40)
    try:
        return bytes((lead, trail)).decode("cp932"), error.start + 2
    except UnicodeDecodeError:
        return _UNDECODED, error.start + 2


codecs.register_error("tadoru-mark", _mark)
codecs.register_error("tadoru-jis", _windows_extension)
