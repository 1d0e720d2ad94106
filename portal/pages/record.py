"""What a record offers beside its description: its makers, a citation, downloads and its source."""

import json

import msgspec
from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import NotFound

from catalog.documents import Document, Reference
from catalog.model import Link, Source, Target
from portal import limits
from portal.citing.styles import Worded, chicago, sist02
from portal.interchange import downloads
from portal.language import current_language
from portal.local_fields import without_hidden
from portal.pages.listing import Listing
from portal.search.evidence import MAKERS

blueprint = Blueprint("record", __name__)
blueprint.add_app_template_global(downloads.permanent_url)


def other_view(document: Document) -> ResponseReturnValue | None:
    """The download or the source record that the address asks for, if it asks for one."""
    if request.args.get("format") == "csv":
        return downloads.resources_file(document, current_language())
    if request.args.get("format"):
        return downloads.citation_file(document)
    if request.args.get("view") != "source":
        return None
    if not document.has_record:
        raise NotFound("This entity is put together from other records, and has none of its own.")
    entity, items = without_hidden(document.entity, document.items), [*map(without_hidden, document.items)]
    document = msgspec.structs.replace(document, entity=entity, items=items)
    return render_template("source.html", document=document, source=entity.source or _as_json(document))


@blueprint.app_template_global()
def citations(document: Document) -> list[tuple[str, Worded]]:
    """Each style by name, the reader's own first."""
    cited = downloads.citation(document)
    styles = [("SIST 02", sist02(cited)), ("Chicago", chicago(cited))]
    return styles if current_language() == "ja" else styles[::-1]


@blueprint.app_template_global()
def citation_formats() -> dict[str, downloads.Format]:
    return downloads.FORMATS


@blueprint.app_template_global()
def makers(document: Document) -> list[tuple[Reference, list[str]]]:
    """Creators and then contributors, each once with all its roles."""
    found: dict[str, tuple[Reference, list[str]]] = {}
    for element in MAKERS:
        for link in document.links:
            if link.element == element:
                roles = found.setdefault(link.target.id or link.target.label, (link.target, []))[1]
                if link.designator and link.designator not in roles:
                    roles.append(link.designator)
    return list(found.values())


@blueprint.app_template_global()
def table_url(listing: Listing) -> str:
    """Empty when the list is too long to download."""
    if listing.results.total > limits.MAX_DOWNLOAD_ROWS:
        return ""
    url = listing.search.changed(group="").url(listing.path)
    return f"{url}{'&' if '?' in url else '?'}format=csv"


@blueprint.app_template_global()
def most_table_rows() -> int:
    return limits.MAX_DOWNLOAD_ROWS


def _as_json(document: Document) -> Source:
    """A native record, from what the index keeps of it: its own links, with their targets as resolved."""
    links = [
        Link(
            Target(link.target.id or link.target.stated_id, link.target.type, label=link.target.label),
            link.element,
            [link.designator] if link.designator else [],
            link.numbering,
            link.explanation,
            link.source,
        )
        for link in document.links
        if not link.via and link.basis != "inferred" and link.element != "42.7"
    ]
    record = msgspec.structs.replace(document.entity, links=links, items=document.items)
    return Source("JSON", json.dumps(msgspec.to_builtins(record), ensure_ascii=False, indent=2))
