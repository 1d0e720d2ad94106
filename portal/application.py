"""Puts the Flask application together: middleware, the API, the pages and the staff's routes."""

from collections.abc import Callable
from urllib.parse import quote

from flask import Flask
from werkzeug import Response
from werkzeug.routing import PathConverter

from catalog.engines.interface import Engine
from catalog.jobs import Jobs
from catalog.settings import ROOT, Settings
from portal import error_answers, pages
from portal.api import authorities, browsing, caching, check, cors, downloads, facets, graphs, health, routes
from portal.catalogue import Catalogue
from portal.context import EXTENSION, Context
from portal.middleware import rate_limits, request_log
from portal.middleware.proxy import behind_proxy
from portal.middleware.time_limits import start_clock
from portal.openapi import serving as openapi
from portal.staff import privacy
from portal.staff import routes as staff_routes

API_BLUEPRINTS = (
    routes.api,
    authorities.blueprint,
    graphs.blueprint,
    browsing.blueprint,
    check.blueprint,
    facets.blueprint,
    downloads.blueprint,
)


class IdConverter(PathConverter):
    """An entity's ID, whatever characters it has. In a URL that we write it is one path segment."""

    def to_url(self, value: str) -> str:
        return quote(value, safe=":")


def create_app(
    settings: Settings,
    engine: Engine,
    jobs: Jobs | None = None,
    was_indexed: Callable[[], bool] = lambda: False,
) -> Flask:
    app = Flask("portal", static_folder=None, template_folder=ROOT / "templates")
    app.jinja_environment = pages.Templates
    app.extensions[EXTENSION] = Context(settings, Catalogue(engine), Catalogue(engine, for_staff=True), jobs)
    privacy.install(app)  # before any other hook, to have the last word on caching and CORS
    app.url_map.converters["id"] = IdConverter
    app.url_map.merge_slashes = False  # an ID may hold a URL
    vars(app)["wsgi_app"] = behind_proxy(app.wsgi_app, settings)  # Flask's place for middleware
    request_log.install(app, settings)
    rate_limits.install(app, settings)
    app.before_request(lambda: start_clock(settings))
    app.after_request(_forbid_sniffing)
    error_answers.install(app)
    for blueprint in API_BLUEPRINTS:
        app.register_blueprint(blueprint)
    app.register_blueprint(health.blueprint(engine.version, was_indexed))
    openapi.install(app)
    app.before_request(caching.answer_if_unchanged)
    app.after_request(caching.add_cache_headers)
    app.after_request(cors.allow_reading)
    pages.install(app)
    staff_routes.install(app, settings)
    return app


def _forbid_sniffing(response: Response) -> Response:
    response.headers["X-Content-Type-Options"] = "nosniff"
    return response
