"""A document's facet values, as config/facets.toml declares them."""

import re
from collections.abc import Callable, Iterable

from catalog.facets import Facet, facets
from indexer.flattening.draft import Draft
from indexer.linking.headings import SERIES_DESIGNATORS

_NDC = re.compile(r"ndc\d*:(\d{1,3}(?:\.\d+)?)")


def facet_fields(draft: Draft) -> dict[str, object]:
    fields: dict[str, object] = {"ndc_number": sorted(set(_ndc_numbers(draft)))}
    for facet in facets():
        if facet.derived != "year":
            fields[facet.field] = sorted(set(filter(None, _values(facet, draft))))
    return fields


def _values(facet: Facet, draft: Draft) -> Iterable[str | None]:
    if facet.derived:
        return _DERIVED[facet.derived](draft)
    if facet.attribute:
        value = getattr(draft.document.entity, facet.attribute)
        return map(str, value) if isinstance(value, list) else [str(value)] if value else []
    return [
        link.target.id
        for link in draft.document.links + draft.item_links
        if link.element in facet.elements and (not facet.designators or link.designator in facet.designators)
    ]


def _ndc_numbers(draft: Draft) -> list[str]:
    classes = (link.target.id for link in draft.document.links if link.element == "45" and link.target.id)
    return [found[1] for found in map(_NDC.match, classes) if found]


def _ndc(draft: Draft) -> list[str]:
    return [number[:digits].rstrip(".") for number in _ndc_numbers(draft) for digits in (1, 2, 3)]


def _publishers(draft: Draft) -> list[str]:
    statements = draft.document.entity.publications
    return [
        statement.name.strip("[]")
        for statement in statements
        if statement.kind in ("publication", "production")
    ]


def _libraries(draft: Draft) -> list[str]:
    return [item.holding.library for item in (draft.document.entity, *draft.document.items) if item.holding]


def _relationships(draft: Draft) -> list[str]:
    """Series have a facet of their own."""
    stated = [link.designator for link in draft.document.links if link.element[:2] in ("43", "46")]
    return [term for term in stated + draft.relationships if term not in SERIES_DESIGNATORS]


_DERIVED: dict[str, Callable[[Draft], list[str]]] = {
    "ndc": _ndc,
    "publisher": _publishers,
    "library": _libraries,
    "relationship": _relationships,
}
