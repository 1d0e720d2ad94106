"""The page that says what went wrong and what to do next."""

from flask import Response, make_response, render_template

_ADVICE = {404: "missing", 503: "unavailable"}


def error_page(status: int, detail: str, detail_language: str = "en") -> Response:
    """Never asks the engine, which may be the very thing that failed."""
    advice = _ADVICE.get(status, "request" if status < 500 else "fault")
    page = render_template(
        "error.html",
        status=status,
        advice=advice,
        # Only a refused request has a cause that the patron can act on.
        detail=detail if advice == "request" else "",
        detail_language=detail_language,
    )
    return make_response(page, status)
