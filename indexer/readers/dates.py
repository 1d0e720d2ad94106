"""Reads the years, or the day, out of a date as a cataloguer or a spreadsheet wrote it (#2.5.5)."""

from __future__ import annotations

import re
import unicodedata
from datetime import date
from functools import lru_cache

from catalog.model import OPEN_ENDED
from indexer.readers.calendars import in_western_years
from indexer.readers.eras import ERAS, OLD_FORMS, PERIODS, unpacked, western_year

Years = tuple[int | None, int | None]

_LONGEST = 120  # no date is longer; the rest is a remark
_LATEST = 2100  # past this a number is no Western year
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―−ー~〜", "-"))
_DIGITS = {digit: str(value) for value, digit in enumerate("〇一二三四五六七八九")} | {"○": "0", "零": "0"}
_UNITS = {"十": 10, "廿": 20, "卅": 30, "百": 100, "千": 1000}
_NUMERAL = re.compile(f"[{''.join(_DIGITS)}{''.join(_UNITS)}]+")
_NAMES = "|".join(sorted(ERAS, key=len, reverse=True))
_ROMANIZED = {
    "meiji": "明治",
    "taisho": "大正",
    "showa": "昭和",
    "heisei": "平成",
    "reiwa": "令和",
    "minguo": "民国",
}
_ROMANIZED_ERA = re.compile("|".join(name.replace("o", "[oō]") for name in _ROMANIZED), re.IGNORECASE)
_MONTH = r"(?: ?年度?)?(?:[./] ?\d\d?(?!\d)| ?\d\d?[月日]){0,2}"
_ERA_DATE = re.compile(
    rf"(?<![A-Za-z])(?P<era>{_NAMES}|[mtshr])[. \[\]]{{0,2}}(?P<number>\d{{1,4}}+|元)(?P<decade>年代)?"
    rf"(?:-\d\d-\d\d(?!\d))?{_MONTH}"
    # The cataloguer's own conversion wins: it knows in which Western year a lunar month fell.
    r"(?:[^\d\[(-]{0,6}[\[(](?P<western>\d{3,4})\??[\])])?"
    rf"(?:\]? ?(?:-|から) ?(?P<until>\d\d?)(?![\d月日]){_MONTH})?"
)
_ERA_ALONE = re.compile(
    rf"({'|'.join(sorted((name for name in (*ERAS, *PERIODS) if len(name) > 1), key=len, reverse=True))})"
)
_CORRECTED = re.compile(r"\d{3,4}[\d.]{0,6} ?[\[(] ?(?:i\. ?e\.|すなわち|正しくは|実は),? ?")
_OTHER_CALENDAR = re.compile(r"(?<!\d)\d{4} ?(?=\[\d{4}(?:\]| or))")  # 1376 [1997]
_ISSUE_NUMBER = re.compile(r"\([^()]*+\)(?=[ :=]*+\d{4})")  # (1744):2017.4
_DAY = re.compile(
    r"(?<!\d)(?:(\d{4})(?:-\d\d?-\d\d?|(?:0[1-9]|1[0-2])(?:[0-3]\d)?|-(?:0?[1-9]|1[0-2])(?=$|-\d{4})"
    r"|\.\d\d?(?:\.\d\d?)?(?:-\d\d?(?:\.\d\d?)?)?|/\d\d?/\d\d?)"
    r"|\d\d?[-/.]\d\d?[-/.](\d{4}))(?!\d)"
)
_YEAR = re.compile(
    r"(?<!\d)(?:(?P<century>[12]?\d) ?(?:世紀|(?:th|st) cent)"
    r"|(?P<decade>\d{2,3}0) ?(?:年代|'?s\b)"
    r"|(?P<vague>(?:1\d|20)(?:\d[-u?_x]|[-u?_x]{2}))(?![\du])"
    r"|(?P<year>\d{4}|[6-9]\d\d(?= ?(?:$|[-\]?年頃]|から)))(?!\d))"
)
_BETWEEN = re.compile(r"[^\d,;-]{0,12}?(?:-|から|または|又は|あるいは|\b(?:or|and|to)\b|/)[^\d,;]{0,12}")
_SHORT_END = re.compile(r"\]?[-/]\[?(\d\d)(?![\d月日])")
_OPEN = re.compile(r"[^-,;(]{0,12}- ?(?:$|[\].,;)>]|9999|uuuu|継続|現在)")
_NO_START = re.compile(r"[\[ ?]*+(?:[^\d\]]{0,12}\] ?)?- ?[\[c©]?$")
_NOT_AFTER = re.compile(r"以前|not after")
_ONE_DAY = re.compile(
    rf"(?:(?P<era>{_NAMES}|[mtshr])[. ]?(?P<number>\d\d?|元)|(?:西暦)?(?P<year>\d{{4}}))"
    r"(?:[-/.年 ]+(?P<month>\d\d?)(?:[-/.月 ]+(?P<day>\d\d?))?)?(?:年度|[年月日.])?"
)
_PACKED_DAY = re.compile(r"(\d{4})(\d\d)(\d\d)?(?:(?<=\d{8})\d{4,6})?")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})")
_TIME = re.compile(r" ?\([^()]*\)|(?:[ T]|(?<=日))(?:午[前後] ?)?\d\d?[:時]\d\d?.*")  # and the weekday
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAMED_MONTH = re.compile(
    rf"(?:(\d\d?)[- ])?({'|'.join(_MONTHS)})[a-z]*\.?[- ](?:(\d\d?),? )?(\d{{4}})", re.IGNORECASE
)


@lru_cache(maxsize=1 << 14)
def _years(text: str) -> Years:
    return _years_as_written(in_western_years(text))


