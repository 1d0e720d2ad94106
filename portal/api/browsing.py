"""Suggestions and browse lists, under /api/v1."""

from urllib.parse import urlencode

from flask import Blueprint, Response, request, url_for

from portal.api.responses import json_response
from portal.api.serializers import Json, reference_json
from portal.browsing.entries import Entry
from portal.browsing.lists import browse
from portal.browsing.suggestions import suggest
from portal.context import current_catalogue
from portal.parameters import Text

blueprint = Blueprint("browsing_api", __name__, url_prefix="/api/v1")

TYPED = Text("q", "The start of a label, variant or reading, in kanji, kana or romaji.", "MAX_QUERY_LENGTH")


@blueprint.get("/suggest")
def suggestions() -> Response:
    text = TYPED.read(request.args)
    found = [
        each._asdict()
        | {"description": each.description or None, "variant": each.variant or None}
        | {"url": url_for("entities.entity", entity_id=each.id, _external=True)}
        for each in suggest(current_catalogue(), text)
    ]
    return json_response({"suggestions": found})


@blueprint.get("/browse/<index>")
def headings(index: str) -> Response:
    page = browse(current_catalogue(), index, request.args)
    path = url_for(".headings", index=index, _external=True)
    return json_response(
        {
            "total": page.total,
            "entries": [_entry(each) for each in page.entries],
            "previous": page.previous and f"{path}?{urlencode(page.previous)}",
            "next": page.next and f"{path}?{urlencode(page.next)}",
        }
    )


def _entry(entry: Entry) -> Json:
    return reference_json(entry.target) | {
        "label": entry.label,
        "reading": entry.reading or None,
        "description": entry.description or None,
        "count": entry.total,
        "see": reference_json(entry.target) if entry.see else None,
        "see_also": [
            reference_json(each.target) | {"designator": each.designator} for each in entry.see_also
        ],
    }
