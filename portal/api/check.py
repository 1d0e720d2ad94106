"""The report for librarians, under /api/v1/check."""

from flask import Blueprint, Response, request

from portal import parameters
from portal.api.responses import json_response
from portal.checking import views
from portal.language import LANGUAGES

blueprint = Blueprint("check_api", __name__, url_prefix="/api/v1/check")


@blueprint.get("")
def overview() -> Response:
    return json_response(views.overview(_language()))


@blueprint.get("/<name>")
def subjects(name: str) -> Response:
    return json_response(views.subjects(name, _language()))


@blueprint.get("/<name>/records")
def records(name: str) -> Response:
    return json_response(views.records(name, _language()))


def _language() -> str:
    return parameters.choice(request.args, "lang", LANGUAGES, LANGUAGES[0])
