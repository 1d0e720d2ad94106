"""Agents, subjects and classes under /api/v1."""

from flask import Blueprint, request, url_for
from werkzeug import Response

from catalog.documents import Document, Reference
from portal.api.responses import json_response
from portal.api.routes import of_entity
from portal.api.scope import asked_language
from portal.api.serializers import Json, reference_json, results_json
from portal.context import current_catalogue
from portal.navigation import class_tree, terms
from portal.navigation.class_numbers import class_number
from portal.navigation.expansion import expansion
from portal.navigation.namesakes import Profile, profiles
from portal.navigation.namesakes import candidates as candidates_in
from portal.navigation.namesakes import namesakes as namesakes_of
from portal.navigation.resources import roles as roles_of
from portal.parameters import Paging
from portal.search import scopes
from portal.search.associates import Associate
from portal.search.associates import associates as associates_of
from portal.search.explaining import explained
from portal.search.state import EXPAND, Search, parse_search

NAMESAKES_PAGING = Paging(20)

blueprint = Blueprint("authorities_api", __name__, url_prefix="/api/v1")


@blueprint.get("/entities/<id:entity_id>/associates")
@of_entity
def associates(document: Document) -> Response:
    catalogue, expand = current_catalogue(), EXPAND.read(request.args)
    found = associates_of(catalogue, document, expand, asked_language())
    path = url_for("api.resources", entity_id=document.id, _external=True)

    def listed(values: list[Associate]) -> list[Json]:
        return [
            {"facet": each.facet.name, "value": each.value, "label": each.label}
            | {"count": each.total, "url": each.search.url(path)}
            for each in values
        ]

    roles = [
        {"designator": role, "count": total, "url": Search(designator=role, expand=expand).url(path)}
        for role, total in roles_of(catalogue, document, expand)
    ]
    return json_response(
        {
            "roles": roles,
            "expansion": _references(expansion(catalogue, document)),
            "coworkers": listed(found.coworkers),
            "subjects": listed(found.subjects),
            "classes": listed(found.classes),
        }
    )


@blueprint.get("/entities/<id:entity_id>/namesakes")
@of_entity
def namesakes(document: Document) -> Response:
    page, per_page, _ = NAMESAKES_PAGING.read(request.args)
    found = namesakes_of(current_catalogue(), document)
    shown = profiles(current_catalogue(), found[(page - 1) * per_page : page * per_page])
    following = url_for(".namesakes", entity_id=document.id, page=page + 1, per_page=per_page, _external=True)
    return json_response(
        {
            "total": len(found),
            "namesakes": [_profile(each) for each in shown],
            "next": following if page * per_page < len(found) else None,
        }
    )


@blueprint.get("/candidates")
def candidates() -> Response:
    found = profiles(current_catalogue(), candidates_in(current_catalogue(), request.args))
    return json_response({"candidates": [_profile(each) for each in found]})


@blueprint.get("/entities/<id:entity_id>/terms")
@of_entity
def subject_terms(document: Document) -> Response:
    catalogue, number = current_catalogue(), class_number(document)
    kinds = {"broader": terms.BROADER, "narrower": terms.NARROWER, "related": terms.RELATED}
    return json_response(
        {name: _references(terms.terms(catalogue, document, term)) for name, term in kinds.items()}
        | {
            "paths": [_references(path) for path in terms.paths_up(catalogue, document)],
            "class_url": _class_url(".classes", number) if number else None,
        }
    )


@blueprint.get("/classes")
def main_classes() -> Response:
    return classes("")


@blueprint.get("/classes/<number>")
def classes(number: str) -> Response:
    found = class_tree.branch(current_catalogue(), class_tree.checked(number), asked_language())
    return json_response(
        _node(found.node)
        | {
            "count_here": found.here,
            "path": [_node(each) for each in found.path],
            "children": [_node(each) for each in found.children],
            "editions": [reference_json(each) | {"count": total} for each, total in found.editions],
        }
    )


@blueprint.get("/classes/<number>/resources")
def class_resources(number: str) -> Response:
    number, language = class_tree.checked(number), asked_language()
    results = scopes.class_resources(current_catalogue(), number, parse_search(request.args), language)
    results = explained(current_catalogue(), results)
    path = _class_url(".class_resources", number)
    return json_response(
        results_json(results, f"{results.next.url(path)}&lang={language}" if results.next else None)
    )


def _class_url(endpoint: str, number: str) -> str:
    return url_for(endpoint, number=number.replace("/", "_") or None, _external=True)


def _node(node: class_tree.Node) -> Json:
    return {
        "number": node.number or None,
        "caption": node.caption or None,
        "count": node.total,
        "url": _class_url(".classes" if node.number else ".main_classes", node.number),
        "resources_url": Search(expand=True).url(_class_url(".class_resources", node.number))
        if node.number
        else None,
    }


def _references(references: list[Reference]) -> list[Json]:
    return [reference_json(each) for each in references]


def _profile(profile: Profile) -> Json:
    document = profile.document
    return reference_json(document) | {
        "born": document.entity.born or None,
        "died": document.entity.died or None,
        "count": profile.total,
        "titles": _references(profile.titles),
        "subjects": _references(profile.subjects),
    }
