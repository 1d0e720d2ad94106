"""Fixtures for every test: settings for each engine, real records, and a browser."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest
from flask import Flask
from jinja2 import FileSystemBytecodeCache

from catalog.settings import ROOT, Settings, load_settings
from tests.services.elasticsearch_server import URL_VARIABLE, NotInstalled, elasticsearch_server
from tests.services.programs import missing
from tests.services.redis_server import redis_server  # noqa: F401

ENGINES = ("tantivy", "elasticsearch")
SLOW = ("tests/browser", "tests/cases", "tests/faults", "tests/test_")


def pytest_configure() -> None:
    """Keep the developer's own settings out. A fixture is too late for modules that read them on import."""
    for name in list(os.environ):
        if name.startswith("TADORU_") and not name.startswith("TADORU_TEST_"):
            del os.environ[name]
    if Path("tadoru.toml").exists():
        os.environ["TADORU_CONFIG"] = os.devnull


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Slow files first, so that no core is left with one of them at the end."""
    items.sort(key=lambda item: not item.nodeid.startswith(SLOW))


@pytest.fixture(scope="session", autouse=True)
def _templates_compiled_once(tmp_path_factory: pytest.TempPathFactory) -> None:
    """Rather than once for each of the hundreds of applications that the tests make."""
    Flask.jinja_options = {"bytecode_cache": FileSystemBytecodeCache(tmp_path_factory.mktemp("templates"))}


@pytest.fixture(scope="session")
def shared_data() -> Path:
    """Real records, which are not part of the repository."""
    folder = Path(os.environ.get("TADORU_TEST_DATA") or ROOT.parent / "shared" / "data")
    if not folder.is_dir():
        pytest.skip("Set TADORU_TEST_DATA to a folder of real records to run this test.")
    return folder


@pytest.fixture(scope="session")
def elasticsearch_url() -> Iterator[str]:
    if url := os.environ.get(URL_VARIABLE):
        yield url
        return
    try:
        with elasticsearch_server() as url:
            yield url
    except NotInstalled as advice:
        missing(str(advice))


@contextmanager
def _fresh_settings(engine: str, request: pytest.FixtureRequest) -> Iterator[Settings]:
    url = request.getfixturevalue("elasticsearch_url") if engine == "elasticsearch" else ""
    data = request.getfixturevalue("tmp_path_factory").mktemp("data")
    prefix = f"test-{secrets.token_hex(6)}"
    yield load_settings({}, data=str(data), elasticsearch_url=url, index=prefix)
    if url:
        from elasticsearch import Elasticsearch

        with Elasticsearch(url, request_timeout=60) as client:
            for index in client.indices.get_alias(index=f"{prefix}*"):
                client.indices.delete(index=index)


@pytest.fixture(params=ENGINES)
def settings(request: pytest.FixtureRequest) -> Iterator[Settings]:
    """An empty data folder and no index, once for each engine."""
    with _fresh_settings(request.param, request) as fresh:
        yield fresh


@pytest.fixture(params=ENGINES, scope="module")
def module_settings(request: pytest.FixtureRequest) -> Iterator[Settings]:
    with _fresh_settings(request.param, request) as fresh:
        yield fresh


@pytest.fixture
def embedded_settings(request: pytest.FixtureRequest) -> Iterator[Settings]:
    with _fresh_settings("tantivy", request) as fresh:
        yield fresh


@pytest.fixture
def elasticsearch_settings(request: pytest.FixtureRequest) -> Iterator[Settings]:
    with _fresh_settings("elasticsearch", request) as fresh:
        yield fresh


@pytest.fixture(scope="session")
def browser():
    """Playwright driving the system's Chromium."""
    from playwright.sync_api import sync_playwright

    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")  # the lightest first
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        missing("Install Chromium (chromium-headless-shell or chromium) to run the browser tests.")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(
            executable_path=program, args=["--disable-gpu", "--disable-quic"]
        )
        yield chromium
        chromium.close()
