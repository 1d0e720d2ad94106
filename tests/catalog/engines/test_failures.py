"""An engine that is down, busy or damaged."""

import json
import socket
from contextlib import closing
from pathlib import Path

import pytest
from elasticsearch import Elasticsearch
from msgspec.structs import replace

from catalog.engines import open_engine
from catalog.engines.elastic import connection
from catalog.engines.elastic import writer as bulk
from catalog.engines.interface import EngineUnavailable, Request
from catalog.query import Everything
from tests.catalog.engines.corpus import fields_of, found_ids, write

ACTIONS = {
    "check": lambda engine: engine.check(),
    "version": lambda engine: engine.version(),
    "identity": lambda engine: engine.identity(),
    "search": lambda engine: engine.search(Request(Everything())),
    "values": lambda engine: engine.values("part", "", Everything()),
    "writing": lambda engine: write(engine, []),
}


@pytest.fixture
def own_socket():
    """Refuses connections until it listens, and never answers."""
    with socket.socket() as bound:
        bound.bind(("127.0.0.1", 0))
        yield bound


@pytest.mark.parametrize("action", ACTIONS)
def test_a_server_that_is_down_is_named_without_its_password(embedded_settings, own_socket, action):
    address = f"127.0.0.1:{own_socket.getsockname()[1]}"
    engine = open_engine(replace(embedded_settings, elasticsearch_url=f"http://staff:secret@{address}"))
    with pytest.raises(EngineUnavailable, match=f"http://{address} does not answer") as caught:
        ACTIONS[action](engine)
    assert "secret" not in str(caught.value)


def test_a_silent_server_is_given_up_on(embedded_settings, own_socket, monkeypatch):
    monkeypatch.setattr(connection, "GLANCE_TIMEOUT", 0.1)
    own_socket.listen()
    url = f"http://127.0.0.1:{own_socket.getsockname()[1]}"
    engine = open_engine(replace(embedded_settings, elasticsearch_url=url))
    with pytest.raises(EngineUnavailable, match="timed out"):
        engine.version()
    with pytest.raises(EngineUnavailable, match="timed out a moment ago"):
        engine.check()


def test_a_malformed_url_is_explained(embedded_settings):
    with pytest.raises(EngineUnavailable, match="has the form"):
        open_engine(replace(embedded_settings, elasticsearch_url="no address")).check()


@pytest.fixture
def refusals(monkeypatch):
    """While this list has entries, the server seems too busy for the first row of each bulk request."""
    remaining = []
    perform = Elasticsearch.perform_request

    def busy(client, method, path, **options):
        if not path.endswith("/_bulk") or not remaining:
            return perform(client, method, path, **options)
        remaining.pop()
        rest = options["body"].split(b"\n", 2)[2]
        items = perform(client, method, path, **options | {"body": rest})["items"] if rest else []
        return {
            "errors": True,
            "items": [{"index": {"status": 429, "error": {"reason": "queue full"}}}, *items],
        }

    monkeypatch.setattr(Elasticsearch, "perform_request", busy)
    monkeypatch.setattr(bulk, "RETRY_PAUSES", (0, 0))
    return remaining


def test_rows_refused_by_a_busy_elasticsearch_are_sent_again(elasticsearch_settings, refusals):
    with closing(open_engine(elasticsearch_settings)) as engine:
        refusals += [1, 2]
        write(engine, map(fields_of, range(3)))
        assert (found_ids(engine, Everything()), refusals) == (["t:2", "t:1", "t:0"], [])
        refusals += [1, 2, 3]
        with pytest.raises(EngineUnavailable, match="queue full"):
            write(engine, [fields_of(4)])


def test_elasticsearch_with_part_of_the_index_gives_no_partial_answer(elasticsearch_settings):
    with closing(open_engine(elasticsearch_settings)) as engine:
        write(engine, [fields_of(1)])
        with Elasticsearch(elasticsearch_settings.elasticsearch_url) as client:
            client.indices.create(
                index=f"{elasticsearch_settings.index}-homeless",
                aliases={elasticsearch_settings.index: {}},
                settings={"routing.allocation.require._name": "no such node"},
                wait_for_active_shards=0,
            )
        with pytest.raises(EngineUnavailable):
            engine.search(Request(Everything()))


def test_a_damaged_embedded_index_is_reported_and_rebuilt(embedded_settings):
    write(open_engine(embedded_settings), [fields_of(1)])
    next(Path(embedded_settings.data).rglob("meta.json")).write_text(json.dumps([]))
    engine = open_engine(embedded_settings)
    with pytest.raises(EngineUnavailable, match="tadoru rebuild"):
        engine.check()
    assert engine.identity() is None
    write(engine, [fields_of(2)])
    assert found_ids(engine, Everything()) == ["t:2"]
