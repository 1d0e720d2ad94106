"""What becomes of an error: a problem document for a program, and a page for a person."""

from flask import Flask, current_app, request
from werkzeug import Response
from werkzeug.exceptions import HTTPException

from catalog.engines.interface import BadCursor, EngineError
from portal import pages
from portal.api.responses import problem
from portal.errors import InvalidParameter, NotHeld
from portal.language import current_language
from portal.middleware.rate_limits import TooManyRequests
from portal.middleware.time_limits import OutOfTime

RETRY_AFTER_SECONDS = 10


def install(app: Flask) -> None:
    app.register_error_handler(InvalidParameter, _invalid_parameter)
    app.register_error_handler(BadCursor, _bad_cursor)
    app.register_error_handler(NotHeld, _not_held)
    app.register_error_handler(EngineError, _engine_failed)
    app.register_error_handler(OutOfTime, _out_of_time)
    app.register_error_handler(TooManyRequests, _too_many_requests)
    app.register_error_handler(HTTPException, _http_error)


def _is_for_a_program() -> bool:
    return request.path in ("/api", "/health") or request.path.startswith("/api/")


def _error(status: int, detail: str) -> Response:
    return problem(status, detail) if _is_for_a_program() else pages.error_page(status)


def _invalid_parameter(error: InvalidParameter) -> Response:
    if _is_for_a_program():
        return problem(400, str(error), parameter=error.parameter, limit=error.limit)
    return pages.error_page(400, error.message(current_language()))


def _bad_cursor(_: BadCursor) -> Response:
    return _invalid_parameter(
        InvalidParameter(
            "after",
            "is not a cursor of this list; start again from its first page",
            "この一覧の位置を表していません。最初のページからやり直してください",
        )
    )


def _not_held(error: NotHeld) -> Response:
    if _is_for_a_program():
        return problem(404, str(error))
    return pages.error_page(404, missing_id=error.entity_id)


def _engine_failed(error: EngineError) -> Response:
    # The cause may name hosts and files, so it goes to the log only.
    current_app.logger.error("The search engine failed: %s", error)
    response = _error(503, "The search engine is not answering. Try again in a moment.")
    response.headers["Retry-After"] = str(RETRY_AFTER_SECONDS)
    return response


def _out_of_time(error: OutOfTime) -> Response:
    current_app.logger.warning(
        "A request was stopped at its time limit", extra={"fields": {"limit": error.limit}}
    )
    return _past_limit(503, error, RETRY_AFTER_SECONDS)


def _too_many_requests(error: TooManyRequests) -> Response:
    return _past_limit(429, error, error.seconds)


def _past_limit(status: int, error: OutOfTime | TooManyRequests, retry_after: int) -> Response:
    if _is_for_a_program():
        response = problem(status, str(error), limit=error.limit)
    else:
        response = pages.error_page(status, error.message(current_language()))
    response.headers["Retry-After"] = str(retry_after)
    return response


def _http_error(error: HTTPException) -> Response:
    """Flask logs any other exception and passes it here as a 500."""
    response = _error(error.code or 500, error.description or error.name)
    response.headers.extend((name, value) for name, value in error.get_headers() if name != "Content-Type")
    return response
