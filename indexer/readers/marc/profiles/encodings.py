"""Character sets of the formats that are not MARC 21, whose leader says nothing of the encoding."""

from __future__ import annotations

import re
import unicodedata

from indexer.readers.marc.fields import MarcRecord, assemble
from indexer.readers.marc.profiles.loading import marc_profiles
from indexer.readers.marc.profiles.schema import ISO_5426
from indexer.readers.reading import Warn


def _run(first: int, characters: str) -> dict[int, str]:
    return {first + offset: each for offset, each in enumerate(characters) if each != " "}


# ISO 5426. An accent comes before its letter; 88 and 89 enclose what is not to be sorted.
_ACCENTS = _run(
    0xC0,
    "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c"
    "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d",
)
_ISO_5426 = (
    _run(0x88, "\x88\x89")
    | _run(0xA1, "¡„£$¥†§′‘“«♭©℗®ʻʼ‚   ‡·″’”»♯ʹʺ¿")
    | _run(0xE1, "ÆĐ   Ĳ ŁØŒ Þ    æđð ıĳ łøœßþ")
    | _ACCENTS
)
_ACCENTED = re.compile("([\xc0-\xdb]{1,3})([A-Za-z\xe1-\xfc])")
# An accent on no letter, or a capital within a word: é and è of Latin-1 are Ø and Ł here.
_NOT_ISO_5426 = re.compile(rb"[\xc0-\xdb](?![A-Za-z\xc0-\xdb\xe1-\xfc])|[a-z][\xe1-\xec]")
_HIGH_RUN = re.compile(rb"[\x80-\xff]{4}")

# After a Latin word, ! is an exclamation mark.
_CCCII_RUN = re.compile(r"(?<![A-Za-z!]{2})(?:![!-~]{2}|3\+[A-Z])+")
_EACC = ord("1")  # its name among the sets of MARC-8
_UNKNOWN = "〓"
# MARC-8 has most of CCCII. These are common, and missing there, which is why converters leave runs behind.
_CCCII_ONLY = {0x21354B: "合", 0x213C47: "希", 0x21442C: "板", 0x21542A: "致", 0x215F77: "面"}


def dialect_text(leader: str, tags: list[str], data: bytes, warn: Warn) -> tuple[str | None, str]:
    """For a record's data: its text if a profile settles that, and what leader/09 should have said."""
    sketch = assemble(leader, zip(tags, data.decode("latin-1").split("\x1e"), strict=False))
    profile = marc_profiles().dialect_of(sketch)
    if profile is None:
        return None, leader[9]
    as_utf8 = data.decode(errors="replace")
    bad = as_utf8.count("\ufffd")
    good = len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) - bad
    if not profile.encoding or good > 2 * bad:
        return None, "a"
    if profile.encoding == ISO_5426:
        return _from_iso_5426(data, warn), "a"
    try:
        return data.decode(profile.encoding), "a"
    except UnicodeError:
        return None, "a"


def _from_iso_5426(data: bytes, warn: Warn) -> str | None:
    if _NOT_ISO_5426.search(data) or any(byte > 0x7F and byte not in _ISO_5426 for byte in set(data)):
        if _HIGH_RUN.search(data):  # no Latin alphabet
            return None
        warn("the record is in neither UTF-8 nor ISO 5426; it was read as Windows-1252")
        return data.replace(b"\x88", b"").replace(b"\x89", b"").decode("cp1252", "replace")
    text = _ACCENTED.sub(r"\2\1", data.decode("latin-1")).translate(_ISO_5426)
    return unicodedata.normalize("NFC", text)


def with_cccii_read(record: MarcRecord, warn: Warn) -> MarcRecord:
    """Reads the three-byte codes that a conversion from CCCII left in the text, such as `!YF` for 譯."""
    from rmarc.marc8_mapping import CODESETS  # only now: its tables are slow to import

    def character(code: int) -> str:
        if code in CODESETS[_EACC]:
            return chr(CODESETS[_EACC][code][0])
        is_punctuation = code >> 8 & 0xFF < 0x30
        return " " if is_punctuation else _CCCII_ONLY.get(code, _UNKNOWN)

    def read(run: re.Match[str]) -> str:
        text = "".join(character(int.from_bytes(code.encode())) for code in re.findall("...", run[0]))
        if _UNKNOWN in text:
            warn(f"a CCCII character is unknown, and is shown as {_UNKNOWN} in {text[:60]!r}")
        return text

    contents = []
    for field in record.fields:
        text = field.text if "://" in field.text else _CCCII_RUN.sub(read, field.text)
        contents.append((field.tag, field.ind1 + field.ind2 + text))
    return assemble(record.leader, [*record.controls, *contents])
