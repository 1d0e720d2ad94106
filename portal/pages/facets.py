"""The page of a facet's full list, where several values are ticked to be included or left out."""

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from portal.context import current_catalogue
from portal.language import current_language
from portal.limits import MAX_FACET_QUERY_LENGTH
from portal.pages.urls import RESOURCES, class_path, entity_url
from portal.parameters import Choice
from portal.search import faceting
from portal.search.facet_requests import FacetRequest, parse_facet_request
from portal.search.state import ANY, NOT, Search

PER_PAGE = 60

blueprint = Blueprint("facets", __name__)


@blueprint.get("/facets/<name>")
def values(name: str) -> ResponseReturnValue:
    catalogue, language = current_catalogue(), current_language()
    asked = parse_facet_request(catalogue, name, request.args, PER_PAGE)

    def results_url(suffix: str, *some: str) -> str:
        filters = dict.fromkeys((*asked.search.filters, *((name + suffix, value) for value in some)))
        return _results_url(asked, asked.search.changed(filters=tuple(filters)))

    if action := Choice("apply", "", ("any", "not"), "").read(request.args):
        return redirect(results_url(ANY if action == "any" else NOT, *asked.chosen))
    found = asked.values(catalogue, language)
    listed = {each.value for each in found.values}
    elsewhere = [value for value in asked.chosen if value not in listed]
    return render_template(
        "facet.html",
        asked=asked,
        found=found,
        heading=faceting.heading(asked.facet, language),
        scope=catalogue.entity(asked.entity).label if asked.entity else asked.class_number,
        filters=faceting.labelled_filters(catalogue, asked.search, language),
        ticked_elsewhere=faceting.labels(catalogue, asked.facet, elsewhere, language),
        checkbox=name + ANY,
        only_url=lambda value: results_url("", value),
        back_url=results_url(ANY, *asked.chosen),
        longest=MAX_FACET_QUERY_LENGTH,
        query=asked.search.q,
    )


def _results_url(asked: FacetRequest, search: Search) -> str:
    if asked.entity:
        return search.url(entity_url(asked.entity)) + RESOURCES
    if asked.class_number:
        return search.url(class_path(asked.class_number)) + RESOURCES
    return search.url(url_for("results.search"))
