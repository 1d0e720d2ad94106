"""The years of a resource, from its coded dates (008) weighed against the transcribed ones (260, 264)."""

from __future__ import annotations

import re

from catalog.model import OPEN_ENDED, Entity
from indexer.readers.calendars import LATEST_YEAR, in_western_years, is_same_year, local_year
from indexer.readers.dates import Years, years

_YEAR = re.compile("[0-2][0-9u]{3}")
_NUMBER = re.compile(r"(?<!\d)\d{2,4}(?!\d)")
_COPYRIGHT = re.compile(r"\[?(?:[c©p℗]|cop\.|copyright) ?\d")
_RANGES = "cdikmqu"  # 008/06. The imprint may be that of any one volume
_FIRST_PRINTED = 1450
_MANUSCRIPTS = "dft"  # leader/06
_NONE: Years = (None, None)


def set_years(entity: Entity, fixed: str, record_type: str) -> None:
    kind, first, last = fixed[6], fixed[7:11], fixed[11:15]
    if kind == "r" and first.isdecimal() and last.isdecimal() and int(first) < int(last) <= LATEST_YEAR:
        first = last  # a reprint is later than its original, whichever way round they were coded
    coded = kind != "b" and first != "0000" and _YEAR.match(first)
    usual = coded and kind not in " |" and "1500" < first <= str(LATEST_YEAR) and "u" not in first
    date = entity.publications[0].date if entity.publications else first
    if usual and (kind in _RANGES or date.strip("[]c©?. ") == first or date.startswith(first + ".")):
        entity.year = int(first)
    else:
        entity.year, entity.year_end = _weighed(entity, first if coded else "", fixed, record_type)
    if entity.year is None:
        return
    if kind == "c" or (kind in "mu" and last == "9999"):
        entity.year_end = OPEN_ENDED
    elif kind in "dikmq" and _YEAR.match(last):
        if "u" in last:
            entity.year_end = int(last.replace("u", "9"))
        else:
            entity.year_end = _western(int(last), fixed, record_type) or entity.year_end
    if entity.year_end is not None and entity.year_end <= entity.year:
        entity.year_end = None


def _weighed(entity: Entity, first: str, fixed: str, record_type: str) -> Years:
    publications = sorted(entity.publications, key=lambda each: each.kind != "publication")
    dates = [each.date for each in publications if each.date]
    date, stated = next(
        ((date, span) for date in dates if (span := _transcribed(date, fixed, record_type)) != _NONE),
        ("", _NONE),
    )
    if "u" in first and stated[0] is None and (earliest := int(first.replace("u", "0"))) <= LATEST_YEAR:
        return earliest, int(first.replace("u", "9"))
    coded = _western(int(first), fixed, record_type) if first.isdecimal() else None
    if coded is None or (stated[0] is not None and (fixed[6] in " |" or coded != int(first))):
        return stated
    start, end = stated
    if start is None or start <= coded <= (end or start):
        return coded, None
    place, language = fixed[15:18].strip(), fixed[35:38]
    if is_same_year(coded, start, place, language) and "[" in date:
        return stated
    is_explained = (
        fixed[6] in _RANGES
        or (fixed[6] == "r" and start < coded)  # the imprint is the original's
        or entity.reproduction
        or start < _FIRST_PRINTED <= coded
        or is_same_year(start, coded, place, language)
        or (_is_copyright(entity, date) and abs(coded - start) < 10)
        or any(years(part)[0] == coded for each in dates for part in each.split(","))  # a later printing
    )
    return (coded, None) if is_explained else stated


def _is_copyright(entity: Entity, date: str) -> bool:
    """Such a date is often a little off the year of publication."""
    return bool(_COPYRIGHT.match(date)) or all(
        each.kind != "publication" for each in entity.publications if each.date
    )


def _transcribed(date: str, fixed: str, record_type: str) -> Years:
    start, end = years(date)
    if start is None:
        number = _NUMBER.search(date) if end is None else None
        return (local_year(int(number[0]), fixed[15:18].strip(), fixed[35:38]) if number else None), end
    western = _western(start, fixed, record_type)
    if western == start or (western and in_western_years(date) != date):
        return start, end
    if western is None or end is None:
        return western, None
    return western, end if end == OPEN_ENDED else _western(end, fixed, record_type)


def _western(year: int, fixed: str, record_type: str) -> int | None:
    """A year to come, or one before printing, is of the record's own calendar. None if it is no year."""
    if year > LATEST_YEAR or (year < 1500 and record_type not in _MANUSCRIPTS):
        local = local_year(year, fixed[15:18].strip(), fixed[35:38])
        return local or (year if year <= LATEST_YEAR else None)
    return year
