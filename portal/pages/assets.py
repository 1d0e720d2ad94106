"""The files of portal/static/ and the library's logo and colours, at addresses that change when they do."""

from functools import cache
from hashlib import sha256
from pathlib import Path

from flask import Blueprint, Response, abort, request, send_from_directory

from portal.context import current_settings
from portal.pages.branding import Branding, Served, branding
from portal.pages.urls import kept_url_for

STATIC = Path(__file__).parent.parent / "static"
YEAR_IN_SECONDS = 365 * 24 * 60 * 60
# An SVG opened by its own address is a document, and could otherwise run script as this site.
IMAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"

blueprint = Blueprint("assets", __name__)


@blueprint.get("/assets/<name>")
def asset(name: str) -> Response:
    return _kept(send_from_directory(STATIC, name), _fingerprint(name))


@blueprint.get("/assets/library/logo")
def logo() -> Response:
    response = _send(current_branding().logo)
    response.headers["Content-Security-Policy"] = IMAGE_POLICY
    return response


@blueprint.get("/assets/library/colours.css")
def colours() -> Response:
    return _send(current_branding().colours or abort(404))


@blueprint.app_template_global()
def current_branding() -> Branding:
    return branding(current_settings())


def asset_url(name: str) -> str:
    return kept_url_for("assets.asset", name=name, v=_fingerprint(name))


def _send(file: Served) -> Response:
    return _kept(Response(file.content, mimetype=file.media_type), file.version)


def _kept(response: Response, version: str) -> Response:
    """Only the address that names this very version may be kept without asking again."""
    is_current = request.args.get("v") == version
    response.headers["Cache-Control"] = (
        f"public, max-age={YEAR_IN_SECONDS}, immutable" if is_current else "no-cache"
    )
    return response


@cache
def _fingerprint(name: str) -> str:
    return sha256((STATIC / name).read_bytes()).hexdigest()[:8]
