"""The files of portal/static/, at addresses that change when the files do."""

from functools import cache
from hashlib import sha256
from pathlib import Path

from flask import Blueprint, Response, send_from_directory, url_for

STATIC = Path(__file__).parent.parent / "static"
YEAR_IN_SECONDS = 365 * 24 * 60 * 60

blueprint = Blueprint("assets", __name__)


@blueprint.get("/assets/<name>")
def asset(name: str) -> Response:
    return send_from_directory(STATIC, name, max_age=YEAR_IN_SECONDS)


def asset_url(name: str) -> str:
    return url_for("assets.asset", name=name, v=_fingerprint(name))


@cache
def _fingerprint(name: str) -> str:
    return sha256((STATIC / name).read_bytes()).hexdigest()[:8]
