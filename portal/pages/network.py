"""The drawn network of an agent, a work or a subject: small on its own page, and in full on another."""

from typing import NamedTuple

from flask import Blueprint, render_template, request

from catalog import designators
from catalog.documents import Document
from portal import limits
from portal.context import current_catalogue
from portal.drawing.network import Drawing, draw, outline
from portal.language import current_language
from portal.navigation.graph import Graph
from portal.navigation.network import (
    KINDS,
    NetworkSelection,
    Scope,
    network,
    parse_network_selection,
    scope_of,
)
from portal.pages.record_text import text_language
from portal.pages.templating import t
from portal.parameters import Text

COMPACT_NODES = 10
DEPTHS_OFFERED = (1, 2, 3, 4, 6)

blueprint = Blueprint("networks", __name__)
blueprint.add_app_template_global(outline, "node_outline")
blueprint.add_app_template_global(text_language, "text_language")


class Figure(NamedTuple):
    scope: Scope
    graph: Graph
    drawing: Drawing


@blueprint.get("/network")
def page() -> str:
    document = current_catalogue().entity(Text("id").read(request.args))
    selection = parse_network_selection(request.args, document)
    return render_template(
        "network.html",
        document=document,
        selection=selection,
        figure=_figure(document, selection, limits.MAX_DRAWN_NODES),
        kinds=KINDS[scope_of(document)],
        depths=sorted({*DEPTHS_OFFERED, selection.depth}),
        deepest=limits.MAX_GRAPH_DEPTH,
    )


@blueprint.app_template_global()
def compact_network(document: Document) -> Figure:
    return _figure(document, NetworkSelection(depth=1), COMPACT_NODES)


@blueprint.app_template_filter()
def edge_label(term: str) -> str:
    return designators.label(term, current_language()) if term else t("network.undesignated")


def _figure(document: Document, selection: NetworkSelection, limit: int) -> Figure:
    catalogue = current_catalogue()
    graph = catalogue.remembered(
        ("network", document.id, selection, limit),
        lambda: network(catalogue, document, selection, limit),
        lambda found: found.full or len(document.members) > COMPACT_NODES,
    )
    return Figure(scope_of(document), graph, draw(graph, edge_label))
