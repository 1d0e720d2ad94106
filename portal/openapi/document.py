"""The OpenAPI 3.1 document of an application."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import msgspec
from werkzeug.routing import Map

from portal import limits
from portal.api.scope import PREFIX, is_staff_path
from portal.openapi import staff
from portal.openapi.entities import Problem
from portal.openapi.operation import JSON, Operation
from portal.openapi.operations import public_operations
from portal.parameters import Parameter, Text, Texts

Json = dict[str, Any]

INTRODUCTION = """\
Searches a library catalogue and follows the relationships between its entities.

An empty parameter counts as absent, and an unknown one is ignored. Only those of type array may be \
repeated. `next` reaches every result once, at any depth. A required field with no value is null; an \
optional one is left out. Fields and routes may be added to version 1, but none is removed or changed."""
PROBLEMS = {
    400: "A parameter or the body is wrong, or it or the URL is past a limit.",
    401: "The staff token is missing or wrong.",
    404: "There is no such thing.",
    413: "The body is past a limit.",
    415: "The body is not of the media type that this route takes.",
    429: "Too many requests; see `Retry-After`.",
    503: "The search engine is not answering, or the request ran out of time; see `Retry-After`.",
}
_UPLOAD = {
    "type": "object",
    "required": ["file"],
    "properties": {
        "file": {"type": "array", "minItems": 1, "items": {"type": "string", "format": "binary"}},
        "source": {"type": "string", "description": "The source that the files belong to."},
        "replace": {"type": "boolean", "description": "The files are all that the source has."},
        "confirm": {
            "type": "boolean",
            "description": "Replace even if over a tenth goes, or a file is cut off.",
        },
    },
}
_VARIABLE = re.compile("<[^>]+>")


class Route(NamedTuple):
    method: str
    path: str  # after the prefix, with `{name}` for a variable
    tag: str
    operation: Operation


@cache
def operations() -> dict[str, tuple[str, Operation]]:
    """Each endpoint's tag and description, in the order of the reference."""
    groups = public_operations() | {"Staff": staff.OPERATIONS}
    return {endpoint: (tag, each) for tag, group in groups.items() for endpoint, each in group.items()}


def routes(url_map: Map) -> Iterator[Route]:
    rules = {rule.endpoint: rule for rule in url_map.iter_rules()}
    for endpoint, (tag, operation) in operations().items():
        if rule := rules.get(endpoint):
            path = _VARIABLE.sub("{{{}}}", rule.rule.removeprefix(PREFIX))
            for method in sorted((rule.methods or set()) - {"HEAD", "OPTIONS"}):
                yield Route(
                    method.lower(), path.format(*(each.name for each in operation.path)), tag, operation
                )


def example_of(operation: Operation, values: dict[str, str]) -> dict[str, str] | None:
    try:
        return {name: value.format_map(values) for name, value in operation.example.items()}
    except KeyError:
        return None


def openapi(url_map: Map, root_url: str, values: dict[str, str]) -> Json:
    """`values` fill in the examples."""
    found = list(routes(url_map))
    types = (shape for each in found for shape in (each.operation.answer, each.operation.body) if shape)
    shapes, components = _schemas(tuple(dict.fromkeys((Problem, *types))))
    paths: dict[str, Json] = {}
    has_staff = any(is_staff_path(PREFIX + each.path) for each in found)
    for route in found:
        paths.setdefault(route.path, {})[route.method] = _operation(route, shapes, values, has_staff)
    problem = {"application/problem+json": {"schema": shapes[Problem]}}
    return {
        "openapi": "3.1.0",
        "info": {"title": "Tadoru", "version": "1", "description": INTRODUCTION},
        "servers": [{"url": root_url.rstrip("/") + PREFIX}],
        "tags": [{"name": tag} for tag in dict.fromkeys(each.tag for each in found)],
        "paths": paths,
        "components": {
            "schemas": components,
            "responses": {
                f"Problem{status}": {"description": cause, "content": problem}
                for status, cause in PROBLEMS.items()
            },
            "securitySchemes": {
                "staffToken": {"type": "http", "scheme": "bearer", "description": "`TADORU_STAFF_TOKEN`"}
            },
        },
        "x-limits": {
            name: value for name, value in vars(limits).items() if re.fullmatch("MAX_(?!WINDOW).*", name)
        },
    }


