"""A facet's full list."""

from flask import Blueprint, Response, request, url_for

from portal.api.responses import json_response
from portal.api.scope import asked_language
from portal.context import current_catalogue
from portal.search.facet_requests import parse_facet_request

blueprint = Blueprint("facets_api", __name__, url_prefix="/api/v1")


@blueprint.get("/facets/<name>")
def values(name: str) -> Response:
    language = asked_language()
    asked = parse_facet_request(current_catalogue(), name, request.args)
    found = asked.values(current_catalogue(), language)
    path = url_for(".values", name=name, _external=True)
    return json_response(
        {
            "values": [
                {"value": each.value, "label": each.label, "count": each.count} for each in found.values
            ],
            "next": asked.url(path, found.after, ("lang", language)) if found.after else None,
        }
    )
