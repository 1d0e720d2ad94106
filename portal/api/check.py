"""The report for librarians, under /api/v1/check."""

from flask import Blueprint, Response
from msgspec.structs import asdict

from portal.api.responses import json_response
from portal.api.scope import asked_language
from portal.api.serializers import Json
from portal.checking import views

blueprint = Blueprint("check_api", __name__, url_prefix="/api/v1/check")


@blueprint.get("")
def overview() -> Response:
    return json_response({"rules": [_rule(each) for each in views.overview(asked_language())["rules"]]})


@blueprint.get("/<name>")
def subjects(name: str) -> Response:
    found = _rule(views.subjects(name, asked_language()))
    return json_response(found | {"total": found["subject_count"]})


@blueprint.get("/<name>/records")
def records(name: str) -> Response:
    found = views.records(name, asked_language())
    found["findings"] = [_nulled(asdict(each)) for each in found["findings"]]
    found["total"] = found.pop("records")
    return json_response(_nulled(found))


def _rule(summary: Json) -> Json:
    return _counted(summary) | {"subjects": [_counted(each) for each in summary["subjects"]]}


def _counted(fields: Json) -> Json:
    return _nulled({"count" if name == "records" else name: value for name, value in fields.items()})


def _nulled(fields: Json) -> Json:
    return {name: None if value == "" and name != "label" else value for name, value in fields.items()}