@cache
def _schemas(types: tuple[type, ...]) -> tuple[dict[type, Json], dict[str, Json]]:
    references, components = msgspec.json.schema_components(types, ref_template="#/components/schemas/{name}")
    for name, schema in components.items():
        # Only a request's body is closed: a client must allow for fields that are added to an answer.
        if not name.startswith("New"):
            schema.pop("additionalProperties", None)
    return dict(zip(types, references, strict=True)), components


def _operation(route: Route, shapes: dict[type, Json], values: dict[str, str], has_staff: bool) -> Json:
    operation, for_staff = route.operation, is_staff_path(PREFIX + route.path)
    example = example_of(operation, values) or {}
    described = {
        "operationId": operation.name,
        "tags": [route.tag],
        "summary": operation.summary,
        "description": operation.details,
        "parameters": [
            *(_parameter(each, "path", example) for each in operation.path),
            *(_parameter(each, "query", example) for each in operation.parameters),
        ],
        "requestBody": _body(operation, shapes),
        "responses": _responses(route, shapes, for_staff, has_staff),
    }
    # On a public route the token is optional, and adds cataloguers' notes.
    security: list[Json] = [] if for_staff else [{}]
    security += [{"staffToken": []}] if has_staff else []
    return {name: value for name, value in described.items() if value} | {"security": security}


def _parameter(parameter: Parameter, place: str, example: dict[str, str]) -> Json:
    described: Json = {
        "name": parameter.name,
        "in": place,
        "description": parameter.meaning,
        "schema": parameter.schema(),
    }
    if parameter.required or place == "path":
        described["required"] = True
    elif not isinstance(parameter, Text | Texts) or "enum" in described["schema"].get("items", {}):
        described["allowEmptyValue"] = True  # free text may be empty as it is
    if value := example.get(parameter.name):
        described["example"] = [value] if isinstance(parameter, Texts) else value
    return described


def _body(operation: Operation, shapes: dict[type, Json]) -> Json:
    if operation.takes_files:
        return {"required": True, "content": {"multipart/form-data": {"schema": _UPLOAD}}}
    return {"required": True, "content": {JSON: {"schema": shapes[operation.body]}}} if operation.body else {}


def _responses(route: Route, shapes: dict[type, Json], for_staff: bool, has_staff: bool) -> Json:
    operation = route.operation
    content: Json = {JSON: {"schema": shapes[operation.answer]}} if operation.answer else {}
    content |= {media_type: {} for media_type in operation.files}
    answer: Json = {"description": operation.summary, "content": content}
    responses = {str(operation.status): answer}
    if operation.status == 202:
        answer |= {"description": "Accepted as a job.", "headers": _header("Location", "The job.")}
    if route.path.startswith("/entities/"):
        moved = _header("Location", "The same request, of the entity that it joined.")
        responses["301"] = {"description": "The ID was merged away.", "headers": moved}
    if not for_staff:
        answer["headers"] = _header("ETag", "For `If-None-Match`. Absent when a staff token was sent.")
        responses["304"] = {"description": "The answer with the ETag in `If-None-Match` still holds."}
    applies = {
        401: has_staff,
        404: bool(operation.path) or any(each.required for each in operation.parameters),
        413: bool(operation.body) or operation.takes_files,
        415: operation.takes_files,
    }
    return responses | {
        str(status): {"$ref": f"#/components/responses/Problem{status}"}
        for status in PROBLEMS
        if applies.get(status, True)
    }


def _header(name: str, meaning: str) -> Json:
    return {name: {"description": meaning, "schema": {"type": "string"}}}
