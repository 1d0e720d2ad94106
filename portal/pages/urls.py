"""The portal's own addresses. A page has hundreds, so few of them go through Flask's router."""

from functools import lru_cache, partial
from urllib.parse import quote

from flask import request, url_for

ENTITIES = "/entities/"
RESOURCES = "#resources"  # where the list is on the page of an entity or a class

_segment = lru_cache(maxsize=4096)(partial(quote, safe=":"))


def entity_url(entity_id: str) -> str:
    return request.script_root + ENTITIES + _segment(entity_id)


def class_path(number: str) -> str:
    return url_for("classes.tree", number=number.replace("/", "_") or None)


def kept_url_for(endpoint: str, /, **values: str | int | None) -> str:
    """As `url_for`, for an endpoint named in full and an address without the host."""
    return _built(request.script_root, endpoint, *values.items())


@lru_cache(maxsize=1024)
def _built(_script_root: str, endpoint: str, *values: tuple[str, str | int | None]) -> str:
    return url_for(endpoint, **dict(values))  # type: ignore[arg-type]
