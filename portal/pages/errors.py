"""The page that says what went wrong and what to do next."""

import re

from flask import Response, make_response, render_template, request

from portal.language import current_language
from portal.navigation import outside

_ADVICE = {404: "missing", 429: "too_many", 503: "unavailable"}
LONGEST_SEARCH_OFFERED = 100
_FILE_ENDING = re.compile(r"\.[a-z]{2,5}$")


def error_page(status: int, detail: str = "", missing_id: str = "") -> Response:
    """`detail` is in the page's language. Never asks the engine, which may be the very thing that failed."""
    page = render_template(
        "error.html",
        status=status,
        advice="not_held" if missing_id else _ADVICE.get(status, "request" if status < 500 else "fault"),
        detail=detail,
        detail_language=current_language(),
        wanted=_wanted(missing_id) if status == 404 else "",
        elsewhere=outside.of_id(missing_id) if missing_id else [],
    )
    return make_response(page, status)


def _wanted(missing_id: str) -> str:
    """The number in an ID, or the last part of an address: another catalogue's often ends in an ISBN."""
    last_part = _FILE_ENDING.sub("", request.path.rstrip("/").rpartition("/")[2])
    asked = missing_id.rpartition(":")[2] or request.args.get("q") or last_part
    return "".join(filter(str.isprintable, asked[:LONGEST_SEARCH_OFFERED])).strip()
