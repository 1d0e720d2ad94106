"""Conditional requests. An answer follows from the index, the program and the URL, so its ETag is known
before any search is run."""

from datetime import date
from functools import cache
from hashlib import sha256

from flask import Response, request

from catalog.settings import ROOT, config_file
from portal.api.scope import is_for_staff, is_public
from portal.context import current_catalogue
from portal.interchange import linked_data

_TAG = "tadoru.etag"


def answer_if_unchanged() -> Response | None:
    if not is_public() or is_for_staff() or request.method not in ("GET", "HEAD") or not request.url_rule:
        return None
    # Read before the search: if a load comes between, the tag is the older one and will not match again.
    # The language is in the URL. The year is where the run of a current serial ends.
    as_json_ld = request.endpoint in linked_data.ENDPOINTS and linked_data.is_wanted("application/json")
    parts = (current_catalogue().version(), _program(), date.today().year, request.url, as_json_ld)
    tag = request.environ[_TAG] = sha256(ascii(parts).encode()).hexdigest()[:32]
    return Response(status=304) if tag in request.if_none_match.as_set(include_weak=True) else None


def add_cache_headers(response: Response) -> Response:
    if is_for_staff() or (is_public() and response.status_code >= 400):
        response.headers["Cache-Control"] = "no-store"
    elif _TAG in request.environ and response.status_code in (200, 304):
        response.set_etag(request.environ[_TAG], weak=True)
        response.headers["Cache-Control"] = "no-cache"  # kept, but checked, so that a load shows at once
        # Downloads are shared with the pages, but here only `lang` chooses the language.
        response.vary = [name for name in response.vary if name not in ("Cookie", "Accept-Language")]
        if request.if_none_match.star_tag:
            response.status_code = 304
    return response


@cache
def _program() -> str:
    """By content: an upgrade from Git, or a library's own facets, leave the version number as it was."""
    digest = sha256()
    for folder in ("catalog", "portal"):
        for path in sorted((ROOT / folder).rglob("*")):
            if path.suffix in (".py", ".toml"):
                digest.update(path.read_bytes())
    for path in sorted((ROOT / "config").glob("*.toml")):
        if path.name != "settings.toml":
            digest.update(repr(config_file(path.name)).encode())
    return digest.hexdigest()
