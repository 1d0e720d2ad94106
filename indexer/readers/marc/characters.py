"""From the bytes of an ISO 2709 record to text. The leader's word on the encoding is checked, not trusted."""

from __future__ import annotations

import re
import unicodedata

from indexer.readers.foreign_charsets import NAMES, foreign_charset
from indexer.readers.reading import BrokenRecord, Warn

_ESCAPE = 0x1B
_MARC8_ESCAPE = re.compile(rb"\x1b(?:\$,?1|[(,)\-][1-4BENQS]|[bgps])")
_EACC_RUN = re.compile(rb"(\x1b\$,?1)([^\x1b]+)")
_EACC_CHARACTER = re.compile(rb" |.{1,3}", re.DOTALL)
_EACC_SPACE = b"!# "
_CHARACTER_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{4,5});|\{u([0-9A-Fa-f]{4,5})\}")
# ESC g selects three Greek symbols, but some converters write it before all Greek text.
_GREEK_TEXT = re.compile(rb"\x1bg[a-c]*+[A-Zd-~]")
_DECOMPOSED = re.compile("(?<!\x1f)[^\x1e\x1f][\u0300-\u036f\u3099\u309a]+")
_NOT_MARC8 = re.compile(rb"[\x80-\xff]{6}")  # without escapes, such bytes are only accents and symbols
_KANA_WORD = re.compile("[ぁ-んァ-ヶ]{2}")
_JAPANESE_ENCODINGS = {"euc_jp": "EUC-JP", "cp932": "Shift_JIS"}


def decode_fields(data: bytes, coding_scheme: str, warn: Warn, text: str | None = None) -> list[str]:
    """The content of each field, given the record's data and leader/09, or its text if that is known."""
    text = text or _decode(data, coding_scheme == "a", warn)
    if has_references(data):
        text = with_references_read(text)
    if 0xCC in data or "\u3099" in text or "\u309a" in text or "\u00a0" in text:
        text = normalized(text)
    return text.split("\x1e")


def has_references(data: bytes) -> bool:
    """How MARC-8 writes a character that it lacks. Conversions often leave these behind."""
    return (ord("&") in data and b"&#x" in data) or (ord("{") in data and b"{u" in data)


def with_references_read(text: str) -> str:
    return _CHARACTER_REFERENCE.sub(_referenced, text)


def normalized(text: str) -> str:
    """Plain spaces, and ō as one character. NFC of the whole text would also replace old forms of kanji."""
    text = text.replace("\u00a0", " ")
    return _DECOMPOSED.sub(lambda letter: unicodedata.normalize("NFC", letter[0]), text)


def _decode(data: bytes, says_unicode: bool, warn: Warn) -> str:
    stated = "UTF-8" if says_unicode else "MARC-8"
    escaped = _ESCAPE in data and bool(_MARC8_ESCAPE.search(data))
    try:
        text = data.decode()
    except UnicodeDecodeError:
        pass
    else:
        if not (escaped and text.isascii()):
            if not says_unicode and not text.isascii():
                warn("the leader says MARC-8, but the record is in UTF-8 and was read as such")
            return text
    if not escaped:
        text = data.decode(errors="replace")
        bad = text.count("\ufffd")
        good = len(text) - len(text.encode("ascii", "ignore")) - bad
        if good > 2 * bad or (says_unicode and not re.search(rb"[\xe0-\xfe][A-Za-z]", data) and bad < 3):
            warn(f"the record has bytes that are not UTF-8, shown as \ufffd ({bad} in all)")
            return text
        if legacy := _in_legacy_encoding(data):
            name, text = legacy
            warn(f"the leader says {stated}, but the record is in {name} and was read as such")
            return text
        if _NOT_MARC8.search(data):
            raise BrokenRecord("the record's encoding cannot be told from its text; convert it to UTF-8")
    if says_unicode:
        warn("the leader says UTF-8, but the record is not; it was read as MARC-8")
    if _GREEK_TEXT.search(data):
        data = data.replace(b"\x1bg", b"\x1b(S")
    faults: list[str] = []
    text = "\x1e".join(_from_marc8(content, faults.append) for content in data.split(b"\x1e"))
    if faults:
        warn(faults[0] + (f", and likewise in {len(faults) - 1} more" if faults[1:] else ""))
    return text


def _in_legacy_encoding(data: bytes) -> tuple[str, str] | None:
    """The encoding's name, and the text. The foreign ones come first, since GBK has the kana of EUC-JP."""
    if (foreign := foreign_charset(data)) and (text := _decoded_or_empty(data, foreign)):
        return NAMES[foreign], text
    for encoding, name in _JAPANESE_ENCODINGS.items():
        if _KANA_WORD.search(text := _decoded_or_empty(data, encoding)):
            return name, text
    return None


def _decoded_or_empty(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return ""


def _from_marc8(content: bytes, warn: Warn) -> str:
    if content.isascii() and _ESCAPE not in content:
        return content.decode()
    head, *subfields = content.split(b"\x1f")
    converted = [part[:1].decode("latin-1") + _converted(part[1:], warn) for part in subfields]
    return "\x1f".join([_converted(head, warn), *converted])


def _converted(value: bytes, warn: Warn) -> str:
    from rmarc.marc8 import marc8_to_unicode  # only now: its tables are slow to import

    try:
        text = marc8_to_unicode(_EACC_RUN.sub(_with_spaces_escaped, value), hide_utf8_warnings=True)
    except ValueError:
        text = value.decode("ascii", "replace").replace("\x1b", "\ufffd")
        warn(f"a MARC-8 escape sequence is incomplete in {text[:60]!r}")
        return text
    # The converter's only sign of a character it does not know is a space in its place.
    if text.count(" ") > value.count(b" ") - value.count(_EACC_SPACE):
        warn(f"a MARC-8 character has no Unicode equivalent and became a space in {text[:60]!r}")
    return text


def _with_spaces_escaped(run: re.Match[bytes]) -> bytes:
    """A one-byte space is allowed among three-byte characters, but would put the converter out of step."""
    characters = _EACC_CHARACTER.findall(run[2])
    return run[1] + b"".join(b"\x1b(B " + run[1] if each == b" " else each for each in characters)


def _referenced(reference: re.Match[str]) -> str:
    point = int(reference[1] or reference[2], 16)
    return reference[0] if point < 0x20 or 0xD800 <= point <= 0xDFFF else chr(point)
