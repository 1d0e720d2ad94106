"""The results page."""

from dataclasses import replace

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from portal.context import current_catalogue
from portal.interchange.downloads import search_file
from portal.language import current_language
from portal.pages.listing import Listing, as_shown
from portal.pages.year_form import with_submitted_years
from portal.search.named import candidates_request, named
from portal.search.running import count_types, run_search, types_request
from portal.search.state import parse_search

TABS = ("manifestation", "work", "agent", "subject")

blueprint = Blueprint("results", __name__)


@blueprint.get("/search")
def search() -> ResponseReturnValue:
    if request.args.get("format") == "csv":
        return search_file(current_language())
    search = parse_search(request.args)
    path = url_for("results.search")
    if with_years := with_submitted_years(search, request.args):
        return redirect(with_years.url(path))
    if search.type == "manifestation" and not search.group:
        search = replace(search, group="work")
    catalogue = current_catalogue()
    catalogue.expect(types_request(search), candidates_request(search))
    results = run_search(catalogue, as_shown(search), current_language())
    counts = count_types(catalogue, search)
    # A tab's count ignores filters, so its link drops them, and leads to just that many.
    tabs = [
        (kind, counts.get(kind, 0), search.changed(type=kind, filters=(), group="").url(path))
        for kind in dict.fromkeys((*TABS, search.type))
    ]
    return render_template(
        "search.html",
        listing=Listing(results, path, usual_group="work"),
        query=search.q,
        tabs=tabs,
        named=named(catalogue, results),
    )