@lru_cache(maxsize=1 << 14)
def _years_as_written(text: str) -> Years:
    text = _western(text)
    first = next((found for found in _YEAR.finditer(text) if _span(found)[0]), None)
    if first is None:
        return _period(text)
    start, end = _span(first)
    if _NO_START.match(text[: first.start()]) or _NOT_AFTER.search(text):
        return None, end
    at = first.end()
    while (following := _YEAR.search(text, at)) and _BETWEEN.fullmatch(text, at, following.start()):
        if not _span(following)[0]:
            break
        end, at = max(end, _span(following)[1]), following.end()
    if _OPEN.match(text, at):
        end = OPEN_ENDED
    elif (short := _SHORT_END.match(text, at)) and (int(short[1]) > 12 or short[0].startswith("-")):
        later = end + (int(short[1]) - end) % 100  # 1959-61
        end = later if later - end < 50 else end
    return start, end if end != start else None


def years(text: str) -> Years:
    """The earliest year that a date allows, and the latest where that differs.

    `1959-1961` gives (1959, 1961), `[2010]-` (2010, OPEN_ENDED), `-1999` (None, 1999), no date (None, None).
    """
    return _years(text[:_LONGEST])


def year_as_written(text: str) -> int | None:
    """The first year, with no calendar converted but eras. IDs are made from it, so it must not change."""
    return _years_as_written(text[:_LONGEST])[0]


@lru_cache(maxsize=1 << 14)
def _day(text: str) -> str:
    text = _TIME.sub("", _plain(text))
    if found := _ONE_DAY.fullmatch(text):
        number = 1 if found["number"] == "元" else int(found["number"] or 0)
        year = western_year(found["era"].upper(), number) if number else int(found["year"] or 0)
        return _iso(year, int(found["month"] or 0), int(found["day"] or 0))
    if found := _PACKED_DAY.fullmatch(text):
        return _iso(int(found[1]), int(found[2]), int(found[3] or 0))
    if found := _NAMED_MONTH.fullmatch(text):
        return _iso(int(found[4]), _MONTHS.index(found[2].lower()) + 1, int(found[1] or found[3] or 0))
    if found := _YEAR_LAST.fullmatch(text):
        low, high = sorted((int(found[1]), int(found[2])))
        return _iso(int(found[3]), low, high) if high > 12 or low == high else _iso(int(found[3]), 0, 0)
    return ""


def day(text: str) -> str:
    """One date as YYYY-MM-DD, or as much of that as is sure: `1/2/2024` gives 2024. Empty if it is none."""
    return _day(text[:_LONGEST])


def _iso(year: int, month: int, day_of_month: int) -> str:
    try:
        whole = date(year, month or 1, day_of_month or 1).isoformat()
    except ValueError:
        return ""
    return whole[: 4 if not month else 10 if day_of_month else 7] if 1600 <= year <= _LATEST else ""


def _plain(text: str) -> str:
    """The date with plain digits and dashes, and its era's year apart from the month."""
    text = unicodedata.normalize("NFKC", text).translate(_DASHES).translate(OLD_FORMS).strip()
    text = _NUMERAL.sub(_arabic, " ".join(text.split()))
    text = _ROMANIZED_ERA.sub(lambda found: _ROMANIZED.get(found[0].lower().replace("ō", "o"), ""), text)
    return unpacked(text)


def _western(text: str) -> str:
    """The date with Western years, and no months or days."""
    text = _CORRECTED.sub("[", _ERA_DATE.sub(_converted, _plain(text)))
    text = _OTHER_CALENDAR.sub("", _ISSUE_NUMBER.sub(" ", text))
    return re.sub(r"\d\d?[月日]", "", _DAY.sub(lambda found: found[1] or found[2], text))


def _arabic(found: re.Match[str]) -> str:
    """四十五 and 四五 are both 45."""
    total, digits = 0, ""
    for character in found[0]:
        if character in _DIGITS:
            digits += _DIGITS[character]
        else:
            total, digits = total + int(digits or 1) * _UNITS[character], ""
    return str(total + int(digits or 0)) if total else digits


def _converted(found: re.Match[str]) -> str:
    era = found["era"].upper()
    number = 1 if found["number"] == "元" else int(found["number"])
    if number > 150 and era not in ("皇紀", "紀元", "檀紀", "西暦"):
        return found["number"]
    year = int(found["western"] or western_year(era, number))
    if found["decade"]:
        return f"{year}-{year + 9}"
    if found["until"] and (until := int(found["until"])) > number:
        return f"{year}-{year + until - number}"
    return str(year)


def _span(found: re.Match[str]) -> tuple[int, int]:
    """The first and last year that one number may mean; zeros if it is no year."""
    if found["century"]:
        start = int(found["century"]) * 100 - 99
        end = start + 99
    elif found["decade"]:
        start = int(found["decade"])
        end = start + (9 if start % 100 or start == 2000 else 99)  # 1900年代 may mean the century
    elif found["vague"]:
        start, end = (int(re.sub(r"\D", digit, found["vague"])) for digit in "09")
    else:
        start = end = int(found["year"])
    return (start, end) if 1 <= start <= _LATEST else (0, 0)


def _period(text: str) -> Years:
    """The whole of `[明治年間]` or `[江戸後期]`."""
    spans = [PERIODS.get(name) or ERAS[name][0] for name in _ERA_ALONE.findall(text)]
    closed = [(first, last) for first, last in spans if last]
    if not closed:
        return None, None
    start, end = min(first for first, _ in closed), max(last for _, last in closed)
    return start, end if end != start else None
