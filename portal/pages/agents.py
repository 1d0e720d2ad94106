"""What an agent's page adds to an entity's, and the page that sets namesakes side by side."""

from collections.abc import Sequence
from urllib.parse import urlencode

from flask import Blueprint, render_template, request, url_for

from catalog.documents import Document
from catalog.model import AGENT_TYPES
from portal.context import current_catalogue
from portal.language import current_language
from portal.limits import MAX_COMPARED
from portal.navigation import namesakes
from portal.navigation.linked_records import LinkedRecords, linked_records
from portal.navigation.namesakes import Profile
from portal.pages.pager import pager
from portal.parameters import Paging
from portal.search import associates
from portal.search.results import Results, Row

PER_PAGE = 12

blueprint = Blueprint("agents", __name__)


@blueprint.get("/namesakes/<id:entity_id>")
def side_by_side(entity_id: str) -> str:
    catalogue = current_catalogue()
    document = catalogue.entity(entity_id)
    documents = [document, *namesakes.namesakes(catalogue, document)]
    page, per_page, _ = Paging(PER_PAGE).read(request.args)

    def page_url(number: int) -> str:
        return url_for(".side_by_side", entity_id=document.id, page=number, per_page=per_page)

    following = page_url(page + 1) if page * per_page < len(documents) else ""
    return render_template(
        "namesakes.html",
        origin=document,
        total=len(documents),
        profiles=namesakes.profiles(catalogue, documents[(page - 1) * per_page : page * per_page]),
        pager=pager(page, per_page, len(documents), page_url, following),
    )


@blueprint.get("/candidates")
def candidates() -> str:
    catalogue = current_catalogue()
    found = namesakes.profiles(catalogue, namesakes.candidates(catalogue, request.args))
    return render_template("namesakes.html", origin=None, total=len(found), profiles=found, pager=None)


@blueprint.app_template_global()
def candidates_url(ids: Sequence[str]) -> str:
    return f"{url_for('agents.candidates')}?{urlencode({'id': ids[:MAX_COMPARED]}, doseq=True, safe=':')}"


@blueprint.app_template_global()
def namesakes_of(document: Document) -> list[Document]:
    return namesakes.namesakes(current_catalogue(), document)


@blueprint.app_template_global()
def associates_of(document: Document, listed: Results) -> associates.Associates:
    return associates.associates(
        current_catalogue(), document, listed.search.expand, current_language(), listed
    )


@blueprint.app_template_global()
def linked_records_of(document: Document) -> LinkedRecords:
    return linked_records(current_catalogue(), document)


@blueprint.app_template_global()
def agent_profiles(rows: Sequence[Row]) -> dict[str, Profile]:
    agents = [row.document for row in rows if row.document.type in AGENT_TYPES]
    found = namesakes.profiles(current_catalogue(), agents, with_subjects=False)
    return {each.document.id: each for each in found}
