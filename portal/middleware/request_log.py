"""One line in the log for each request, under an ID that its answer and its errors bear too."""

import logging
import re
import secrets
import time
from collections.abc import Iterator
from dataclasses import dataclass
from urllib.parse import quote

from flask import Flask, Response, g, request

from catalog.logs import Occasion, occasion
from catalog.settings import Settings

HEADER = "X-Request-ID"
SHORTEST_PRIVATE_WORD = 4  # in ASCII; masking "1" or "en" would only garble the message
_PROXYS_ID = re.compile(r"[A-Za-z0-9_.=-]{1,128}")

log = logging.getLogger("portal.requests")


def install(app: Flask, settings: Settings) -> None:
    app.before_request(lambda: _begin(settings))
    app.after_request(lambda response: _end(response, settings))


@dataclass(frozen=True)
class _Words:
    """The words of a request's parameters, worked out only if something is logged."""

    values: list[str]

    def __iter__(self) -> Iterator[str]:
        words = {word for value in self.values for word in (value, *value.split())}
        return (word for word in words if len(word) >= SHORTEST_PRIVATE_WORD or not word.isascii())


def _begin(settings: Settings) -> None:
    given = request.headers.get(HEADER, "") if settings.trusted_proxies else ""
    g.request_id = given if _PROXYS_ID.fullmatch(given) else secrets.token_hex(8)
    g.request_began = time.perf_counter()
    private = [] if settings.log_queries else [value for _, value in request.args.items(multi=True)]
    # Left set afterwards: the server logs a download's failure only when the request has been closed.
    occasion.set(Occasion(g.request_id, _Words(private)))


def _end(response: Response, settings: Settings) -> Response:
    request_id, began = g.request_id, g.request_began
    response.headers[HEADER] = request_id
    is_routine = request.blueprint in ("health", "assets") and response.status_code < 400
    level = logging.WARNING if response.status_code >= 500 else logging.DEBUG if is_routine else logging.INFO
    if not log.isEnabledFor(level):
        return response
    fields: dict[str, object] = {
        "request_id": request_id,
        "method": request.method,
        "path": quote(request.root_path + request.path, safe="/:"),
        "status": response.status_code,
    }
    if settings.log_queries:
        fields |= {"query": request.args.to_dict(flat=False), "client": request.remote_addr}

    def write() -> None:
        duration = round((time.perf_counter() - began) * 1000, 1)
        log.log(level, "request", extra={"fields": fields | {"duration_ms": duration}})

    if response.is_streamed and not response.direct_passthrough:
        response.call_on_close(write)
    else:
        write()
    return response
