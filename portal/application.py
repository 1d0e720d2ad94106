"""The Flask application: the API, the pages, and what becomes of an error in either."""

from urllib.parse import quote

from flask import Flask, current_app, request
from werkzeug import Response
from werkzeug.exceptions import HTTPException
from werkzeug.routing import PathConverter

from catalog.engines.interface import BadCursor, Engine, EngineError
from catalog.jobs import Jobs
from catalog.settings import ROOT, Settings
from portal import pages
from portal.api import authorities, graphs
from portal.api.browsing import blueprint as browsing_api
from portal.api.check import blueprint as check_api
from portal.api.downloads import blueprint as downloads_api
from portal.api.facets import blueprint as facets_api
from portal.api.responses import problem
from portal.api.routes import api, health
from portal.catalogue import Catalogue
from portal.context import EXTENSION, Context
from portal.errors import InvalidParameter, NotHeld
from portal.language import current_language
from portal.middleware import rate_limits, request_log
from portal.middleware.proxy import behind_proxy
from portal.middleware.rate_limits import TooManyRequests
from portal.middleware.time_limits import OutOfTime, start_clock
from portal.openapi import serving as openapi
from portal.staff import privacy
from portal.staff import routes as staff_routes

RETRY_AFTER_SECONDS = 10


class IdConverter(PathConverter):
    """An entity's ID, whatever characters it has. In a URL that we write it is one path segment."""

    def to_url(self, value: str) -> str:
        return quote(value, safe=":")


def create_app(settings: Settings, engine: Engine, jobs: Jobs | None = None) -> Flask:
    app = Flask("portal", static_folder=None, template_folder=ROOT / "templates")
    app.jinja_environment = pages.Templates
    app.extensions[EXTENSION] = Context(settings, Catalogue(engine), Catalogue(engine, for_staff=True), jobs)
    privacy.install(app)  # before any other hook, to have the last word on caching and CORS
    app.url_map.converters["id"] = IdConverter
    app.url_map.merge_slashes = False  # an ID may hold a URL
    vars(app)["wsgi_app"] = behind_proxy(app.wsgi_app, settings)  # Flask's place for middleware
    request_log.install(app)
    rate_limits.install(app, settings)
    app.before_request(lambda: start_clock(settings))
    app.register_blueprint(api)
    app.register_blueprint(authorities.blueprint)
    app.register_blueprint(graphs.blueprint)
    app.register_blueprint(browsing_api)
    app.register_blueprint(check_api)
    app.register_blueprint(facets_api)
    app.register_blueprint(downloads_api)
    app.register_blueprint(health)
    app.register_error_handler(InvalidParameter, _invalid_parameter)
    app.register_error_handler(BadCursor, _bad_cursor)
    app.register_error_handler(NotHeld, _not_held)
    app.register_error_handler(EngineError, _engine_failed)
    app.register_error_handler(OutOfTime, _out_of_time)
    app.register_error_handler(TooManyRequests, _too_many_requests)
    app.register_error_handler(HTTPException, _http_error)
    app.after_request(_forbid_sniffing)
    openapi.install(app)
    pages.install(app)
    staff_routes.install(app, settings)
    return app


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


def _forbid_sniffing(response: Response) -> Response:
    response.headers["X-Content-Type-Options"] = "nosniff"
    return response
