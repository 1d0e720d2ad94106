"""The routes under /api/v1/staff."""

from collections.abc import Callable
from typing import Annotated, Any

import msgspec
from flask import Blueprint, Response, current_app, request, url_for
from msgspec import Meta, Struct

from catalog.jobs import Job, JobsUnavailable
from catalog.model import Correction
from portal.api.responses import json_response, problem
from portal.limits import MAX_DELETED_IDS, MAX_VALUE_LENGTH
from portal.staff import changes, following
from portal.staff.access import CHALLENGE, is_staff
from portal.staff.bodies import read_json, receiving
from portal.staff.refusals import Refused, t

Json = dict[str, Any]
# For the OpenAPI document. portal.staff.changes enforces these, for the pages too.
Text = Annotated[str, Meta(extra_json_schema={"maxLength": MAX_VALUE_LENGTH})]
Id = Annotated[str, Meta(extra_json_schema={"maxLength": MAX_VALUE_LENGTH, "pattern": r"\S"})]

blueprint = Blueprint("staff_api", __name__, url_prefix="/api/v1/staff")


class NewCorrection(Struct, forbid_unknown_fields=True):
    action: Annotated[str, Meta(extra_json_schema={"enum": [*changes.ACTIONS]})]
    first: Id
    second: Id
    label: Text = ""
    note: Text = ""


class NewDeletion(Struct, forbid_unknown_fields=True):
    ids: Annotated[list[Text], Meta(extra_json_schema={"minItems": 1, "maxItems": MAX_DELETED_IDS})]
    source: Text = ""


class NewHarvest(Struct, forbid_unknown_fields=True):
    source: str


@blueprint.before_request
def require_token() -> Response | None:
    return None if is_staff() else unauthorized()


def unauthorized() -> Response:
    response = problem(401, "Send the staff token in the header `Authorization: Bearer TOKEN`.")
    response.headers["WWW-Authenticate"] = CHALLENGE
    return response


@blueprint.post("/loads")
def load() -> Response:
    with receiving() as received:
        return _accepted(changes.load(received.uploads, request.args.to_dict() | received.form.to_dict()))


@blueprint.post("/rebuilds")
def rebuild() -> Response:
    return _accepted(changes.rebuild())


@blueprint.post("/deletions")
def delete() -> Response:
    asked = read_json(NewDeletion)
    return _accepted(changes.delete(asked.ids, asked.source))


@blueprint.post("/harvests")
def harvest() -> Response:
    return _accepted(changes.harvest(read_json(NewHarvest).source))


@blueprint.get("/corrections")
def corrections() -> Response:
    return _list("corrections", following.corrections(), _correction_json)


@blueprint.post("/corrections")
def correct() -> Response:
    return _accepted(changes.correct(**msgspec.structs.asdict(read_json(NewCorrection))))


@blueprint.delete("/corrections/<id:correction_id>")
def withdraw(correction_id: str) -> Response:
    return _accepted(changes.withdraw(correction_id))


@blueprint.get("/jobs")
def jobs() -> Response:
    return _list("jobs", following.jobs(), _job_json)


@blueprint.get("/jobs/<job_id>")
def job(job_id: str) -> Response:
    return json_response(_job_json(following.job(job_id)))


@blueprint.get("/jobs/<job_id>/set-aside")
def set_aside(job_id: str) -> Response:
    return _list("problems", following.problems(following.job(job_id), warnings=False), msgspec.to_builtins)


@blueprint.get("/jobs/<job_id>/warnings")
def warnings(job_id: str) -> Response:
    return _list("problems", following.problems(following.job(job_id), warnings=True), msgspec.to_builtins)


@blueprint.get("/jobs/<job_id>/set-aside/records")
def set_aside_records(job_id: str) -> Response:
    return following.set_aside_file(following.job(job_id))


@blueprint.errorhandler(Refused)
def refused(error: Refused) -> Response:
    return problem(error.status, str(error), parameter=error.parameter, limit=error.limit)


@blueprint.errorhandler(JobsUnavailable)
def unavailable(error: JobsUnavailable) -> Response:
    current_app.logger.error("Jobs are unavailable: %s", error)
    response = problem(503, t("staff.unavailable"))
    response.headers["Retry-After"] = "60"
    return response


def _accepted(queued: Job) -> Response:
    body = _job_json(queued)
    response = json_response(body)
    response.status_code = 202
    response.headers["Location"] = body["url"]
    return response


def _list(name: str, listed: following.Listed[Any], as_json: Callable[[Any], Json]) -> Response:
    return json_response({"total": listed.total, name: list(map(as_json, listed.rows)), "next": listed.next})


def _job_json(found: Job) -> Json:
    stated: Json = msgspec.to_builtins(found)
    unset = {name: None for name, value in stated.items() if value == ""}
    return stated | unset | {"kind": found.kind, "url": url_for(".job", job_id=found.id, _external=True)}


def _correction_json(correction: Correction) -> Json:
    return {
        "id": correction.id,
        "action": correction.action,
        "first": correction.ids[0],
        "second": correction.ids[1],
        "label": correction.label,
        "note": correction.note,
        "url": url_for(".withdraw", correction_id=correction.id, _external=True),
    }
