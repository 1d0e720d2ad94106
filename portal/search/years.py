"""The year facet. A resource covers a span of years, and belongs to every range that the span touches."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from datetime import date
from itertools import accumulate

from catalog.model import OPEN_ENDED
from catalog.query import Query, Range, every
from portal.errors import InvalidParameter

_RANGE = re.compile(r"([0-9]{1,4})?\s*([-~〜‐–—−ー])?\s*((?(2)[0-9]{1,4}|(?!)))?")

MOST_BARS = 12
BAR_WIDTHS = (1, 5, 10, 20, 50, 100, 200, 500, 1000)
EARLY_SHARE = 0.05  # so few early resources share one bar, rather than make every bar coarse

Counts = list[tuple[str, int]]
Years = tuple[int | None, int | None]


def year_range(parameter: str, value: str) -> tuple[int | None, int | None]:
    """Reads 2000-2005, 1999, 2000- and -1900."""
    found = _RANGE.fullmatch(unicodedata.normalize("NFKC", value).strip())
    if found and (found[1] or found[3]):
        first = int(found[1]) if found[1] else None
        last = int(found[3]) if found[3] else None if found[2] else first
        if first is None or last is None or first <= last:
            return first, last
    raise InvalidParameter(
        parameter,
        "must be a year or a range with the earlier year first, such as 1999, 2000-2005, 2000- or -1900",
        "1999、2000-2005、2000-、-1900 のように、西暦年か、古い年を先にした範囲を指定してください",
    )


def overlapping(first: int | None, last: int | None) -> Query:
    return every(
        *([] if first is None else [Range("year_end", low=first)]),
        *([] if last is None else [Range("year_start", high=last)]),
    )


def range_label(first: int | None, last: int | None, language: str) -> str:
    japanese = language == "ja"
    if first is not None and first % 10 == 0 and last == first + 9:
        return f"{first}年代" if japanese else f"{first}s"
    if first == last:
        return f"{first}年" if japanese else str(first)
    if japanese and first is not None and last is not None:
        return f"{first}〜{last}年"
    ends = ["" if year is None else f"{year}年" if japanese else str(year) for year in (first, last)]
    return ("〜" if japanese else "–").join(ends)


def contains(outer: Years, inner: Years) -> bool:
    def ends(years: Years) -> tuple[int, int]:
        return years[0] or 0, OPEN_ENDED if years[1] is None else years[1]

    return ends(outer)[0] <= ends(inner)[0] and ends(inner)[1] <= ends(outer)[1]


class _Spans:
    """The years of a search's results, from the counts of their first and last years."""

    def __init__(self, starts: Counts, ends: Counts) -> None:
        self._starts, self._begun = _running_totals(starts)
        self._ends, self._ended = _running_totals(ends)
        self.earliest = max(self._starts[0], 0)
        self.latest = max(self._starts[-1], min(self._ends[-1], date.today().year))

    def count(self, first: int, last: int) -> int:
        """Exact: what has begun by the last year, less what ended before the first."""
        return self._begun[bisect_right(self._starts, last)] - self._ended[bisect_left(self._ends, first)]

    def commonest(self, width: int) -> Counts:
        firsts = range(self.earliest // width * width, min(self.latest + 1, OPEN_ENDED), width)
        counts = [(_value(year, year + width - 1), self.count(year, year + width - 1)) for year in firsts]
        return sorted((each for each in counts if each[1] > 0), key=lambda each: (-each[1], each[0]))


def decades(starts: Counts, ends: Counts) -> Counts:
    return _Spans(starts, ends).commonest(10) if starts else []


def single_years(starts: Counts, ends: Counts) -> Counts:
    return _Spans(starts, ends).commonest(1) if starts else []


def histogram(starts: Counts, ends: Counts, chosen: list[Years]) -> Counts:
    """The finest bars that fit, earliest first, within the ranges already chosen. Empty ones are kept."""
    if not starts:
        return []
    spans = _Spans(starts, ends)
    floor = max((first or 0 for first, _ in chosen), default=0)
    ceiling = min((last for _, last in chosen if last is not None), default=OPEN_ENDED)
    if floor > ceiling:  # a long run can touch two ranges that do not meet
        floor, ceiling = 0, OPEN_ENDED
    low = max(spans.earliest, floor)
    high = max(min(spans.latest, ceiling), low)
    for width in BAR_WIDTHS:
        firsts = range(low // width * width, high + 1, width)
        bars = [(max(year, floor), min(year + width - 1, ceiling)) for year in firsts[-MOST_BARS:]]
        if len(firsts) <= MOST_BARS:
            break
        bars[0] = low, bars[0][1]
        if spans.count(*bars[0]) <= EARLY_SHARE * spans.count(low, high):
            break
    return [(_value(*bar), spans.count(*bar)) for bar in bars]


def _value(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"


def _running_totals(counts: Counts) -> tuple[list[int], list[int]]:
    ordered = sorted((int(year), count) for year, count in counts)
    return [year for year, _ in ordered], [0, *accumulate(count for _, count in ordered)]
