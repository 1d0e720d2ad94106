"""A list of results at an address: what its facets, chips and pager link to."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import Any, NamedTuple
from urllib.parse import quote_plus, urlencode

from portal.limits import MAX_FILTERS
from portal.pages import year_form
from portal.pages.pager import Pager, pager
from portal.search import years
from portal.search.results import FacetValue, FacetValues, Results
from portal.search.state import NOT, Search

VALUES_SHOWN = 10

# The same publishers, languages and subjects fill page after page.
_quoted = lru_cache(maxsize=4096)(partial(quote_plus, safe=":"))


class FacetLink(NamedTuple):
    value: FacetValue
    url: str  # sets or lifts it
    excluding_url: str = ""


class FacetPanel(NamedTuple):
    name: str
    label: str
    values: list[FacetLink]
    selected: bool
    is_years: bool


@dataclass(frozen=True)
class Listing:
    results: Results
    path: str
    fragment: str = ""  # where the list is, on a page that has other things above it
    within: tuple[tuple[str, str], ...] = ()  # the entity or class whose resources these are, as a parameter
    usual_group: str = ""  # the grouping that this page has unasked

    @cached_property
    def search(self) -> Search:
        return self._as_addressed(self.results.search)

    def url(self, search: Search) -> str:
        return self._as_addressed(search).url(self.path) + self.fragment

    def changed(self, **changes: Any) -> str:
        return self.url(replace(self._from_the_start, **changes))

    def facets(self) -> list[FacetPanel]:
        by_year = year_form.year_facet_name()
        panels = (self._panel(facet, facet.name == by_year) for facet in self.results.facets if facet.values)
        return [panel for panel in panels if panel.values]

    def year_form(self) -> tuple[list[tuple[str, str]], tuple[str, str]]:
        """The form's hidden fields, and the years in its visible ones."""
        return year_form.without_years(self.search).parameters(), year_form.years_in_force(self.search)

    def pager(self) -> Pager:
        search, following = self.search, self.results.next
        # `total` counts manifestations, so it does not say how many pages of works there are.
        total = None if self.results.search.group == "work" else self.results.total
        return pager(
            search.page,
            search.per_page,
            total,
            lambda page: self.changed(page=page),
            self.url(following) if following else "",
        )

    @cached_property
    def facet_query(self) -> str:
        """What the address of a facet's full list needs to know of this list."""
        query = urlencode([*self._from_the_start.parameters(), *self.within], safe=":")
        return query and f"?{query}"

    @cached_property
    def _from_the_start(self) -> Search:
        return self.search.changed()

    @cached_property
    def _first_page(self) -> str:
        return self._from_the_start.url(self.path)

    def _adding(self, parameter: str) -> str:
        """All but the value. A page has hundreds of links that add a filter, so this is encoded once."""
        return f"{self._first_page}{'?' if self._first_page == self.path else '&'}{_quoted(parameter)}="

    def _as_addressed(self, search: Search) -> Search:
        """Without what the page adds by itself."""
        if search.facet_limit == VALUES_SHOWN:
            search = replace(search, facet_limit=Search().facet_limit)
        return replace(search, group="") if search.group and search.group == self.usual_group else search

    def _panel(self, facet: FacetValues, is_years: bool) -> FacetPanel:
        return FacetPanel(
            facet.name,
            facet.label,
            list(self._bars(facet) if is_years else self._values(facet)),
            any(name.partition(".")[0] == facet.name for name, _ in self.search.filters),
            is_years,
        )

    def _values(self, facet: FacetValues) -> Iterator[FacetLink]:
        only, without = self._adding(facet.name), self._adding(facet.name + NOT)
        for value in facet.values:
            if value.selected:
                yield FacetLink(value, self.url(self.search.without_filter(facet.name, value.value)))
            elif len(self.search.filters) < MAX_FILTERS:
                ending = _quoted(value.value) + self.fragment
                leaves_some = value.count < self.results.total
                yield FacetLink(value, only + ending, without + ending if leaves_some else "")

    def _bars(self, facet: FacetValues) -> Iterator[FacetLink]:
        """A bar takes the place of any range that contains it, which would add nothing."""
        for bar in facet.bars:
            kept = tuple(
                (name, value)
                for name, value in self.search.filters
                if name != facet.name
                or not years.contains(years.year_range(name, value), years.year_range(name, bar.value))
            )
            if bar.selected:
                yield FacetLink(bar, self.url(self.search.without_filter(facet.name, bar.value)))
            elif len(kept) < len(self.search.filters):
                yield FacetLink(bar, self.changed(filters=(*kept, (facet.name, bar.value))))
            elif len(kept) < MAX_FILTERS:
                yield FacetLink(bar, self._adding(facet.name) + _quoted(bar.value) + self.fragment)


def as_shown(search: Search) -> Search:
    """The search that a page runs: it counts and labels no more values than a panel holds."""
    return replace(search, facet_limit=min(search.facet_limit, VALUES_SHOWN))
