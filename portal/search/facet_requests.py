"""A request for a facet's full list: within a search, an entity's resources or a class."""

from __future__ import annotations

from dataclasses import dataclass
from urllib.parse import urlencode

from werkzeug.exceptions import NotFound

from catalog.facets import Facet, facets
from portal.catalogue import Catalogue
from portal.navigation import class_tree
from portal.navigation.class_numbers import classed
from portal.parameters import Arguments, Choice, Cursor, Number, Text
from portal.search import faceting
from portal.search.facet_list import ORDERS, FacetList, Selection, facet_list
from portal.search.running import WHOLE_CATALOGUE, Scope, matches_of
from portal.search.scopes import within_entity
from portal.search.state import ANY, Search, parse_search

QUERY = Text(
    "facet_q", "Words in the label, or in an entity's reading or variants.", "MAX_FACET_QUERY_LENGTH"
)
SORT = Choice("facet_sort", "A value with no reading files by its label.", ORDERS, ORDERS[0])
LIMIT = Number("facet_limit", "Values a page.", Search().facet_limit, "MAX_FACET_LIMIT")
AFTER = Cursor("facet_after", "A cursor, as found in `next`. Any other text is refused.")
ENTITY = Text("entity", "An ID: counts within that entity's resources.")
CLASS = Text("class", "An NDC number: counts within that class.")
PARAMETERS = (QUERY, SORT, LIMIT, AFTER, ENTITY, CLASS)


@dataclass(frozen=True)
class FacetRequest:
    facet: Facet
    search: Search  # without the facet's alternatives, so that more can be chosen
    chosen: list[str]  # those alternatives
    entity: str
    class_number: str
    selection: Selection

    def within(self) -> list[tuple[str, str]]:
        """The parameters that say whose values are listed."""
        scope = [("entity", self.entity), ("class", self.class_number)]
        return [*self.search.parameters(), *(each for each in scope if each[1])]

    def url(self, path: str, after: str, *more: tuple[str, str]) -> str:
        own = [("facet_q", self.selection.q), ("facet_sort", self.selection.order), ("facet_after", after)]
        stated = [*self.within(), *(each for each in own if each[1]), *more]
        return f"{path}?{urlencode(stated, safe=':')}"

    def values(self, catalogue: Catalogue, language: str) -> FacetList:
        matches = matches_of(catalogue, self.search, self._scope(catalogue))
        return facet_list(catalogue, self.facet, matches, self.selection, language)

    def _scope(self, catalogue: Catalogue) -> Scope:
        if self.entity:
            return Scope(within_entity(catalogue, catalogue.entity(self.entity), self.search))
        return Scope(classed(self.class_number, self.search.expand)) if self.class_number else WHOLE_CATALOGUE


def parse_facet_request(catalogue: Catalogue, name: str, arguments: Arguments, size: int = 0) -> FacetRequest:
    """Without a `size`, a page has `facet_limit` values."""
    facet = next((each for each in facets() if each.name == name), None)
    if facet is None:
        raise NotFound(f"There is no such facet. The facets are {', '.join(each.name for each in facets())}.")
    search = faceting.with_current_ids(catalogue, parse_search(arguments))
    return FacetRequest(
        facet,
        search.changed(filters=tuple(each for each in search.filters if each[0] != name + ANY)),
        search.values_of(name + ANY),
        ENTITY.read(arguments),
        class_tree.checked(CLASS.read(arguments)),
        Selection(
            QUERY.read(arguments),
            SORT.read(arguments),
            AFTER.read(arguments),
            size or LIMIT.read(arguments),
        ),
    )
