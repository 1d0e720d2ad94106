"""The sign-in page."""

import re

from flask import Blueprint, current_app, make_response, redirect, render_template, request, url_for
from werkzeug import Response

from portal.staff import access, forgery
from portal.staff.bodies import read_form
from portal.staff.refusals import Refused, t

_STAFF_PAGE = re.compile("/staff(?:/[a-z0-9-]+){0,4}")

blueprint = Blueprint("signing_in", __name__, url_prefix="/staff")


@blueprint.get("/sign-in")
def form() -> Response:
    return _onward() if access.is_staff() else form_page()


@blueprint.post("/sign-in")
def sign_in() -> Response:
    forgery.require_same_origin()
    sent = read_form()
    forgery.require_token(sent, forgery.sign_in_token())
    if not access.is_token(sent.get("token", "").encode()):
        current_app.logger.warning("A staff sign-in from %s had the wrong token.", request.remote_addr)
        raise Refused(401, t("staff.wrong_token"), "token")
    response = _onward()
    access.begin_session(response)
    return response


@blueprint.errorhandler(Refused)
def form_page(refusal: Refused | None = None) -> Response:
    token = forgery.sign_in_token()
    page = render_template("staff/sign_in.html", sign_in_token=token, refusal=refusal, wanted=_wanted())
    response = make_response(page, refusal.status if refusal else 200)
    if response.status_code == 401:
        response.headers["WWW-Authenticate"] = access.CHALLENGE
    access.set_cookie(response, forgery.SIGN_IN_COOKIE, token, None)
    return response


def _wanted() -> str | None:
    """Only a staff page, so that a link to this form cannot lead on to another site."""
    wanted = request.args.get("next", "")
    return wanted if _STAFF_PAGE.fullmatch(wanted) else None


def _onward() -> Response:
    wanted = _wanted()
    return redirect(request.script_root + wanted if wanted else url_for("staff.jobs"), 303)
