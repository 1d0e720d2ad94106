"""Facets: the filter that a value stands for, the counts to ask for, and their labels."""

import unicodedata
from collections.abc import Iterable
from dataclasses import replace

from catalog import codes, designators
from catalog.engines.interface import Count
from catalog.facets import Facet, facets
from catalog.query import Query, term
from portal.catalogue import Catalogue
from portal.search import years
from portal.search.results import FacetValue, FacetValues, Filter
from portal.search.state import Search

NDC_LEVELS = 3  # 9, 91 and 913; below them come whole numbers

Counts = list[tuple[str, int]]


def with_current_ids(catalogue: Catalogue, search: Search) -> Search:
    """A filter on an ID that was merged away, as in a bookmark, becomes one on the entity that it joined."""
    named = {facet.name for facet in facets() if facet.elements}
    held = catalogue.entities(value for name, value in search.filters if name in named)
    filters = [
        (name, held[value].id if name in named and value in held else value) for name, value in search.filters
    ]
    return replace(search, filters=tuple(dict.fromkeys(filters)))


def filter_queries(search: Search) -> list[Query]:
    return [_filter_query(facet, value) for facet in facets() for value in _selected(search, facet)]


def counts_to_ask(search: Search) -> tuple[Count, ...]:
    if not search.facet_limit:
        return ()
    return tuple(dict.fromkeys(count for facet in facets() for count in _counts_for(facet, search)))


def facet_values(
    catalogue: Catalogue, search: Search, counted: dict[str, Counts], language: str
) -> list[FacetValues]:
    if not search.facet_limit:
        return []
    # Decades are few, and a time line with gaps would mislead, so they are never cut short.
    found = {facet: _values(facet, search, counted) for facet in facets()}
    shown = {
        facet: values if facet.derived == "year" else values[: search.facet_limit]
        for facet, values in found.items()
    }
    names = _entity_labels(catalogue, ((facet, value) for facet in shown for value, _ in shown[facet]))
    return [
        FacetValues(
            facet.name,
            _heading(facet, language),
            [
                FacetValue(
                    value, _label(facet, value, names, language), count, (facet.name, value) in search.filters
                )
                for value, count in values
            ],
            more=len(found[facet]) > len(values),
        )
        for facet, values in shown.items()
    ]


def labelled_filters(catalogue: Catalogue, search: Search, language: str) -> list[Filter]:
    declared = {facet.name: facet for facet in facets()}
    chosen = [(declared[name], value) for name, value in search.filters if name in declared]
    names = _entity_labels(catalogue, chosen)
    return [
        Filter(facet.name, value, _heading(facet, language), _label(facet, value, names, language))
        for facet, value in chosen
    ]


def _selected(search: Search, facet: Facet) -> list[str]:
    return [value for name, value in search.filters if name == facet.name]


def _filter_query(facet: Facet, value: str) -> Query:
    if facet.derived == "year":
        return years.overlapping(*years.year_range(facet.name, value))
    if facet.derived == "ndc":
        number = _class_number(value)
        return term(facet.field if len(number) <= NDC_LEVELS else "ndc_number", number)
    return term(facet.field, value)


def _counts_for(facet: Facet, search: Search) -> list[Count]:
    if facet.derived == "year":
        return [Count("year_start"), Count("year_end")]
    if facet.derived == "ndc":
        whole_numbers = len(_deepest_class(search, facet)) >= NDC_LEVELS
        return [Count("ndc_number" if whole_numbers else facet.field)]
    return [Count(facet.field, search.facet_limit + 1)]


def _values(facet: Facet, search: Search, counted: dict[str, Counts]) -> Counts:
    if facet.derived == "year":
        return years.decades(counted["year_start"], counted["year_end"])
    if facet.derived == "ndc":
        return _next_level(facet, _deepest_class(search, facet), counted)
    return counted[facet.field]


def _class_number(value: str) -> str:
    return unicodedata.normalize("NFKC", value).strip()


def _deepest_class(search: Search, facet: Facet) -> str:
    return max(map(_class_number, reversed(_selected(search, facet))), key=len, default="")


def _next_level(facet: Facet, above: str, counted: dict[str, Counts]) -> Counts:
    if len(above) < NDC_LEVELS:
        return [each for each in counted[facet.field] if each[0][:-1] == above]
    return [each for each in counted["ndc_number"] if each[0].startswith(above) and len(each[0]) > NDC_LEVELS]


def _heading(facet: Facet, language: str) -> str:
    return facet.ja if language == "ja" else facet.en


def _entity_labels(catalogue: Catalogue, values: Iterable[tuple[Facet, str]]) -> dict[str, str]:
    found = catalogue.entities(value for facet, value in values if facet.elements)
    return {entity_id: document.label for entity_id, document in found.items()}


def _label(facet: Facet, value: str, names: dict[str, str], language: str) -> str:
    if facet.elements:
        return names.get(value) or value
    if facet.codes:
        return codes.code_label(facet.codes, value, language)
    if facet.derived == "year":
        return years.range_label(*years.year_range(facet.name, value), language)
    if facet.derived == "relationship":
        return designators.relationship_label(value, language)
    if facet.derived == "ndc":
        caption = codes.code_label("ndc", value, language)
        return f"{value} {caption}" if caption and caption != value else value
    return value
