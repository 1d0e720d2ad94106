"""What staff are sent is kept by no cache and read by no other site, whichever route made it."""

from flask import Flask, Response, request

from portal.middleware.rate_limits import EXEMPT
from portal.staff.access import SESSION_COOKIE, end_session, is_in_api, is_staff, staff_token

STAFF_PATHS = ("/staff/", "/api/v1/staff/")


def install(app: Flask) -> None:
    """Call this before adding other hooks: the first to be added sees a request first and its answer last."""
    app.before_request(_ask_afresh)
    app.after_request(_keep_private)


def is_private() -> bool:
    if not staff_token() or request.blueprint in EXEMPT:
        return False
    return f"{request.path}/".startswith(STAFF_PATHS) or is_staff()


def _ask_afresh() -> None:
    """A copy that the client holds is a patron's, and lacks the notes."""
    if is_private():
        request.environ.pop("HTTP_IF_NONE_MATCH", None)
        request.environ.pop("HTTP_IF_MODIFIED_SINCE", None)


def _keep_private(response: Response) -> Response:
    if staff_token() and is_in_api():
        response.vary.add("Authorization")
    if _has_dead_session() and not any(map(_sets_session, response.headers.getlist("Set-Cookie"))):
        end_session(response)
    if is_private() or _has_dead_session():
        for name in list(response.headers.keys()):
            if name.lower().startswith(("access-control-", "etag", "last-modified", "expires")):
                del response.headers[name]
        response.headers["Cache-Control"] = "no-store"
    return response


def _has_dead_session() -> bool:
    """Such a cookie is removed, or each page asked with it would count as another wrong token."""
    is_page = not is_in_api() and request.blueprint not in EXEMPT
    return SESSION_COOKIE in request.cookies and is_page and not is_staff()


def _sets_session(cookie: str) -> bool:
    return cookie.startswith(f"{SESSION_COOKIE}=")
