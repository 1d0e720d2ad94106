"""The routes under /api/v1."""

from collections.abc import Callable
from functools import wraps
from urllib.parse import urlencode

from flask import Blueprint, redirect, request, url_for
from werkzeug import Response

from catalog.documents import Document
from portal.api.editions import outline_json, surroundings_json
from portal.api.recovery import recovery_json
from portal.api.responses import json_response
from portal.api.scope import asked_language
from portal.api.serializers import entity_json, links_json, named_json, results_json
from portal.context import current_catalogue
from portal.interchange import linked_data
from portal.navigation.editions import PER_PAGE, outline_of, outline_page
from portal.navigation.links import link_groups, link_page
from portal.navigation.relationships import LinkSelection, parse_link_selection
from portal.parameters import LANGUAGE, Choice, Paging
from portal.search.explaining import explained
from portal.search.named import named
from portal.search.running import run_search
from portal.search.scopes import resources as resources_of
from portal.search.state import Search, parse_search

api = Blueprint("api", __name__, url_prefix="/api/v1")

EDITIONS_PAGING = Paging(PER_PAGE)
FORMAT = Choice("format", "`jsonld` gives schema.org JSON-LD, as `Accept` can too.", ("json", "jsonld"), "")


def of_entity(view: Callable[[Document], Response]) -> Callable[[str], Response]:
    """Gives the view its entity, or redirects from an ID that was merged away."""

    @wraps(view)
    def route(entity_id: str) -> Response:
        if whole_id := _id_including_suffix(entity_id):
            return entity(whole_id)
        document = current_catalogue().entity(entity_id)
        if document.id == entity_id:
            return view(document)
        query = urlencode(list(request.args.items(multi=True)))
        moved = redirect(url_for(f".{view.__name__}", entity_id=document.id) + (query and f"?{query}"), 301)
        moved.cache_control.no_cache = True  # a librarian may undo the merge
        return moved

    return route


@api.get("/search")
def search() -> Response:
    results = run_search(current_catalogue(), parse_search(request.args), asked_language())
    answer = results_json(
        explained(current_catalogue(), results), _next_url(results.next, url_for(".search", _external=True))
    )
    path = url_for(".search", _external=True)
    ways = recovery_json(current_catalogue(), results, lambda other: _next_url(other, path))
    return json_response(answer | {"named": named_json(named(current_catalogue(), results))} | ways)


@api.get("/entities/<id:entity_id>")
@of_entity
def entity(document: Document) -> Response:
    if FORMAT.read(request.args) != "json" and linked_data.is_wanted("application/json"):
        return linked_data.response(document)
    groups = link_groups(current_catalogue(), document, language=asked_language())
    surroundings = surroundings_json(current_catalogue(), document)
    return json_response(entity_json(document, groups, _url_of(".links", document)) | surroundings)


@api.get("/entities/<id:entity_id>/links")
@of_entity
def links(document: Document) -> Response:
    page = link_page(current_catalogue(), document, parse_link_selection(request.args), asked_language())
    return json_response(links_json(page, _next_url(page.next, _url_of(".links", document))))


@api.get("/entities/<id:entity_id>/resources")
@of_entity
def resources(document: Document) -> Response:
    results = resources_of(current_catalogue(), document, parse_search(request.args), asked_language())
    path = _url_of(".resources", document)
    return json_response(results_json(explained(current_catalogue(), results), _next_url(results.next, path)))


@api.get("/entities/<id:entity_id>/editions")
@of_entity
def editions(document: Document) -> Response:
    catalogue, language = current_catalogue(), asked_language()
    number, per_page, after = EDITIONS_PAGING.read(request.args)
    page = outline_page(catalogue, outline_of(catalogue, document), number, per_page, after)
    query = urlencode({"per_page": per_page, "page": number + 1, "after": page.after, "lang": language})
    following = f"{_url_of('.editions', document)}?{query}" if page.after else None
    return json_response(outline_json(page, language, following))


def _url_of(endpoint: str, document: Document) -> str:
    return url_for(endpoint, entity_id=document.id, _external=True)


def _next_url(following: Search | LinkSelection | None, path: str) -> str | None:
    if following is None:
        return None
    return following.url(path) + ("" if asked_language() == LANGUAGE.default else f"&lang={asked_language()}")


def _id_including_suffix(entity_id: str) -> str:
    """WSGI decodes %2F before routing, so an ID that ends in /links looks like the links of a shorter one."""
    suffix = request.path.rpartition("/")[2]
    if request.view_args != {"entity_id": entity_id} or request.endpoint == "api.entity":
        return ""
    as_sent = request.environ.get("RAW_URI", "").partition("?")[0]
    return f"{entity_id}/{suffix}" if as_sent.lower().endswith(f"%2f{suffix}") else ""
