import json
import logging

import pytest
from flask import request

from catalog.logs import Formatter, occasion
from indexer.sample import SAMPLE
from portal.context import EXTENSION
from tests.portal.production import with_settings


@pytest.fixture
def logged(_session_client, caplog):
    """Gives a client with these settings, whose log is `caplog.text`."""

    def client_with(**changes):
        client = with_settings(_session_client("tantivy", [SAMPLE]), **{"log_format": "json"} | changes)
        caplog.clear()
        caplog.set_level(logging.INFO)
        caplog.handler.setFormatter(Formatter(client.application.extensions[EXTENSION].settings))

        @client.application.get("/fault")
        def fault():
            words = request.args["q"].split()
            raise ValueError(f"{words[0]} and {words[1]} at redis://:pa55@localhost/0 with {TOKEN}")

        return client

    before = caplog.handler.formatter
    yield client_with
    caplog.handler.setFormatter(before)
    occasion.set(None)


TOKEN = "a-token-for-this-test-only"


def entries(caplog):
    return [json.loads(line) for line in caplog.text.splitlines()]


def test_a_request_is_one_line_without_its_query(logged, caplog):
    client = logged(path_prefix="/opac")
    answer = client.get("/opac/api/v1/search?q=源氏", headers={"X-Request-ID": "chosen"})
    client.get("/health")
    [entry] = entries(caplog)
    assert entry.pop("time").endswith("+00:00")
    assert isinstance(entry.pop("duration_ms"), float)
    assert entry.pop("request_id") == answer.headers["X-Request-ID"] != "chosen"
    assert entry == {
        "level": "info",
        "logger": "portal.requests",
        "message": "request",
        "method": "GET",
        "path": "/opac/api/v1/search",
        "status": 200,
    }


def test_queries_and_a_proxys_id_are_logged_when_asked_for(logged, caplog):
    client = logged(log_queries=True, trusted_proxies=1)
    headers = {"X-Request-ID": "abc-1", "X-Forwarded-For": "192.0.2.7"}
    with client.get("/api/v1/search.csv?q=源氏", headers=headers):
        assert entries(caplog) == []  # a download is logged when it ends
    [entry] = entries(caplog)
    assert (entry["query"], entry["client"], entry["request_id"]) == ({"q": ["源氏"]}, "192.0.2.7", "abc-1")


def test_an_error_has_its_traceback_and_no_secret_or_query(logged, caplog):
    answer = logged(staff_token=TOKEN).get("/fault?q=離婚 divorce")
    error, line = entries(caplog)
    assert (answer.status_code, line["status"], error["level"]) == (500, 500, "error")
    assert error["request_id"] == line["request_id"] == answer.headers["X-Request-ID"]
    assert "in fault\n" in error["traceback"]
    assert error["traceback"].endswith("ValueError: *** and *** at redis://***@localhost/0 with ***")


def test_text_from_outside_cannot_forge_a_line(logged, caplog):
    logged(log_format="text").get("/no%0Awhere")
    logging.getLogger("gunicorn.error").error("Error handling request %s", "/a\nb?q=%E9%9B%A2&page=2")
    first, second = caplog.text.splitlines()
    assert ' method="GET" path="/no%0Awhere" status=404 duration_ms=' in first
    assert "error gunicorn.error: Error handling request /a\\u000ab?***" in second
