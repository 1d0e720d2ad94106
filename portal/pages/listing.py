"""A list of results at an address: what its facets, chips and pager link to."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple
from urllib.parse import quote_plus

from portal.limits import MAX_FACET_LIMIT, MAX_FILTERS
from portal.pages import year_form
from portal.pages.pager import Pager, pager
from portal.search.results import FacetValue, FacetValues, Results
from portal.search.state import Search


class FacetPanel(NamedTuple):
    name: str
    label: str
    values: list[tuple[FacetValue, str]]  # each with the address that sets or lifts it
    selected: bool
    is_years: bool
    more_url: str  # "" when there are no more values to be had


@dataclass(frozen=True)
class Listing:
    results: Results
    path: str
    fragment: str = ""  # where the list is, on a page that has other things above it

    @property
    def search(self) -> Search:
        return self.results.search

    def url(self, search: Search) -> str:
        return search.url(self.path) + self.fragment

    def changed(self, **changes: Any) -> str:
        return self.url(self.search.changed(**changes))

    def facets(self) -> list[FacetPanel]:
        years = year_form.year_facet_name()
        return [self._panel(facet, facet.name == years) for facet in self.results.facets if facet.values]

    def year_form(self) -> tuple[list[tuple[str, str]], tuple[str, str]]:
        """The form's hidden fields, and the years in its visible ones."""
        return year_form.without_years(self.search).parameters(), year_form.years_in_force(self.search)

    def pager(self) -> Pager:
        search, following = self.search, self.results.next
        # `total` counts manifestations, so it does not say how many pages of works there are.
        total = None if search.group == "work" else self.results.total
        return pager(
            search.page,
            search.per_page,
            total,
            lambda page: self.changed(page=page),
            self.url(following) if following else "",
        )

    def _panel(self, facet: FacetValues, is_years: bool) -> FacetPanel:
        values = sorted(facet.values, key=_first_year, reverse=True) if is_years else facet.values
        limit = min(self.search.facet_limit * 10, MAX_FACET_LIMIT)
        more = facet.more and limit > self.search.facet_limit
        return FacetPanel(
            facet.name,
            facet.label,
            list(self._with_urls(facet.name, values)),
            any(value.selected for value in values),
            is_years,
            f"{self.search.changed(facet_limit=limit).url(self.path)}#more-{facet.name}" if more else "",
        )

    def _with_urls(self, name: str, values: list[FacetValue]) -> Iterator[tuple[FacetValue, str]]:
        # A page has hundreds of these links, so the part they share is encoded once.
        shared = self.search.with_filter(name, "").url(self.path)
        for value in values:
            if value.selected:
                yield value, self.url(self.search.without_filter(name, value.value))
            elif len(self.search.filters) < MAX_FILTERS:
                yield value, shared + quote_plus(value.value, safe=":") + self.fragment


def _first_year(decade: FacetValue) -> int:
    first = decade.value.partition("-")[0]
    return int(first) if first.isdecimal() else 0
