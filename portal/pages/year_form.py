"""The form for a range of years, whose two fields become the year facet's one filter."""

import re
import unicodedata

from catalog.facets import facets
from portal.errors import InvalidParameter
from portal.parameters import Arguments, Text
from portal.search.state import Search

FIELDS = ("year_from", "year_to")
_YEAR = re.compile(r"([0-9]{1,4})年?")


def year_facet_name() -> str:
    return next((facet.name for facet in facets() if facet.derived == "year"), "")


def without_years(search: Search) -> Search:
    name = year_facet_name()
    return search.changed(filters=tuple(each for each in search.filters if each[0] != name))


def years_in_force(search: Search) -> tuple[str, str]:
    """What the two fields show: the latest year filter, if there is one."""
    value = dict(search.filters).get(year_facet_name(), "")
    first, dash, last = value.partition("-")
    return first, last if dash else first


def with_submitted_years(search: Search, arguments: Arguments) -> Search | None:
    """The search that the form asks for, or None if the form was not sent."""
    if not any(field in arguments for field in FIELDS) or not (name := year_facet_name()):
        return None
    first, last = (_year(arguments, field) for field in FIELDS)
    if first and last and int(first) > int(last):
        first, last = last, first
    search = without_years(search)
    return search.with_filter(name, f"{first}-{last}") if first or last else search


def _year(arguments: Arguments, field: str) -> str:
    typed = unicodedata.normalize("NFKC", Text(field).read(arguments))
    if not typed:
        return ""
    if year := _YEAR.fullmatch(typed):
        return str(int(year[1]))
    raise InvalidParameter(field, "must be a year, such as 1990", "1990のように西暦で指定してください")
