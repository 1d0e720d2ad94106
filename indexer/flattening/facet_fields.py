"""A document's values of the facets, other than the targets of its links."""

from collections.abc import Callable, Mapping
from functools import cache, partial

from catalog.designators import SERIES_DESIGNATORS
from catalog.documents import Document
from catalog.facets import LOCAL, facets
from catalog.local_fields import LocalField, local_fields

LinkFields = Mapping[str, list[str]]


def facet_fields(document: Document, linked: LinkFields) -> dict[str, list[str]]:
    fields = {}
    for field, attribute, derive in _declared():
        if derive:
            values = derive(document, linked)
        elif value := getattr(document.entity, attribute):
            values = [*map(str, value)] if isinstance(value, list) else [str(value)]
        else:
            continue
        if len(values) > 1:
            values = [*filter(None, dict.fromkeys(values))]
        if values and values[0]:
            fields[field] = values
    return fields


def _classes(document: Document, linked: LinkFields) -> list[str]:
    return [number[:digits].rstrip(".") for number in linked.get("ndc_number", ()) for digits in (1, 2, 3)]


def _publishers(document: Document, linked: LinkFields) -> list[str]:
    statements = document.entity.publications
    return [each.name.strip("[]") for each in statements if each.kind in ("publication", "production")]


def _libraries(document: Document, linked: LinkFields) -> list[str]:
    return [item.holding.library for item in (document.entity, *document.items) if item.holding]


def _relationships(document: Document, linked: LinkFields) -> list[str]:
    """Series have a facet of their own."""
    stated = [
        kind.partition("\t")[2] for kind in linked.get("link_kind", ()) if kind.startswith(("43", "46"))
    ]
    return [term for term in stated + document.relationships if term not in SERIES_DESIGNATORS]


def _local_values(field: LocalField, document: Document, linked: LinkFields) -> list[str]:
    entities = (document.entity, *document.items)
    return [value for entity in entities if entity.local for value in field.values_in(entity)]


_Derivation = Callable[[Document, LinkFields], list[str]]
_DERIVED: dict[str, _Derivation] = {
    "ndc": _classes,
    "publisher": _publishers,
    "library": _libraries,
    "relationship": _relationships,
}


@cache
def _declared() -> list[tuple[str, str, _Derivation | None]]:
    local = {field.name: partial(_local_values, field) for field in local_fields()}
    return [
        (
            facet.field,
            facet.attribute,
            local[facet.name] if facet.attribute == LOCAL else _DERIVED.get(facet.derived),
        )
        for facet in facets()
        if facet.attribute or facet.derived in _DERIVED
    ]
