"""Facets: the filter that a value stands for, the counts to ask for, and their labels."""

import unicodedata
from collections.abc import Iterable
from dataclasses import replace

from catalog import codes, designators
from catalog.engines.interface import Count
from catalog.facets import Facet, facets
from catalog.query import And, Or, Query, term
from portal.catalogue import Catalogue
from portal.language import translate
from portal.search import years
from portal.search.results import FacetValue, FacetValues, Filter
from portal.search.state import ANY, NOT, Search

NDC_LEVELS = 3  # 9, 91 and 913; below them come whole numbers

Counts = list[tuple[str, int]]


def with_current_ids(catalogue: Catalogue, search: Search) -> Search:
    """A filter on an ID that was merged away, as in a bookmark, becomes one on the entity that it joined."""
    named = {facet.name + ending for facet in facets() if facet.elements for ending in ("", ANY, NOT)}
    held = catalogue.entities(value for name, value in search.filters if name in named)
    filters = [
        (name, held[value].id if name in named and value in held else value) for name, value in search.filters
    ]
    return replace(search, filters=tuple(dict.fromkeys(filters)))


def filter_queries(search: Search) -> list[Query]:
    queries: list[Query] = []
    for facet in facets():
        required, alternatives, excluded = (
            tuple(_filter_query(facet, value) for value in search.values_of(facet.name + ending))
            for ending in ("", ANY, NOT)
        )
        queries += required
        if alternatives:
            queries.append(Or(alternatives))
        if excluded:
            queries.append(And((), excluded))
    return queries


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
            heading(facet, language),
            [
                FacetValue(
                    value, label(facet, value, names, language), count, (facet.name, value) in search.filters
                )
                for value, count in values
            ],
            more=len(found[facet]) > len(values),
            bars=_bars(facet, search, counted, language) if facet.derived == "year" else [],
        )
        for facet, values in shown.items()
    ]


def labelled_filters(catalogue: Catalogue, search: Search, language: str) -> list[Filter]:
    declared = {facet.name + ending: facet for facet in facets() for ending in ("", ANY, NOT)}
    chosen = [(name, declared[name], value) for name, value in search.filters if name in declared]
    names = _entity_labels(catalogue, ((facet, value) for _, facet, value in chosen))
    return [
        Filter(name, value, _filter_heading(name, facet, language), label(facet, value, names, language))
        for name, facet, value in chosen
    ]


def labels(catalogue: Catalogue, facet: Facet, values: list[str], language: str) -> dict[str, str]:
    names = _entity_labels(catalogue, ((facet, value) for value in values))
    return {value: label(facet, value, names, language) for value in values}


def _filter_heading(parameter: str, facet: Facet, language: str) -> str:
    if parameter.endswith(ANY):
        return translate("facets.chip_any", language, facet=heading(facet, language))
    if parameter.endswith(NOT):
        return translate("facets.chip_not", language, facet=heading(facet, language))
    return heading(facet, language)


def _bars(facet: Facet, search: Search, counted: dict[str, Counts], language: str) -> list[FacetValue]:
    chosen = search.values_of(facet.name)
    ranges = [years.year_range(facet.name, value) for value in chosen]
    return [
        FacetValue(value, label(facet, value, {}, language), count, value in chosen)
        for value, count in years.histogram(counted["year_start"], counted["year_end"], ranges)
    ]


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
    return max(map(_class_number, reversed(search.values_of(facet.name))), key=len, default="")


def _next_level(facet: Facet, above: str, counted: dict[str, Counts]) -> Counts:
    if len(above) < NDC_LEVELS:
        return [each for each in counted[facet.field] if each[0][:-1] == above]
    return [each for each in counted["ndc_number"] if each[0].startswith(above) and len(each[0]) > NDC_LEVELS]


def heading(facet: Facet, language: str) -> str:
    return facet.ja if language == "ja" else facet.en


def _entity_labels(catalogue: Catalogue, values: Iterable[tuple[Facet, str]]) -> dict[str, str]:
    found = catalogue.namings(value for facet, value in values if facet.elements)
    return {entity_id: naming.label for entity_id, naming in found.items()}


def label(facet: Facet, value: str, names: dict[str, str], language: str) -> str:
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
