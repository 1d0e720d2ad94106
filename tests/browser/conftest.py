"""The portal on a loopback port, for a real browser to visit."""

from contextlib import closing, contextmanager
from threading import Thread

import pytest
from msgspec.structs import replace
from werkzeug.serving import make_server

from catalog.engines import open_engine
from catalog.engines.interface import EngineUnavailable
from catalog.settings import load_settings
from indexer.loading import load
from indexer.sample import SAMPLE
from portal.application import create_app


@contextmanager
def _serving(settings, engine):
    server = make_server("127.0.0.1", 0, create_app(settings, engine), threaded=True)
    thread = Thread(target=server.serve_forever, args=(0.05,))
    thread.start()
    with closing(engine):
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
            thread.join()


@pytest.fixture
def marc_site(settings, shared_data):
    load(settings, [shared_data / "japan-marc" / "jpmarc-bib-2019.mrc"])
    with _serving(settings, open_engine(settings)) as address:
        yield address


@pytest.fixture(scope="session")
def sample_settings(tmp_path_factory):
    settings = load_settings({}, data=str(tmp_path_factory.mktemp("sample")))
    load(settings, [SAMPLE])
    return settings


@pytest.fixture
def sample_site(sample_settings):
    with _serving(sample_settings, open_engine(sample_settings)) as address:
        yield address


@pytest.fixture
def branded_site(sample_settings):
    name = "見本大学大学院人文社会系研究科附属図書館"
    settings = replace(sample_settings, colour="#ffe600", library_name_ja=name)
    with _serving(settings, open_engine(settings)) as address:
        yield address


@pytest.fixture
def failing_site(sample_settings, monkeypatch):
    def unavailable(*_):
        raise EngineUnavailable("no answer")

    engine = open_engine(sample_settings)
    for method in ("search", "search_many", "version"):
        monkeypatch.setattr(engine, method, unavailable)
    with _serving(sample_settings, engine) as address:
        yield address


@pytest.fixture
def open_tab(browser):
    """Opens a tab. The test fails if a page breaks its policy, throws, or asks anything of another site."""
    contexts, faults = [], []

    def opened(address, width=1440, **options):
        def note_message(message):
            if "Content Security Policy" in message.text:
                faults.append(message.text)

        def note_request(request):
            if not request.url.startswith(address + "/"):
                faults.append(request.url)

        viewport = {"width": width, "height": 800}
        contexts.append(browser.new_context(base_url=address, viewport=viewport, locale="ja-JP", **options))
        tab = contexts[-1].new_page()
        tab.on("console", note_message)
        tab.on("request", note_request)
        tab.on("pageerror", lambda error: faults.append(str(error)))
        return tab

    yield opened
    for context in contexts:
        context.close()
    assert faults == []
