"""The portal over the loaded sample, with other settings."""

from flask.testing import FlaskClient
from msgspec.structs import replace

from portal.application import create_app
from portal.context import EXTENSION


def with_settings(client: FlaskClient, **changes) -> FlaskClient:
    context = client.application.extensions[EXTENSION]
    app = create_app(replace(context.settings, **changes), context.catalogue._engine)
    return app.test_client()
