"""Jobs, their problems and the corrections in force, a page at a time, for the API and the pages alike."""

import codecs
import re
from collections.abc import Callable
from itertools import chain
from typing import Any, Generic, NamedTuple, TypeVar

from flask import Response, request, url_for

from catalog.jobs import Job, JobProblem, Page
from catalog.model import Correction
from portal import parameters
from portal.context import current_jobs
from portal.errors import InvalidParameter
from portal.staff.access import is_in_api
from portal.staff.refusals import Refused, t

PER_PAGE = 20
_SIZE = parameters.per_page(PER_PAGE)
_OFFSET = parameters.Cursor("offset", "How many come before this page, as found in `next`.")
PARAMETERS = (_SIZE, _OFFSET)
_WHOLE_NUMBER = re.compile("[0-9]{1,15}")
_ENDINGS = {codecs.BOM_UTF8: "csv", b"PK\x03\x04": "zip"}  # by how the file of what was set aside begins

Row = TypeVar("Row")


class Listed(NamedTuple, Generic[Row]):
    total: int
    rows: list[Row]
    previous: str | None
    next: str | None


def job(job_id: str) -> Job:
    found = current_jobs().job(int(job_id)) if _WHOLE_NUMBER.fullmatch(job_id) else None
    if found is None:
        raise Refused(404, t("staff.no_job"))
    return found


def jobs() -> Listed[Job]:
    return _listed(current_jobs().jobs)


def problems(of: Job, warnings: bool) -> Listed[JobProblem]:
    return _listed(lambda offset, limit: current_jobs().problems(of.id, offset, limit, warnings))


def corrections() -> Listed[Correction]:
    every = current_jobs().corrections()
    return _listed(lambda offset, limit: Page(len(every), every[offset : offset + limit]))


def set_aside_file(of: Job) -> Response:
    """Never named after an upload, nor typed by one: a browser saves it and shows nothing of it."""
    chunks = iter(current_jobs().set_aside_records(of.id))
    # The first chunk is read now, so that a failure gives an error status.
    first = next(chunks, b"")
    ending = next((ending for start, ending in _ENDINGS.items() if first.startswith(start)), "dat")
    response = Response(chain([first], chunks), mimetype="application/octet-stream")
    response.headers.set("Content-Disposition", "attachment", filename=f"set-aside-{of.id}.{ending}")
    return response


def _listed(read: Callable[[int, int], Page[Row]]) -> Listed[Row]:
    per_page, stated = _SIZE.read(request.args), _OFFSET.read(request.args) or "0"
    if not _WHOLE_NUMBER.fullmatch(stated):
        raise InvalidParameter("offset", "must be a whole number", "整数を指定してください")
    offset = int(stated)
    page = read(offset, per_page)
    return Listed(
        page.total,
        page.rows,
        _url_from(max(offset - per_page, 0), per_page) if offset else None,
        _url_from(offset + per_page, per_page) if offset + per_page < page.total else None,
    )


def _url_from(offset: int, per_page: int) -> str:
    values: dict[str, Any] = {
        "offset": offset or None,
        "per_page": None if per_page == PER_PAGE else per_page,
    }
    return url_for(request.endpoint or "", _external=is_in_api(), **(request.view_args or {}), **values)
