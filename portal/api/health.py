"""/health: whether the engine answers from a whole index."""

from collections.abc import Callable

from flask import Blueprint
from werkzeug import Response

from catalog.engines.interface import IndexDamaged
from portal.api.responses import json_response
from portal.context import current_catalogue


def blueprint(index_version: Callable[[], str], was_indexed: Callable[[], bool]) -> Blueprint:
    """An engine cannot tell an index that is gone from one that was never built; `was_indexed` can."""
    health = Blueprint("health", __name__)
    has_seen_index = False  # all that a portal without the data folder has to go by

    @health.get("/health")
    def status() -> Response:
        nonlocal has_seen_index
        current_catalogue().check()
        if index_version():
            has_seen_index = True
        elif (has_seen_index or was_indexed()) and not index_version():  # a first load may just have ended
            raise IndexDamaged("The index is gone. Run `tadoru rebuild`.")
        response = json_response({"status": "ok"})
        response.cache_control.no_store = True
        return response

    return health
