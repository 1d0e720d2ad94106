"""The routes that follow links further than one step: an entity's graph, and the chain between two."""

from flask import Blueprint, request
from werkzeug import Response

from catalog.documents import Document
from portal.api.responses import json_response
from portal.api.routes import of_entity
from portal.api.scope import asked_language
from portal.api.serializers import Json
from portal.catalogue import Catalogue
from portal.context import current_catalogue
from portal.errors import InvalidParameter
from portal.navigation.chains import DEFAULT_LENGTH, Step, shortest_chain
from portal.navigation.distinctions import of_nodes
from portal.navigation.edges import Edge
from portal.navigation.graph import Graph
from portal.navigation.history import serial_history
from portal.navigation.network import network, parse_network_selection, serial_of
from portal.parameters import Number, Text

blueprint = Blueprint("graphs", __name__, url_prefix="/api/v1")

FROM = Text("from", "The ID of the entity to start at.", required=True)
TO = Text("to", "The ID of the entity to reach.", required=True)
LENGTH = Number("depth", "The most links in the chain.", DEFAULT_LENGTH, "MAX_PATH_DEPTH")


@blueprint.get("/entities/<id:entity_id>/graph")
@of_entity
def graph(document: Document) -> Response:
    catalogue = current_catalogue()
    selection = parse_network_selection(request.args, document, any_kind=True)
    depth = selection.depth if Text("depth").read(request.args) else None
    found = None if selection.kinds else _history(catalogue, document, depth)
    found = found or network(catalogue, document, selection)
    apart = of_nodes(catalogue, found.nodes, asked_language())
    nodes = [
        {"id": node.id, "type": node.type, "label": node.label, "held": node.held}
        | ({"distinction": apart[node.id]} if node.id in apart else {})
        for node in found.nodes
    ]
    return json_response(
        {"nodes": nodes, "edges": list(map(_edge, found.edges)), "truncated": found.truncated}
    )


@blueprint.get("/path")
def path() -> Response:
    catalogue = current_catalogue()
    depth = LENGTH.read(request.args)
    start, end = map(catalogue.entity, [_required(FROM), _required(TO)])
    chain = shortest_chain(catalogue, start, end, depth)
    entities = [start, *(step.target for step in chain.steps)] if chain.outcome == "found" else []
    return json_response(
        {
            "outcome": chain.outcome,
            "shortest": chain.shortest,
            "depth": depth,
            "nodes": [{"id": each.id, "type": each.type, "label": each.label} for each in entities],
            "edges": list(map(_step, chain.steps)),
        }
    )


def _history(catalogue: Catalogue, document: Document, depth: int | None) -> Graph | None:
    """A change of title makes a history even where the record, a spreadsheet's row say, names no issuance."""
    if serial := serial_of(catalogue, document):
        return serial_history(catalogue, serial, depth)
    if document.type != "manifestation":
        return None
    history = serial_history(catalogue, document, depth)
    return history if history.edges else None


def _required(end: Text) -> str:
    if value := end.read(request.args):
        return value
    raise InvalidParameter(end.name, "must be the ID of an entity", "実体のIDを指定してください")


def _edge(edge: Edge) -> Json:
    ends = {"source": edge.source, "target": edge.target}
    return ends | {"designator": edge.designator or None, "element": edge.element, "basis": edge.link.basis}


def _step(step: Step) -> Json:
    return {
        "source": step.source.id,
        "target": step.target.id,
        "designator": step.designator or None,
        "element": step.element,
        "direction": step.direction,
        "basis": step.link.basis,
    }
