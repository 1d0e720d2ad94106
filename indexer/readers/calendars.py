"""Years of calendars that count from another epoch: Buddhist, Hijri, Hebrew and the like."""

from __future__ import annotations

import re
from datetime import date
from typing import NamedTuple

LATEST_YEAR = date.today().year + 5  # forthcoming books are catalogued a little ahead


class Calendar(NamedTuple):
    """`marks` is a pattern for what names it beside a year. `places` and `languages` are MARC codes."""

    marks: str
    offset: float
    years: range  # of its own, in which books are dated
    places: str = ""
    languages: str = ""
    year_length: float = 1.0

    def western(self, year: int) -> int:
        """The Western year in which most of that year fell."""
        return int(year * self.year_length + self.offset)


_HEBREW = Calendar(r"A\. ?M\.", -3760, range(5200, 5900), "is", "heb yid lad")
# Where two fit a record, the first is taken: Iran also uses the lunar year.
CALENDARS = (
    Calendar(
        r"B\. ?E\.?|BE|พ\. ?ศ\.?|Ph?[oō]\S{0,2}\. ?S[oō]\S{0,2}\.?|[仏佛][暦曆歴]",
        -543, range(2300, 2700), "th ls cb br ce", "tha lao khm bur sin pli",
    ),
    Calendar(
        r"H\. ?Sh?\.?|S\. ?H\.?|Sh\.?|(?:ه\u0640?\.? ?)?ش\.?|イラン暦",
        621, range(1250, 1480), "ir af", "per pus",
    ),
    Calendar(
        r"A\. ?H\.?|AH|H\.?(?: ?Q\.?)?|ه\u0640?\.?(?: ?ق\.?)?|ヒジュラ暦|イスラム暦",
        622.06, range(1100, 1520), "", "ara ota per urd", 0.970224,
    ),
    _HEBREW,
    Calendar(r"V\. ?S\.?|Vi\. ?Sa[mṃ]\.?|(?:Vikrama? )?Sa[mṃ]vat", -57, range(1850, 2160), "np", "nep"),
    Calendar(r"[SŚ]aka", 78, range(1700, 2020)),
    Calendar(r"E\. ?C\.|ዓ\. ?ም\.?", 8, range(1880, 2090), "et", "amh tir gez"),
    Calendar("皇紀", -660, range(2500, 2700), "ja", "jpn"),
    Calendar("단기|Tan.?gi", -2333, range(4200, 4400), "ko kn", "kor"),
    Calendar("主[体體]|주체|Juche|Chuch.?e", 1911, range(1, 190), "kn"),
    Calendar("Min[ -]?[gk]uo", 1911, range(1, 190), "ch"),
)  # fmt: skip

_MARKED = [
    (
        each,
        re.compile(
            rf"(?<!\w)(?!H\.? ?\d)(?:{each.marks}) ?(\d{{1,4}})(?!\d)"  # H before a number is 平成
            rf"|(?<!\d)(\d{{3,4}}) ?(?:{each.marks})(?!\w)"
        ),
    )
    for each in CALENDARS
]
_PLAIN = re.compile(r"c?[0-9. -]*+")
# The cataloguer's conversion, on either side of the brackets: 1420 [1999/2000], 2007 [2550].
_TWO_YEARS = re.compile(r"(?<![\d-])(\d{3,4}) ?[\[(=] ?(\d{4})(?=[\])?/-]| or|$)")
_CONVERTED = re.compile(r"[\[(=/] ?(?:1[5-9]|20)\d\d(?!\d)|(?<!\d)(?:1[5-9]|20)\d\d ?[\[(=/]")
_HEBREW_LETTERS = re.compile("(?<![א-ת])(?:ה['׳]?)?(ת[א-ת]{0,3})[\"״]([א-ת])(?![א-ת])")
_LETTER_VALUES = dict(
    zip(
        "אבגדהוזחטיכלמנסעפצקרשתךםןףץ",
        (*range(1, 10), *range(10, 100, 10), 100, 200, 300, 400, 20, 40, 50, 80, 90),
        strict=True,
    )
)
_FOUR_DIGITS = re.compile(r"(?<!\d)\d{4}(?!\d)")


def in_western_years(text: str) -> str:
    """The date with the years of a calendar that it names, or that no other has, made Western."""
    if _PLAIN.fullmatch(text) and not text.startswith("5"):
        return text
    text = _TWO_YEARS.sub(_one_of_two, text)
    for calendar, marked in _MARKED:
        if (found := marked.search(text)) and (year := int(found[1] or found[2])) in calendar.years:
            before, after = text[: found.start()], text[found.end() :]
            if _CONVERTED.search(before + after):
                return before + after
            last = re.match(r"-(\d{4})", after)
            if last and int(last[1]) in calendar.years:
                after = f"-{calendar.western(int(last[1]))}{after[last.end() :]}"
            return f"{before}{calendar.western(year)}{after}"
    if _CONVERTED.search(text):
        return text
    return _FOUR_DIGITS.sub(_if_hebrew, _HEBREW_LETTERS.sub(_in_digits, text))


def _one_of_two(found: re.Match[str]) -> str:
    first, second = int(found[1]), int(found[2])
    if is_same_year(first, second):
        return f"[{second}"
    return f"[{first}" if is_same_year(second, first) else found[0]


def _in_digits(found: re.Match[str]) -> str:
    return str(5000 + sum(_LETTER_VALUES[letter] for letter in found[1] + found[2]))


def _if_hebrew(found: re.Match[str]) -> str:
    year = int(found[0])
    western = _HEBREW.western(year)
    return str(western) if year in _HEBREW.years and western <= LATEST_YEAR else found[0]


def is_same_year(year: int, western: int, place: str = "", language: str = "") -> bool:
    """Whether `year` is the Western one in some calendar. A few years' difference needs the place too."""
    return western <= LATEST_YEAR and any(
        year in each.years
        and abs(each.western(year) - western) <= 1
        and (abs(each.offset) > 50 or _is_used(each, place, language))
        for each in CALENDARS
    )


def local_year(year: int, place: str, language: str) -> int | None:
    """A year that cannot be Western, by the calendar of the place of publication or else of the language."""
    for code in ((place, ""), ("", language)):
        for each in CALENDARS:
            if year in each.years and _is_used(each, *code) and each.western(year) <= LATEST_YEAR:
                return each.western(year)
    return None


def _is_used(calendar: Calendar, place: str, language: str) -> bool:
    return place in calendar.places.split() or language in calendar.languages.split()
