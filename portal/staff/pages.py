"""The staff pages. Each form that is accepted leads to its job."""

from datetime import datetime

from flask import Blueprint, current_app, make_response, redirect, render_template, request, url_for
from werkzeug import Response

from catalog.jobs import Job, JobsUnavailable
from portal import limits
from portal.context import current_jobs, current_settings
from portal.staff import access, changes, following, forgery, notes, signing_in
from portal.staff.bodies import read_form, receiving
from portal.staff.refusals import Refused, t

REFRESH_SECONDS = 2

blueprint = Blueprint("staff", __name__, url_prefix="/staff")
blueprint.add_app_template_global(forgery.form_token)
blueprint.add_app_template_global(notes.staff_notes)


@blueprint.before_request
def require_session() -> Response | None:
    is_reading = request.method in ("GET", "HEAD", "OPTIONS")
    if not access.is_staff():
        if is_reading:
            wanted = None if request.endpoint == "staff.jobs" else request.path
            return redirect(url_for("signing_in.form", next=wanted, lang=request.args.get("lang")), 303)
        return signing_in.form_page(Refused(403, t("staff.signed_out")))
    if not is_reading:
        forgery.require_same_origin()
        if request.endpoint != "staff.load":  # whose token arrives among its files
            forgery.require_token(read_form(), forgery.form_token())
    return None


@blueprint.get("")
def jobs(refusal: Refused | None = None) -> str:
    return render_template(
        "staff/jobs.html",
        jobs=following.jobs(),
        sources=current_jobs().harvest_sources(),
        megabytes=current_settings().upload_limit_mb,
        most_files=limits.MAX_UPLOAD_FILES,
        refusal=refusal,
    )


@blueprint.post("")
def load() -> Response:
    with receiving() as received:
        forgery.require_token(received.form, forgery.form_token())
        return _follow(changes.load(received.uploads, received.form))


@blueprint.get("/jobs/<job_id>")
@blueprint.get("/jobs/<job_id>/<any(warnings):listing>")
def job(job_id: str, listing: str = "") -> Response:
    found = following.job(job_id)
    refreshes = not found.is_over and "still" not in request.args
    problems = following.problems(found, warnings=bool(listing))
    response = make_response(
        render_template("staff/job.html", job=found, problems=problems, listing=listing, refreshes=refreshes)
    )
    if refreshes:
        response.headers["Refresh"] = str(REFRESH_SECONDS)
    return response


@blueprint.get("/jobs/<job_id>/set-aside")
def set_aside_records(job_id: str) -> Response:
    return following.set_aside_file(following.job(job_id))


@blueprint.get("/corrections")
def corrections(refusal: Refused | None = None) -> str:
    listed = following.corrections()
    return render_template(
        "staff/corrections.html",
        corrections=listed,
        labels=notes.labels(listed.rows),
        actions=changes.ACTIONS,
        entered=request.form if refusal and refusal.status == 400 else request.args,
        refusal=refusal,
    )


@blueprint.post("/corrections")
def correct() -> Response:
    names = ("action", "first", "second", "label", "note")
    return _follow(changes.correct(*(request.form.get(name, "") for name in names)))


@blueprint.post("/withdraw")
def withdraw() -> Response:
    return _follow(changes.withdraw(request.form.get("id", "")))


@blueprint.get("/upkeep")
def upkeep(refusal: Refused | None = None) -> str:
    entered = request.form if refusal and refusal.status == 400 else request.args
    return render_template("staff/upkeep.html", entered=entered, refusal=refusal)


@blueprint.post("/upkeep")
def delete() -> Response:
    return _follow(changes.delete(request.form.get("ids", "").splitlines(), request.form.get("source", "")))


@blueprint.post("/rebuild")
def rebuild() -> Response:
    return _follow(changes.rebuild())


@blueprint.post("/harvest")
def harvest() -> Response:
    return _follow(changes.harvest(request.form.get("source", "")))


@blueprint.post("/sign-out")
def sign_out() -> Response:
    response = redirect(url_for("signing_in.form"), 303)
    access.end_session(response)
    return response


@blueprint.get("/")
@blueprint.get("/<any(jobs, withdraw, rebuild, harvest, 'sign-out'):_>")
def no_page(_: str = "") -> Response:
    """A refused form leaves the browser at its address, from which it may reload or change language."""
    return redirect(url_for(".jobs", lang=request.args.get("lang")), 303)


@blueprint.errorhandler(Refused)
def refused(refusal: Refused) -> Response:
    """The page that the form was on, with the reason above it and what was typed still in it."""
    with_form = {"staff.load": jobs, "staff.correct": corrections, "staff.delete": upkeep}
    view = with_form.get(request.endpoint or "")
    try:
        page = view(refusal) if view else render_template("staff/refused.html", refusal=refusal)
    except JobsUnavailable as error:
        return unavailable(error)
    return make_response(page, refusal.status)


@blueprint.errorhandler(JobsUnavailable)
def unavailable(error: JobsUnavailable) -> Response:
    current_app.logger.error("Jobs are unavailable: %s", error)
    refusal = Refused(503, t("staff.unavailable"))
    return make_response(render_template("staff/refused.html", refusal=refusal), 503)


@blueprint.app_template_filter()
def local_time(moment: str) -> str:
    """In the server's time zone, which is named."""
    return datetime.fromisoformat(moment).astimezone().strftime("%Y-%m-%d %H:%M:%S %Z")


def _follow(queued: Job) -> Response:
    return redirect(url_for(".job", job_id=queued.id), 303)
