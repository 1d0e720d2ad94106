"""The files that pages and API both send: a record's citation, and a list of results."""

import re
from collections.abc import Callable
from typing import NamedTuple

from flask import Response, request, url_for

from catalog.documents import Document
from portal.citing.bibtex import bibtex
from portal.citing.citation import Citation, citation_of
from portal.citing.csl import csl_json
from portal.citing.ris import ris
from portal.context import current_catalogue
from portal.errors import InvalidParameter
from portal.language import translate
from portal.parameters import Choice
from portal.search import table
from portal.search.results import Results
from portal.search.running import run_search
from portal.search.scopes import resources
from portal.search.state import Search, parse_search
from portal.spreadsheet import csv_response

LONGEST_FILE_NAME = 80


class Format(NamedTuple):
    label: str
    extension: str
    media_type: str
    write: Callable[[Citation], str]


FORMATS = {
    "ris": Format("RIS", "ris", "application/x-research-info-systems; charset=utf-8", ris),
    "bibtex": Format("BibTeX", "bib", "application/x-bibtex; charset=utf-8", bibtex),
    "csl-json": Format("CSL-JSON", "json", "application/vnd.citationstyles.csl+json", csl_json),
}
FORMAT = Choice("format", "Gives a file for a reference manager instead.", tuple(FORMATS), "")


def permanent_url(entity_id: str) -> str:
    return url_for("entities.entity", entity_id=entity_id, _external=True)


def citation(document: Document) -> Citation:
    if document.type != "manifestation":
        raise InvalidParameter(
            "format",
            "only a manifestation can be cited; choose one of this entity's resources",
            "引用できるのは個々の資料（体現形）です。資料の一覧から選んでください",
        )
    return citation_of(document, permanent_url(document.id))


def citation_file(document: Document) -> Response:
    chosen = FORMATS[FORMAT.read(request.args) or "csl-json"]
    response = Response(chosen.write(citation(document)), content_type=chosen.media_type)
    response.headers.set(
        "Content-Disposition", "attachment", filename=f"{_stem(document)}.{chosen.extension}"
    )
    return response


def search_file(language: str) -> Response:
    catalogue = current_catalogue()
    return _table_file("results.csv", lambda search: run_search(catalogue, search, language), language)


def resources_file(document: Document, language: str) -> Response:
    catalogue = current_catalogue()
    name = f"{_stem(document)}-resources.csv"
    return _table_file(name, lambda search: resources(catalogue, document, search, language), language)


def _table_file(name: str, run: Callable[[Search], Results], language: str) -> Response:
    rows = table.every_row(run, parse_search(request.args))
    header = [translate("record.column_" + column, language) for column in table.COLUMNS]
    response = csv_response(
        name, header, (table.cells(row, permanent_url(row.document.id), language) for row in rows)
    )
    response.vary.update(("Accept-Language", "Cookie"))
    response.headers["X-Robots-Tag"] = "noindex"
    return response


def _stem(document: Document) -> str:
    """ASCII letters, digits and hyphens are safe in a header and on every file system."""
    return re.sub("[^A-Za-z0-9]+", "-", document.id)[:LONGEST_FILE_NAME].strip("-") or "record"
