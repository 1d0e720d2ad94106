"""A search as one frozen value, read from a URL and written back to one."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal, get_args
from urllib.parse import urlencode

from catalog.facets import Facet, facets
from catalog.model import EntityType
from portal import limits
from portal.errors import InvalidParameter
from portal.parameters import Arguments, Choice, Number, Paging, Switch, Text, Texts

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
        return replace(self, **{"page": 1, "after": "", **changes})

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

_ORDERS: tuple[SortName | Literal["date"], ...] = (*SORTS, "date", "numbering")
_FILTERS = {"": "Every value must hold.", ANY: "One of the values must hold.", NOT: "None of them may hold."}

QUERY = Text(
    "q",
    f"Up to {limits.MAX_QUERY_WORDS} words, a number such as an ISBN, or the query language. "
    "Without it, everything matches.",
    "MAX_QUERY_LENGTH",
)
TYPE = Choice("type", "What to find. `agent` is persons, families and bodies.", TYPES, _DEFAULT.type)
SORT: Choice[SortName | Literal["date"]] = Choice(
    "sort",
    "By default `relevance`, or `numbering` for the parts of a whole. `date` is `newest`; `title` goes by "
    "reading. Undated records come last.",
    _ORDERS,
    "",
)
GROUP = Choice(
    "group", "`work` gives one hit a work. Counts stay those of manifestations.", ("work", "none"), ""
)
DESIGNATOR = Text(
    "designator",
    "Only this role or relationship, such as `訳者`. `by` is any but `主題`; `none`, no stated role.",
)
EXPAND = Switch("expand", "Adds an agent's other names, narrower terms, or the numbers under a class.")
FACET_LIMIT = Number(
    "facet_limit", "Values a facet. 0 leaves the facets out.", _DEFAULT.facet_limit, "MAX_FACET_LIMIT", 0
)
PAGING = Paging(_DEFAULT.per_page)


def filter_parameters() -> tuple[Texts, ...]:
    return _filter_parameters(facets())


@cache
def _filter_parameters(declared: tuple[Facet, ...]) -> tuple[Texts, ...]:
    return (
        Texts(FAMILY, "The ID of a serial: searches all the titles of its history.", "MAX_FILTERS"),
        *(
            Texts(
                facet.name + ending,
                f"{facet.en}: {_value_of(facet)}. {effect}",
                "MAX_FILTERS",
                format="year-range" if facet.derived == "year" else "",
            )
            for facet in declared
            for ending, effect in _FILTERS.items()
        ),
    )


def _value_of(facet: Facet) -> str:
    if facet.derived == "year":
        return "`1999`, `2000-2005`, `2000-` or `-1900`"
    return "an entity's ID" if facet.elements else "a `value` of this facet"


def parse_search(arguments: Arguments) -> Search:
    """Raises InvalidParameter. Parameters that mean nothing to a search are ignored."""
    page, per_page, after = PAGING.read(arguments)
    sort = SORT.read(arguments)
    return Search(
        q=_query_text(arguments),
        type=TYPE.read(arguments),
        sort="newest" if sort == "date" else sort,
        group=GROUP.read(arguments),
        filters=_filters(arguments),
        designator=DESIGNATOR.read(arguments),
        expand=EXPAND.read(arguments),
        facet_limit=FACET_LIMIT.read(arguments),
        per_page=per_page,
        page=page,
        after=after,
    )


def _query_text(arguments: Arguments) -> str:
    text = QUERY.read(arguments)
    most = limits.MAX_QUERY_WORDS
    if len(text.split()) > most:
        raise InvalidParameter("q", f"may have at most {most} words", f"{most}語までです", "MAX_QUERY_WORDS")
    return text


def _filters(arguments: Arguments) -> tuple[tuple[str, str], ...]:
    stated = (each for each in filter_parameters() if each.name in arguments)
    found = tuple(dict.fromkeys((each.name, value) for each in stated for value in each.read(arguments)))
    most = limits.MAX_FILTERS
    if len(found) > most:
        raise InvalidParameter(
            found[-1][0],
            f"a search may have at most {most} filters",
            f"絞り込みは{most}個までです",
            "MAX_FILTERS",
        )
    return found
