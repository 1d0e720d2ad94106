"""An entity's page, and the pages of its links."""

from dataclasses import replace
from typing import NamedTuple

from flask import Blueprint, redirect, render_template, request
from flask.typing import ResponseReturnValue

from catalog.documents import Document, Reference
from catalog.model import AGENT_TYPES, RESOURCE_TYPES
from portal.catalogue import Catalogue
from portal.context import current_catalogue
from portal.language import current_language
from portal.navigation.expansion import class_number, expansion
from portal.navigation.links import link_groups, link_page
from portal.navigation.relationships import LinkSelection, parse_link_selection
from portal.navigation.resources import resources, roles
from portal.pages.link_kinds import link_kinds
from portal.pages.listing import Listing
from portal.pages.pager import pager
from portal.pages.templating import entity_url, this_page_url
from portal.pages.year_form import with_submitted_years
from portal.search.results import Row
from portal.search.state import Search, parse_search

RESOURCES = "#resources"
EDITIONS_SHOWN = 5
WORKS_WITH_EDITIONS = 3  # an anthology embodies many; the rest are among its links

blueprint = Blueprint("entities", __name__)


class Editions(NamedTuple):
    work: Reference
    total: int
    rows: list[Row]


@blueprint.get("/entities/<id:entity_id>")
def entity(entity_id: str) -> ResponseReturnValue:
    catalogue = current_catalogue()
    document = catalogue.entity(entity_id)
    if document.id != entity_id:
        return redirect(entity_url(document.id) + this_page_url().removesuffix("?"), 301)
    # A parameter rather than a longer path, because an ID may itself contain a slash.
    if request.args.get("view") == "links":
        return _links_page(catalogue, document)
    search = parse_search(request.args)
    if with_years := with_submitted_years(search, request.args):
        return redirect(with_years.url(entity_url(document.id)) + RESOURCES)
    return render_template(
        f"entities/{'agent' if document.type in AGENT_TYPES else document.type}.html",
        document=document,
        entity=document.entity,
        kinds=link_kinds(document, link_groups(catalogue, document)),
        **_resources(catalogue, document, search),
    )


@blueprint.app_template_global()
def links_url(entity_id: str, selection: LinkSelection) -> str:
    return selection.url(entity_url(entity_id)) + ("&" if selection.parameters() else "?") + "view=links"


def _resources(catalogue: Catalogue, document: Document, search: Search) -> dict[str, object]:
    if document.type == "item":
        return {"listing": None}
    if document.type == "manifestation":
        return {"listing": None, "editions": _other_editions(catalogue, document)}
    results = resources(catalogue, document, search, current_language())
    return {
        "listing": Listing(results, entity_url(document.id), RESOURCES),
        # What else is related to a work or an expression is among its links.
        "roles": [] if document.type in RESOURCE_TYPES else roles(catalogue, document, search.expand),
        "class_number": class_number(document),
        "expansion": expansion(catalogue, document),
    }


def _other_editions(catalogue: Catalogue, document: Document) -> list[Editions]:
    # A work that the manifestation carries has no other.
    shared = [work for work in document.works if work not in document.carries][:WORKS_WITH_EDITIONS]
    found = []
    for work in catalogue.entities(shared).values():
        results = resources(catalogue, work, Search(facet_limit=0, per_page=EDITIONS_SHOWN + 1))
        if rows := [row for row in results.rows if row.document.id != document.id][:EDITIONS_SHOWN]:
            found.append(Editions(Reference(work.id, work.type, work.label), results.total, rows))
    return found


def _links_page(catalogue: Catalogue, document: Document) -> str:
    selection = parse_link_selection(request.args)
    page = link_page(catalogue, document, selection)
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
