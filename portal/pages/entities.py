"""An entity's page, and the pages of its links."""

from dataclasses import replace

from flask import Blueprint, redirect, render_template, request
from flask.typing import ResponseReturnValue

from catalog.documents import Document
from catalog.model import AGENT_TYPES, RESOURCE_TYPES
from portal.catalogue import Catalogue
from portal.context import current_catalogue
from portal.interchange import linked_data
from portal.language import current_language
from portal.navigation.bindings import bindings
from portal.navigation.class_numbers import class_number
from portal.navigation.expansion import expansion
from portal.navigation.links import link_groups, link_page
from portal.navigation.relationships import LinkSelection, parse_link_selection
from portal.navigation.resources import roles
from portal.navigation.siblings import siblings
from portal.navigation.wholes import paths_upward
from portal.pages.link_kinds import in_reading_order
from portal.pages.listing import Listing, as_shown
from portal.pages.outlines import not_shown_otherwise, outline_view
from portal.pages.pager import pager
from portal.pages.record import other_view
from portal.pages.templating import this_page_url
from portal.pages.urls import ENTITIES, RESOURCES, entity_url
from portal.pages.year_form import with_submitted_years
from portal.search.scopes import resources
from portal.search.state import Search, parse_search

TERMS_NAMED = 60  # more than fit in the line that says what "all" would add

blueprint = Blueprint("entities", __name__)


@blueprint.get(ENTITIES + "<id:entity_id>")
def entity(entity_id: str) -> ResponseReturnValue:
    catalogue = current_catalogue()
    document = catalogue.entity(entity_id)
    if document.id != entity_id:
        return redirect(entity_url(document.id) + this_page_url().removesuffix("?"), 301)
    if linked_data.is_wanted("text/html"):
        return linked_data.response(document)
    # A parameter rather than a longer path, because an ID may itself contain a slash.
    if request.args.get("view") == "links":
        return _links_page(catalogue, document)
    if response := other_view(document):
        return response
    search = parse_search(request.args)
    if with_years := with_submitted_years(search, request.args):
        return redirect(with_years.url(entity_url(document.id)) + RESOURCES)
    outline = outline_view(catalogue, document, search)
    groups = link_groups(catalogue, document, language=current_language())
    return render_template(
        f"entities/{'agent' if document.type in AGENT_TYPES else document.type}.html",
        document=document,
        entity=document.entity,
        link_groups=groups,
        kinds=in_reading_order(document, not_shown_otherwise(document, groups, outline)),
        outline=outline,
        paths=paths_upward(catalogue, document),
        **({"listing": None} if outline else _resources(catalogue, document, search)),
    )


@blueprint.app_template_global()
def links_url(entity_id: str, selection: LinkSelection) -> str:
    return selection.url(entity_url(entity_id)) + ("&" if selection.parameters() else "?") + "view=links"


def _resources(catalogue: Catalogue, document: Document, search: Search) -> dict[str, object]:
    if document.type == "item":
        return {"listing": None}
    if document.type == "manifestation":
        return {
            "listing": None,
            "siblings": siblings(catalogue, document),
            "bindings": bindings(catalogue, document),
        }
    # A top term has much of a vocabulary under it.
    added = expansion(catalogue, document, TERMS_NAMED if document.type == "subject" else None)
    results = resources(catalogue, document, as_shown(search), current_language())
    return {
        "listing": Listing(results, entity_url(document.id), RESOURCES, within=(("entity", document.id),)),
        # What else is related to a work or an expression is among its links.
        "roles": [] if document.type in RESOURCE_TYPES else roles(catalogue, document, search.expand),
        "class_number": class_number(document),
        "expansion": [] if document.type in RESOURCE_TYPES else added,
        "subseries": added if document.type in RESOURCE_TYPES else [],
    }


def _links_page(catalogue: Catalogue, document: Document) -> str:
    selection = parse_link_selection(request.args)
    page = link_page(catalogue, document, selection, current_language())
    return render_template(
        "links.html",
        document=document,
        page=page,
        pager=pager(
            selection.page,
            selection.per_page,
            page.total,
            lambda number: links_url(document.id, replace(selection, page=number, after="")),
            links_url(document.id, page.next) if page.next else "",
        ),
    )
