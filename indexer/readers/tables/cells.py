"""Undoes what spreadsheets do to values, where that can be done."""

from __future__ import annotations

import re
import unicodedata
from datetime import date, timedelta
from decimal import Decimal

from catalog.identifiers import identifier
from catalog.model import Identifier
from indexer.readers.reading import Warn

# What a spreadsheet would run as a formula, or rewrite as a number or a date.
_AT_RISK = re.compile(r"\d[\dXx.,:/ Ee+-]*|[=+@＝＋－＠-](?s:.*)")
_UNHARMED = re.compile(r"[1-9][0-9]{0,10}(?:\.[0-9]{0,3}[1-9])?")
_AS_TEXT = re.compile(rf'="([^"]*)"|\'({_AT_RISK.pattern})')
_EMPTY = frozenset(
    {"-", "－", "―", "—", "ー", "[ ]", "N/A", "n/a", "NULL", "NaN", "\\N", "```",
     "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"}
)  # fmt: skip
_UNSEEN = re.compile(r"\x1b\[[0-9;]{0,20}m|[\0\x1a\u200b]")
_PARTED_KANA = re.compile("[ぁ-ヿ][\u3099\u309a]")
_EXPONENT = re.compile(r"(\d)(?:[.,](\d+))?[Ee]\+(\d\d?)")
_WHOLE = re.compile(r"\d+\.0+|\d{1,3}(?:,\d{3})+")
_GROUPED = re.compile(r"\d{1,3}([. ])\d{3}(?:\1\d{3}){2,3}")
_DECIMAL = re.compile(r"\d{1,3},\d\d?|\d[.,]\d+[Ee]\+0?[0-2]")
_DAY = re.compile(r"(\d{4}) ?[-/.年]+ ?(\d\d?) ?[-/.月]+ ?(\d\d?)日?(?:[ T][\d:]+)?")
_MIDNIGHT = re.compile(r"[ T]00:00:00(?: ?(?:[+-]\d\d:?\d\d|UTC|Z))?$")
_YES = frozenset({*"1○〇◯●◎✓✔☑レ*yt有可済", "yes", "true", "on", "はい", "あり", "有り", "する", "該当"})
_NO = frozenset(
    {*"0×✕✗☐□nf無否未", "no", "false", "off", "none", "いいえ", "なし", "無し", "しない", "不可", "非該当"}
)
_SEVERAL = re.compile(r"[;；|｜\n]+")
_SEVERAL_WORDS = re.compile(r"[;；|｜\n,，、/／]+")
_NEXT_NUMBER = re.compile(r"(?<=[\dXx)])[\s,、/]+(?=[\d-]{8})")
_LENGTHS = {"isbn": 10, "issn": 8, "jpno": 8, "ndl_bib": 12}
_DAY_ZERO = date(1899, 12, 30)


def cleaned(cell: str) -> str:
    text = (cell if cell.isprintable() else _UNSEEN.sub("", cell).replace("\xa0", " ")).strip()
    if text.startswith(("=", "'")) and (found := _AS_TEXT.fullmatch(text)):
        text = (found[1] or found[2] or "").strip()
    if "\u3099" in text or "\u309a" in text:  # NFC on the whole cell would replace old kanji too
        text = _PARTED_KANA.sub(lambda found: unicodedata.normalize("NFC", found[0]), text)
    return "" if text in _EMPTY else text


def as_text(value: str) -> str:
    """With the apostrophe that keeps a spreadsheet from changing it, which `cleaned` takes off again."""
    return "'" + value if _AT_RISK.fullmatch(value) and not _UNHARMED.fullmatch(value) else value


def yes_or_no(text: str) -> bool | None:
    """What a mark such as ○, 1 or FALSE answers; None for any other value."""
    mark = plain_number(text).casefold()
    return True if mark in _YES else False if mark in _NO else None


def plain_number(text: str) -> str:
    """Without full-width digits, `.0`, thousands separators, or an exponent that hides no digit."""
    text = unicodedata.normalize("NFKC", text)
    if _WHOLE.fullmatch(text):
        return text.partition(".")[0].replace(",", "")
    if (found := _EXPONENT.fullmatch(text)) and len(found[2] or "") == int(found[3]):
        return found[1] + (found[2] or "")
    return text


def class_number(text: str) -> str:
    """913.6 where a spreadsheet wrote `913,6` or `9.136E+02`."""
    text = plain_number(text)
    if not _DECIMAL.fullmatch(text):
        return text
    text = text.replace(",", ".")
    return f"{Decimal(text).normalize():f}" if "+" in text else text


def is_rounded(number: str) -> bool:
    return _EXPONENT.fullmatch(number) is not None


def rounded(name: str, number: str) -> str:
    """The warning for a number such as 9.78479E+12."""
    return (
        f"{name} {number} is left out: Excel rounded it to scientific notation, and its digits are lost. "
        "Format the column as text and enter it again"
    )


def iso_day(text: str) -> str:
    """`2020/4/3` as 2020-04-03; anything else as it stands."""
    found = _DAY.fullmatch(unicodedata.normalize("NFKC", text))
    return f"{found[1]}-{found[2]:0>2}-{found[3]:0>2}" if found else text


def date_text(text: str) -> str:
    """A date as it is shown. Five digits are Excel's count of days."""
    text = plain_number(text)
    if len(text) == 5 and text.isdecimal() and int(text) < 60000:
        return (_DAY_ZERO + timedelta(int(text))).isoformat()
    return _MIDNIGHT.sub("", text) if ":" in text else text


def several(text: str, words: bool = False) -> list[str]:
    """The values of a cell that lists several. Commas and slashes part only `words`, not headings."""
    parts = (_SEVERAL_WORDS if words else _SEVERAL).split(text)
    return [value for part in parts if (value := part.strip())]


def one_a_line(text: str, separator: str) -> str:
    """With a line end for each separator. A cell that holds a web address is not parted at slashes."""
    return text if "/" in separator and "://" in text else text.replace(separator, "\n")


def identifiers(scheme: str, text: str, warn: Warn) -> list[Identifier]:
    found = []
    for part in [text] if scheme == "doi" else several(text):
        plain = re.sub("[. ]", "", part) if _GROUPED.fullmatch(part) else plain_number(part)
        for number in _NEXT_NUMBER.split(plain):
            if is_rounded(number):
                warn(rounded(scheme.upper(), number))
            elif any(map(str.isdigit, number)) and (read := _with_zeros(scheme, number)):
                found.append(read)
    return found


def _with_zeros(scheme: str, number: str) -> Identifier | None:
    read = identifier(scheme, number)
    if read and read.invalid and scheme in _LENGTHS and number.isdecimal():
        length = 9 if scheme == "ndl_bib" and len(number) == 8 else _LENGTHS[scheme]
        if scheme != "isbn" or len(number) >= 7:
            padded = identifier(scheme, number.zfill(length))
            return padded if padded and not padded.invalid else read
    return read
