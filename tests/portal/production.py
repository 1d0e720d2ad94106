"""The portal over the loaded sample, with other settings."""

from flask.testing import FlaskClient
from jinja2 import BytecodeCache
from msgspec.structs import replace

from portal.application import create_app
from portal.context import EXTENSION


def with_settings(client: FlaskClient, **changes) -> FlaskClient:
    context = client.application.extensions[EXTENSION]
    app = create_app(replace(context.settings, **changes), context.catalogue._engine)
    app.jinja_env.bytecode_cache = _COMPILED
    return app.test_client()


class _Compiled(BytecodeCache):
    """Compiling the templates anew for each application would take most of these tests' time."""

    def __init__(self) -> None:
        self._code = {}

    def load_bytecode(self, bucket) -> None:
        bucket.code = self._code.get(bucket.key)

    def dump_bytecode(self, bucket) -> None:
        self._code[bucket.key] = bucket.code


_COMPILED = _Compiled()
