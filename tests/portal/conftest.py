"""Flask test clients over loaded catalogues, once for each engine. `client.application` is the app."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import msgspec
import pytest
from flask.testing import FlaskClient

from catalog.engines import open_engine
from catalog.model import Record
from catalog.settings import Settings
from indexer.loading import load
from indexer.sample import SAMPLE
from portal.application import create_app
from tests.conftest import ENGINES, _fresh_settings

ClientFor = Callable[[Iterable[Record]], FlaskClient]


@contextmanager
def _client(settings: Settings, paths: Sequence[Path]) -> Iterator[FlaskClient]:
    load(settings, paths)
    with closing(open_engine(settings)) as engine:
        app = create_app(settings, engine)
        app.testing = True
        yield app.test_client()


@contextmanager
def _loader(settings: Settings, folder: Path) -> Iterator[ClientFor]:
    """Each call is one more load into the same catalogue."""
    with ExitStack() as clients:

        def client_for(records: Iterable[Record]) -> FlaskClient:
            path = folder / "records.jsonl"
            path.write_bytes(msgspec.json.Encoder().encode_lines(records))
            return clients.enter_context(_client(settings, [path]))

        yield client_for


@pytest.fixture(scope="session")
def _session_client(request: pytest.FixtureRequest) -> Iterator[Callable[[str, Sequence[Path]], FlaskClient]]:
    """Loads a set of files once an engine, in whatever order the tests run."""
    loaded: dict[tuple[str | Path, ...], FlaskClient] = {}
    with ExitStack() as stack:

        def client(engine: str, paths: Sequence[Path]) -> FlaskClient:
            key = (engine, *paths)
            if key not in loaded:
                settings = stack.enter_context(_fresh_settings(engine, request))
                loaded[key] = stack.enter_context(_client(settings, paths))
            return loaded[key].application.test_client()  # with no cookies of an earlier test

        yield client


@pytest.fixture(params=ENGINES)
def sample_client(request: pytest.FixtureRequest, _session_client) -> FlaskClient:
    return _session_client(request.param, [SAMPLE])


@pytest.fixture(params=ENGINES)
def marc_client(request: pytest.FixtureRequest, _session_client, shared_data: Path) -> FlaskClient:
    return _session_client(request.param, [shared_data / "japan-marc" / "jpmarc-bib-2019.mrc"])


@pytest.fixture
def client_for(settings: Settings, tmp_path: Path) -> Iterator[ClientFor]:
    with _loader(settings, tmp_path) as loader:
        yield loader


@pytest.fixture(scope="module")
def module_client_for(
    module_settings: Settings, tmp_path_factory: pytest.TempPathFactory
) -> Iterator[ClientFor]:
    with _loader(module_settings, tmp_path_factory.mktemp("records")) as loader:
        yield loader
