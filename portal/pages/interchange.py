"""The addresses that other systems search: OpenSearch and SRU."""

from dataclasses import replace
from urllib.parse import urlsplit

import msgspec
from flask import Blueprint, Response, current_app, request, url_for
from werkzeug.exceptions import RequestEntityTooLarge

from catalog.engines.interface import EngineError
from portal import limits
from portal.browsing.suggestions import suggest
from portal.context import current_catalogue, current_settings
from portal.interchange import linked_data, markup, opensearch, sru
from portal.interchange.diagnostics import Diagnostic
from portal.interchange.downloads import permanent_url
from portal.language import current_language, translate
from portal.pages.branding import branding
from portal.search.running import run_search
from portal.search.state import parse_search

blueprint = Blueprint("interchange", __name__)
blueprint.add_app_template_global(linked_data.embedded, "embedded_json_ld")


@blueprint.after_app_request
def vary_by_accept(response: Response) -> Response:
    if request.endpoint in linked_data.ENDPOINTS:
        response.vary.add("Accept")
    return response


@blueprint.get("/opensearch.xml")
def description() -> Response:
    element = opensearch.description(
        _name(),
        translate("site.purpose", current_language()),
        page=_url("results.search"),
        feed=_url(".feed"),
        suggestions=_url(".suggestions"),
        own=_url(".description"),
    )
    return _xml(element, opensearch.DESCRIPTION)


@blueprint.get("/search.atom")
def feed() -> Response:
    search = replace(parse_search(request.args), group="")  # so that the total counts the entries
    results = replace(run_search(current_catalogue(), replace(search, facet_limit=0)), search=search)
    if results.next:
        results = replace(results, next=replace(results.next, facet_limit=search.facet_limit))
    addresses = {"own": _url(".feed"), "page": _url("results.search"), "about": _url(".description")}
    return _xml(opensearch.feed(results, _name(), permanent_url, **addresses), opensearch.ATOM)


@blueprint.get("/search.suggestions")
def suggestions() -> Response:
    text = parse_search(request.args).q
    labels = list(dict.fromkeys(each.label for each in suggest(current_catalogue(), text)))
    return Response(msgspec.json.encode([request.args.get("q", ""), labels]), mimetype=opensearch.SUGGESTIONS)


@blueprint.route("/sru", methods=["GET", "POST"])
def search_retrieve() -> Response:
    request.max_content_length = limits.MAX_URL_BYTES
    try:
        arguments = {name: value for name, value in request.values.items() if value}
    except RequestEntityTooLarge:
        return _xml(sru.refusal({"query": ""}, Diagnostic(12, limits.MAX_QUERY_LENGTH)))
    own = urlsplit(_url(".search_retrieve"))
    port = own.port or (443 if own.scheme == "https" else 80)
    server = sru.Server(_name(), own.scheme, own.hostname or "", port, own.path.lstrip("/"))
    try:
        return _xml(sru.answer(current_catalogue(), arguments, server, permanent_url))
    except EngineError as error:
        current_app.logger.error("The search engine failed: %s", error)
        return _xml(sru.refusal(arguments, Diagnostic(2)), status=503)


def _name() -> str:
    language = current_language()
    return branding(current_settings()).names[language] or translate("site.name", language)


def _url(endpoint: str) -> str:
    return url_for(endpoint, _external=True)


def _xml(element: markup.Element, media_type: str = "text/xml", status: int = 200) -> Response:
    response = Response(markup.document(element), status, mimetype=media_type)
    response.vary.update(("Accept-Language", "Cookie"))  # the library's name is in the reader's language
    return response
