"""A document's facet values, as config/facets.toml declares them."""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import cache, lru_cache

from catalog.facets import facets
from indexer.flattening.draft import Draft
from indexer.linking.headings import SERIES_DESIGNATORS

_NDC = re.compile(r"ndc\d*:(\d{1,3}(?:\.\d+)?)")

Values = Callable[[Draft], list[str]]


def facet_fields(draft: Draft) -> dict[str, list[str]]:
    found: dict[str, list[str]] = defaultdict(list)
    for link in draft.document.links + draft.item_links:
        if target := link.target.id:
            for field in _fields_of_link(link.element, link.designator):
                found[field].append(target)
            if link.element == "45" and (number := _NDC.match(target)):
                found["ndc_number"].append(number[1])
    for field, values_of in _other_facets():
        found[field] = values_of(draft)
    for field in _ndc_facets():
        found[field] = [number[:digits].rstrip(".") for number in found["ndc_number"] for digits in (1, 2, 3)]
    return {
        field: sorted({*values} - {""}) if len(values) > 1 else values
        for field, values in found.items()
        if any(values)
    }


@lru_cache(maxsize=1024)
def _fields_of_link(element: str, designator: str) -> list[str]:
    return [
        facet.field
        for facet in facets()
        if element in facet.elements and (not facet.designators or designator in facet.designators)
    ]


@cache
def _ndc_facets() -> list[str]:
    return [facet.field for facet in facets() if facet.derived == "ndc"]


@cache
def _other_facets() -> list[tuple[str, Values]]:
    derived = {"publisher": _publishers, "library": _libraries, "relationship": _relationships}
    return [
        (facet.field, _attribute(facet.attribute) if facet.attribute else derived[facet.derived])
        for facet in facets()
        if facet.attribute or facet.derived in derived
    ]


def _attribute(name: str) -> Values:
    def values(draft: Draft) -> list[str]:
        value = getattr(draft.document.entity, name)
        return [*map(str, value)] if isinstance(value, list) else [str(value)] if value else []

    return values


def _publishers(draft: Draft) -> list[str]:
    statements = draft.document.entity.publications
    return [each.name.strip("[]") for each in statements if each.kind in ("publication", "production")]


def _libraries(draft: Draft) -> list[str]:
    return [item.holding.library for item in (draft.document.entity, *draft.document.items) if item.holding]


def _relationships(draft: Draft) -> list[str]:
    """Series have a facet of their own."""
    stated = [link.designator for link in draft.document.links if link.element.startswith(("43", "46"))]
    return [term for term in stated + draft.relationships if term not in SERIES_DESIGNATORS]
