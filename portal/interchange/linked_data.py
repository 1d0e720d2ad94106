"""JSON-LD over HTTP, the same at an entity's page and at its API address."""

import msgspec
from flask import Response, request, url_for
from markupsafe import Markup

from catalog.documents import Document
from portal.context import current_catalogue
from portal.interchange.downloads import permanent_url
from portal.interchange.schema_org import Node, continuation, json_ld
from portal.navigation.links import link_groups, link_page
from portal.navigation.relationships import LinkGroup, LinkSelection, parse_link_selection

MEDIA_TYPE = "application/ld+json"
ENDPOINTS = ("entities.entity", "api.entity")

# A script element ends at the first </script, whatever JSON makes of it.
_IN_A_PAGE = str.maketrans({"<": "\\u003c", ">": "\\u003e", "&": "\\u0026"})


def is_wanted(usual: str) -> bool:
    if stated := request.args.get("format"):
        return stated == "jsonld"
    # Linked data clients may add a profile, which does not change what is sent.
    accepted = request.accept_mimetypes
    quality = max((q for kind, q in accepted if kind.partition(";")[0].strip() == MEDIA_TYPE), default=0)
    return quality > accepted[usual] or (
        quality > 0 and quality == accepted[usual] and usual not in accepted.values()
    )


def response(document: Document) -> Response:
    if request.args.get("view") == "links":
        page = link_page(current_catalogue(), document, parse_link_selection(request.args))
        more = [_continuation(document, page.next, page.total)] if page.next else []
        node = json_ld(document, page.links, more, permanent_url)
    else:
        node = _with_first_links(document, link_groups(current_catalogue(), document))
    return Response(msgspec.json.encode(node), mimetype=MEDIA_TYPE)


def embedded(document: Document, groups: list[LinkGroup]) -> Markup:
    return Markup(msgspec.json.encode(_with_first_links(document, groups)).decode().translate(_IN_A_PAGE))


def _with_first_links(document: Document, groups: list[LinkGroup]) -> Node:
    more = [
        _continuation(document, each.selection, each.total) for each in groups if each.total > len(each.links)
    ]
    return json_ld(document, (link for group in groups for link in group.links), more, permanent_url)


def _continuation(document: Document, selection: LinkSelection, total: int) -> Node:
    address = selection.url(url_for("entities.entity", entity_id=document.id, _external=True))
    address += ("&" if selection.parameters() else "?") + "view=links&format=jsonld"
    return continuation(address, total, selection.designator if selection.designator != "none" else "")
