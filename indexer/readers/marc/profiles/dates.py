"""The date on a copy, as a library system exports it."""

from __future__ import annotations

import re
import unicodedata
from datetime import date

from indexer.readers.dates import years

_SEPARATED = re.compile(r"([0-9]{1,4})[-/.年] ?([0-9]{1,2})(?:[-/.月] ?([0-9]{1,4}))?(?![0-9])")
_PACKED = re.compile(r"([0-9]{4}|[0-9]{2})([0-9]{2})([0-9]{2})(?:[0-9]{6})?(?![0-9])")
_ERA_YEAR = re.compile(r"[^\W0-9]{1,2}?\.? ?(?:[0-9]{1,2}|元)(?=[-/.年])")
_LAST_SHORT_YEAR = 68  # as in POSIX, 69 is 1969


def is_blank(text: str) -> bool:
    """Systems write no date as `  -  -  `, `0000-00-00` or `NEVER`."""
    return not re.search("[1-9１-９元]", text)


def iso_date(text: str, order: str) -> str:
    """YYYY-MM-DD or its beginning; empty if there is no such date.

    `order` settles a date with separators that does not begin with its full year.
    """
    text = unicodedata.normalize("NFKC", text).strip()
    if (era := _ERA_YEAR.match(text)) and (western := years(era[0] + "年")[0]):
        text = f"{western}{text[era.end() :]}"
    if found := re.fullmatch("([12][0-9]{3})年?", text):
        return found[1]
    if found := _PACKED.match(text):
        parts = dict(zip("ymd", found.groups(), strict=True))
    elif found := _SEPARATED.match(text):
        parts = dict(zip("ymd" if len(found[1]) == 4 else order, found.groups(""), strict=True))
    else:
        return ""
    if len(parts["y"]) not in (2, 4) or not (parts["d"] or len(parts["y"]) == 4):
        return ""
    year = int(parts["y"])
    if len(parts["y"]) == 2:
        year += 2000 if year <= _LAST_SHORT_YEAR else 1900
    try:
        return date(year, int(parts["m"]), int(parts["d"] or 1)).isoformat()[: 10 if parts["d"] else 7]
    except ValueError:
        return ""
