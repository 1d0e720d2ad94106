"""A work's outline, and a record's place among its wholes, volumes and editions, as JSON."""

from catalog.carried import reference_to
from catalog.documents import Document
from portal.api.serializers import Json, attributes, reference_json, summary
from portal.catalogue import Catalogue
from portal.navigation.bindings import bindings
from portal.navigation.editions import Expression, OutlinePage
from portal.navigation.expression_names import expression_label
from portal.navigation.siblings import siblings
from portal.navigation.wholes import Neighbour, Path, paths_upward


def outline_json(page: OutlinePage, language: str, next_url: str | None) -> Json:
    return {
        "total": len(page.outline.places),
        "edition_count": len(page.outline.editions),
        "expression_count": len(page.outline.expressions),
        "expressions": [_expression(each, language) for each in page.expressions],
        "next": next_url,
    }


def surroundings_json(catalogue: Catalogue, document: Document) -> Json:
    found: Json = {"paths": [_path(path) for path in paths_upward(catalogue, document)]}
    if document.type == "manifestation":
        volumes, others = siblings(catalogue, document)
        found["volumes"] = volumes and {
            "total": volumes.total,
            "nearest": [_volume(each) for each in volumes.nearest],
            "previous": volumes.previous and _volume(volumes.previous),
            "next": volumes.next and _volume(volumes.next),
        }
        found["other_editions"] = [
            {"work": reference_json(each.work), "count": each.total} for each in others
        ]
        found["copy_links"] = [
            {"item": each.item, "designator": each.designator, "target": reference_json(each.target)}
            for each in bindings(catalogue, document)
        ]
    return {name: value for name, value in found.items() if value}


def _expression(expression: Expression, language: str) -> Json:
    return reference_json(expression.reference) | {
        "label": expression_label(expression.reference.label, language),
        "languages": expression.languages,
        "translation": expression.translated,
        "total": expression.total,
        "edition_count": expression.edition_count,
        "editions": [
            {"total": edition.total, "manifestations": [_with_items(each) for each in edition.volumes]}
            for edition in expression.editions
        ],
    }


def _with_items(document: Document) -> Json:
    return summary(document) | {"items": [attributes(item) for item in document.items]}


def _volume(document: Document) -> Json:
    return reference_json(reference_to(document)) | {"volume": document.entity.volume}


def _neighbour(neighbour: Neighbour | None) -> Json | None:
    if neighbour is None:
        return None
    return reference_json(reference_to(neighbour.document)) | {"numbering": neighbour.numbering or None}


def _path(path: Path) -> Json:
    wholes = [
        reference_json(step.whole) | {"designator": step.designator, "numbering": step.numbering or None}
        for step in path.steps
    ]
    return {"wholes": wholes, "previous": _neighbour(path.previous), "next": _neighbour(path.next)}
