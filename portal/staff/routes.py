"""Adds the staff routes to an application that has a token, and to no other."""

from flask import Flask, Response

from catalog.settings import Settings
from portal.staff import access, api, pages, signing_in


def install(app: Flask, settings: Settings) -> None:
    has_staff = bool(settings.staff_token.strip())
    app.jinja_env.globals.update(has_staff=has_staff, is_staff=access.is_staff)
    if has_staff:
        app.before_request(_refuse_wrong_token)
        for blueprint in (api.blueprint, signing_in.blueprint, pages.blueprint):
            app.register_blueprint(blueprint)


def _refuse_wrong_token() -> Response | None:
    """On public routes too: an answer without notes would pass for a record that has none."""
    is_wrong = access.is_in_api() and access.bearer() and not access.is_staff()
    return api.unauthorized() if is_wrong else None
