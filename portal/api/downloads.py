"""Citations and spreadsheets under /api/v1."""

from flask import Blueprint, request
from werkzeug import Response
from werkzeug.exceptions import NotFound

from catalog.documents import Document
from portal.api.responses import json_response
from portal.api.routes import of_entity
from portal.api.scope import asked_language
from portal.citing.styles import chicago, sist02
from portal.interchange import downloads

blueprint = Blueprint("downloads_api", __name__, url_prefix="/api/v1")


@blueprint.get("/entities/<id:entity_id>/citation")
@of_entity
def citation(document: Document) -> Response:
    if document.type != "manifestation":
        raise NotFound("Only a manifestation has a citation. Choose one of this entity's resources.")
    if downloads.FORMAT.read(request.args):
        return downloads.citation_file(document)
    cited = downloads.citation(document)
    return json_response(
        {"sist02": sist02(cited).text, "chicago": chicago(cited).text, "url": cited.record_url}
    )


@blueprint.get("/search.csv")
def search_table() -> Response:
    return downloads.search_file(asked_language())


@blueprint.get("/entities/<id:entity_id>/resources.csv")
@of_entity
def resources_table(document: Document) -> Response:
    return downloads.resources_file(document, asked_language())
