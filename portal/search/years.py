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

Counts = list[tuple[str, int]]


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
    ends = ["" if year is None else f"{year}年" if japanese else str(year) for year in (first, last)]
    return ("〜" if japanese else "–").join(ends)


def decades(starts: Counts, ends: Counts) -> Counts:
    """Exact counts: what has begun by a decade's last year, less what ended before its first."""
    if not starts:
        return []
    start_years, begun = _running_totals(starts)
    end_years, ended = _running_totals(ends)
    latest = max(start_years[-1], min(end_years[-1], date.today().year))
    counts = [
        (
            f"{year}-{year + 9}",
            begun[bisect_right(start_years, year + 9)] - ended[bisect_left(end_years, year)],
        )
        for year in range(max(start_years[0], 0) // 10 * 10, min(latest + 1, OPEN_ENDED), 10)
    ]
    return sorted((each for each in counts if each[1] > 0), key=lambda each: (-each[1], each[0]))


def _running_totals(counts: Counts) -> tuple[list[int], list[int]]:
    ordered = sorted((int(year), count) for year, count in counts)
    return [year for year, _ in ordered], [0, *accumulate(count for _, count in ordered)]
