"""robots.txt and the sitemaps: a crawler is led to every entity, and kept from lists that have no end.

A sitemap holds the entities whose ID's hash starts with its name. An entity thus stays in its sitemap as
others come and go, and a sitemap is read from the index's terms, with no offset and no document.
"""

import re
from collections.abc import Iterable
from itertools import product
from urllib.parse import quote
from xml.sax.saxutils import escape

from flask import Blueprint, Response, abort, request, url_for

from catalog.engines.interface import Request
from catalog.query import Everything, Prefix
from portal.context import current_catalogue

# On average. The protocol allows 50,000, which is fifty standard deviations further.
ADDRESSES_A_SITEMAP = 40_000
BARRED = (
    "/search",
    "/facets/",
    "/path",
    "/network",
    "/check",
    "/candidates",
    "/staff",
    "/api/",
    "/sru",
    "/*?",
)
WHOLE = "all"
DAY_IN_SECONDS = 24 * 60 * 60

blueprint = Blueprint("crawlers", __name__)


@blueprint.get("/robots.txt")
def robots() -> Response:
    lines = [
        "User-agent: *",
        f"Allow: {request.script_root}/assets/",
        *(f"Disallow: {request.script_root}{path}" for path in BARRED),
        f"Sitemap: {url_for('.index', _external=True)}",
    ]
    return Response("\n".join(lines) + "\n", mimetype="text/plain")


@blueprint.get("/sitemap.xml")
def index() -> Response:
    names = ("".join(digits) or WHOLE for digits in product("0123456789abcdef", repeat=_digits()))
    return _xml("sitemapindex", "sitemap", (url_for(".sitemap", name=name, _external=True) for name in names))


@blueprint.get("/sitemap-<name>.xml")
def sitemap(name: str) -> Response:
    start = "" if name == WHOLE else name
    if not re.fullmatch("[0-9a-f]{0,4}", start) or len(start) < _digits():
        abort(404)
    values = current_catalogue().values("address", start, Prefix("address", start) if start else Everything())
    base = url_for("entities.entity", entity_id="-", _external=True).removesuffix("-")
    return _xml("urlset", "url", (base + quote(value.partition("\t")[2], safe=":") for value in values))


def _digits() -> int:
    total, digits = current_catalogue().search(Request(Everything(), limit=0)).total, 0
    while total > ADDRESSES_A_SITEMAP * 16**digits:
        digits += 1
    return digits


def _xml(root: str, entry: str, addresses: Iterable[str]) -> Response:
    entries = "".join(f"<{entry}><loc>{escape(address)}</loc></{entry}>\n" for address in addresses)
    response = Response(
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<{root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n{entries}</{root}>\n',
        mimetype="application/xml",
    )
    response.cache_control.max_age = DAY_IN_SECONDS
    return response
