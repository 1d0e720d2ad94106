"""A document's values of the facets in config/facets.toml, other than the targets of its links."""

from collections.abc import Callable
from functools import cache

from catalog.designators import SERIES_DESIGNATORS
from catalog.facets import facets
from indexer.flattening.draft import Draft


def facet_fields(draft: Draft, ndc_numbers: list[str]) -> dict[str, list[str]]:
    entity = draft.document.entity
    fields = {}
    for field, attribute, derived in _declared():
        if attribute:
            if not (value := getattr(entity, attribute)):
                continue
            values = [*map(str, value)] if isinstance(value, list) else [str(value)]
        else:
            values = _classes(ndc_numbers) if derived == "ndc" else _DERIVED[derived](draft)
        if len(values) > 1:
            fields[field] = [*filter(None, dict.fromkeys(values))]
        elif values and values[0]:
            fields[field] = values
    return fields


@cache
def _declared() -> list[tuple[str, str, str]]:
    return [
        (facet.field, facet.attribute, facet.derived)
        for facet in facets()
        if facet.attribute or facet.derived in ("ndc", *_DERIVED)
    ]


def _classes(ndc_numbers: list[str]) -> list[str]:
    return [number[:digits].rstrip(".") for number in ndc_numbers for digits in (1, 2, 3)]


def _publishers(draft: Draft) -> list[str]:
    statements = draft.document.entity.publications
    return [each.name.strip("[]") for each in statements if each.kind in ("publication", "production")]


def _libraries(draft: Draft) -> list[str]:
    return [item.holding.library for item in (draft.document.entity, *draft.document.items) if item.holding]


def _relationships(draft: Draft) -> list[str]:
    """Series have a facet of their own."""
    stated = [link.designator for link in draft.document.links if link.element[:2] in ("43", "46")]
    return sorted({*stated, *draft.document.relationships}.difference(SERIES_DESIGNATORS))


_DERIVED: dict[str, Callable[[Draft], list[str]]] = {
    "publisher": _publishers,
    "library": _libraries,
    "relationship": _relationships,
}
