"""The description as JSON and as a page, and the refusal of repeats that it does not allow."""

from urllib.parse import unquote

from flask import Blueprint, Flask, Response, current_app, render_template, request

from portal.api.responses import json_response
from portal.api.scope import PREFIX
from portal.context import current_catalogue
from portal.errors import InvalidParameter
from portal.openapi.document import Json, openapi, operations, routes
from portal.openapi.examples import example_values
from portal.openapi.reference import example_paths, prose, type_of
from portal.parameters import Texts
from portal.search.state import filter_parameters

blueprint = Blueprint("openapi", __name__)


def install(app: Flask) -> None:
    app.register_blueprint(blueprint)
    app.before_request(_refuse_repeats)


@blueprint.get(f"{PREFIX}/openapi.json")
def description() -> Response:
    return json_response(_document())


@blueprint.get("/api-reference")
def reference() -> str:
    return render_template(
        "api_reference.html",
        api=_document(),
        base=request.script_root + PREFIX,
        examples=example_paths(routes(current_app.url_map), example_values(current_catalogue())),
        filter_names=[each.name for each in filter_parameters()],
        prose=prose,
        type_of=type_of,
        unquote=unquote,
    )


def _document() -> Json:
    return openapi(current_app.url_map, request.url_root, example_values(current_catalogue()))


def _refuse_repeats() -> None:
    """To heed only the first of `type=work&type=person` would give a wrong answer that looks right."""
    repeated = {name for name, values in request.args.lists() if len(values) > 1}
    if repeated and request.endpoint in operations():
        for each in operations()[request.endpoint][1].parameters:
            if each.name in repeated and not isinstance(each, Texts):
                raise InvalidParameter(each.name, "may be given only once", "1回だけ指定してください")
