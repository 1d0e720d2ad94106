"""A search as one frozen value, read from a URL and written back to one."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Literal, get_args
from urllib.parse import urlencode

from catalog.facets import facets
from catalog.model import EntityType
from portal import limits, parameters
from portal.errors import InvalidParameter
from portal.parameters import Arguments

SortName = Literal["", "relevance", "newest", "oldest", "title", "numbering"]
SORTS: tuple[SortName, ...] = ("relevance", "newest", "oldest", "title")
TYPES: tuple[str, ...] = (*get_args(EntityType), "agent")
FAMILY = "family"  # a filter that is no facet: any title of a serial's history
# Endings of a facet's parameter. Without one, every value must hold.
ANY = ".any"
NOT = ".not"


@dataclass(frozen=True, slots=True)
class Search:
    q: str = ""
    type: str = "manifestation"
    sort: SortName = ""  # empty: whichever suits; `Results.sort` says which that was
    group: str = ""  # "work", or "none" where grouping is refused in so many words
    filters: tuple[tuple[str, str], ...] = ()  # (parameter, value): a facet's name, bare or with ANY or NOT
    designator: str = ""  # an entity's resources only: the role
    expand: bool = False  # an entity's resources only: add other names or narrower terms
    facet_limit: int = 20  # values a facet; 0 leaves the facets out
    per_page: int = 20
    page: int = 1
    after: str = ""  # a cursor; beside it, `page` only numbers the page

    @property
    def offset(self) -> int:
        """How many rows come before this page."""
        return (self.page - 1) * self.per_page

    def changed(self, **changes: Any) -> Search:
        """Another search, from its first page."""
        return replace(replace(self, page=1, after=""), **changes)

    def values_of(self, parameter: str) -> list[str]:
        return [value for name, value in self.filters if name == parameter]

    def with_filter(self, name: str, value: str) -> Search:
        return self.changed(filters=tuple(dict.fromkeys((*self.filters, (name, value)))))

    def without_filter(self, name: str, value: str) -> Search:
        return self.changed(filters=tuple(each for each in self.filters if each != (name, value)))

    def at_page(self, page: int) -> Search | None:
        """None where a page number does not reach."""
        return self.changed(page=page) if 1 <= page * self.per_page <= limits.MAX_PAGE_DEPTH else None

    def parameters(self) -> list[tuple[str, str]]:
        """The URL parameters that give this search again; defaults are left out."""
        stated = [
            (name, "true" if value is True else str(value))
            for name in self.__dataclass_fields__
            if name != "filters" and (value := getattr(self, name)) != getattr(_DEFAULT, name)
        ]
        return [*stated, *self.filters]

    def url(self, path: str) -> str:
        query = urlencode(self.parameters(), safe=":")
        return f"{path}?{query}" if query else path


_DEFAULT = Search()


def parse_search(arguments: Arguments) -> Search:
    """Raises InvalidParameter. Parameters that mean nothing to a search are ignored."""
    page, per_page, after = parameters.paging(arguments, _DEFAULT.per_page)
    return Search(
        q=_query_text(arguments),
        type=parameters.choice(arguments, "type", TYPES, _DEFAULT.type),
        sort=_sort(arguments),
        group=parameters.choice(arguments, "group", ("work", "none"), ""),
        filters=_filters(arguments),
        designator=parameters.text(arguments, "designator"),
        expand=parameters.switch(arguments, "expand"),
        facet_limit=parameters.number(arguments, "facet_limit", _DEFAULT.facet_limit, "MAX_FACET_LIMIT", 0),
        per_page=per_page,
        page=page,
        after=after,
    )


def _query_text(arguments: Arguments) -> str:
    text = parameters.text(arguments, "q", "MAX_QUERY_LENGTH")
    most = limits.MAX_QUERY_WORDS
    if len(text.split()) > most:
        raise InvalidParameter("q", f"may have at most {most} words", f"{most}語までです", "MAX_QUERY_WORDS")
    return text


def _sort(arguments: Arguments) -> SortName:
    if parameters.text(arguments, "sort") == "date":
        return "newest"
    choices: tuple[SortName, ...] = (*SORTS, "numbering")
    return parameters.choice(arguments, "sort", choices, "")


def _filters(arguments: Arguments) -> tuple[tuple[str, str], ...]:
    found = tuple(
        dict.fromkeys(
            (name, parameters.within_length(name, value))
            for name in (FAMILY, *(facet.name + ending for facet in facets() for ending in ("", ANY, NOT)))
            for value in arguments.getlist(name)
            if value.strip()
        )
    )
    most = limits.MAX_FILTERS
    if len(found) > most:
        raise InvalidParameter(
            found[-1][0],
            f"a search may have at most {most} filters",
            f"絞り込みは{most}個までです",
            "MAX_FILTERS",
        )
    return found
