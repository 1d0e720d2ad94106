"""JSON responses, and errors as RFC 9457 problem documents."""

from http import HTTPStatus
from typing import Any

import msgspec
from flask import Response


def json_response(body: dict[str, Any]) -> Response:
    return Response(msgspec.json.encode(body), mimetype="application/json")


def problem(status: int, detail: str, **extensions: str) -> Response:
    body = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status, "detail": detail}
    stated = {name: value for name, value in extensions.items() if value}
    return Response(msgspec.json.encode(body | stated), status, mimetype="application/problem+json")
