"""The portal on a loopback port, for a real browser to visit."""

from contextlib import contextmanager
from threading import Thread

import pytest
from werkzeug.serving import make_server

from catalog.engines import open_engine
from indexer.loading import load
from indexer.sample import SAMPLE
from portal.application import create_app


@contextmanager
def _serving(settings, paths):
    load(settings, paths)
    engine = open_engine(settings)
    server = make_server("127.0.0.1", 0, create_app(settings, engine), threaded=True)
    thread = Thread(target=server.serve_forever, args=(0.05,))
    thread.start()
    try:
        yield f"http://127.0.0.1:{server.server_port}"
    finally:
        server.shutdown()
        thread.join()
        engine.close()


@pytest.fixture
def marc_site(settings, shared_data):
    with _serving(settings, [shared_data / "japan-marc" / "jpmarc-bib-2019.mrc"]) as address:
        yield address


@pytest.fixture
def sample_site(embedded_settings):
    with _serving(embedded_settings, [SAMPLE]) as address:
        yield address


@pytest.fixture
def open_tab(browser):
    """Opens a tab. The test fails if a page breaks its Content-Security-Policy."""
    contexts, messages = [], []

    def opened(address, width=1440, **options):
        viewport = {"width": width, "height": 800}
        contexts.append(browser.new_context(base_url=address, viewport=viewport, locale="ja-JP", **options))
        tab = contexts[-1].new_page()
        tab.on("console", lambda message: messages.append(message.text))
        return tab

    yield opened
    for context in contexts:
        context.close()
    assert [message for message in messages if "Content Security Policy" in message] == []
