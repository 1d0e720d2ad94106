"""Settings and faults on one cluster of three nodes. Each test leaves it fit for the next."""

import secrets
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Event

import pytest
from msgspec.structs import replace

from app import create_app
from catalog.engines import open_engine
from catalog.engines.elastic import writer
from catalog.engines.interface import EngineError, EngineUnavailable, Request
from catalog.query import term
from catalog.settings import load_settings
from indexer import loading
from tests.faults.cluster import PASSWORD, three_nodes
from tests.faults.loads import assert_holds, books
from tests.indexer.catalogues import Catalogue
from tests.services.elasticsearch_server import NotInstalled
from tests.services.programs import missing

RECORDS = books(range(40))
PATHS = ("/health", "/search?q=本", "/api/v1/search?q=本", "/api/v1/entities/t:1")


@pytest.fixture(scope="module")
def cluster():
    try:
        with three_nodes() as running:
            yield running
    except NotInstalled as advice:
        missing(str(advice))


@pytest.fixture(scope="module")
def catalogue(cluster, tmp_path_factory):
    settings = load_settings(
        {},
        data=str(tmp_path_factory.mktemp("data")),
        elasticsearch_url=",".join(node.url for node in cluster.nodes),
        elasticsearch_ca_file=cluster.ca_file,
        elasticsearch_user="loader",
        elasticsearch_password=PASSWORD,
        elasticsearch_shards=2,
        elasticsearch_replicas=2,
    )
    loaded = Catalogue(settings)
    loaded.load(*RECORDS)
    return loaded


def statuses(client):
    return {client.get(path).status_code for path in PATHS}


def recovers(client):
    deadline = time.monotonic() + 120
    while statuses(client) != {200} and time.monotonic() < deadline:
        time.sleep(0.5)
    return client.get("/api/v1/search?q=本").json["total"] >= len(RECORDS)


def test_a_new_index_has_its_shards_and_replicas_when_it_goes_live(cluster, catalogue):
    health = cluster.admin.cluster.health(index="tadoru")
    assert (health["active_primary_shards"], health["active_shards"]) == (2, 6)
    assert_holds(catalogue, RECORDS)


@pytest.mark.parametrize(
    ("setting", "message"),
    [("password", "denies access"), ("api_key", "denies access"), ("ca_file", "no trusted TLS")],
)
def test_wrong_credentials_are_explained_and_not_shown(catalogue, setting, message, caplog):
    wrong = "" if setting == "ca_file" else secrets.token_hex(12)
    settings = replace(catalogue.settings, **{f"elasticsearch_{setting}": wrong})
    with closing(open_engine(settings)) as engine, pytest.raises(EngineError, match=message) as caught:
        engine.check()
    assert (wrong or PASSWORD) not in f"{caught.value} {settings} {caplog.text}"


def test_an_api_key_is_sent_in_place_of_the_password(catalogue):
    """This distribution lacks the analysis module that issuing a key needs, so the key is an unknown one."""
    with (
        closing(open_engine(replace(catalogue.settings, elasticsearch_api_key="unknown:key"))) as engine,
        pytest.raises(EngineUnavailable, match="denies access") as caught,
    ):
        engine.check()
    assert "loader" not in str(caught.value)


def test_rows_rejected_by_a_write_block_are_written_by_the_next_load(cluster, catalogue):
    cluster.admin.indices.put_settings(index="tadoru", settings={"blocks.write": True})
    with pytest.raises(EngineError, match=r"did not take .* blocked"):
        catalogue.load(*books(range(40), "改訂"))
    cluster.admin.indices.put_settings(index="tadoru", settings={"blocks.write": False})
    catalogue.load(*books([0], "改訂"))
    assert_holds(catalogue, books(range(40), "改訂"))
    catalogue.load(*RECORDS)


def test_rows_rejected_by_a_full_queue_are_sent_again(cluster, catalogue, monkeypatch):
    monkeypatch.setattr(writer, "BULK_BYTES", 1)
    monkeypatch.setattr(writer, "_BULKS_AT_ONCE", 24)
    monkeypatch.setattr(writer, "RETRY_PAUSES", (0.1,) * 300)
    loading.rebuild(catalogue.settings)
    nodes = cluster.admin.nodes.stats(metric="thread_pool")["nodes"].values()
    assert sum(node["thread_pool"]["write"]["rejected"] for node in nodes)
    assert_holds(catalogue, RECORDS)


def test_a_cluster_that_hangs_gives_503_until_it_goes_on(cluster, catalogue):
    client = create_app(replace(catalogue.settings, elasticsearch_user="portal")).test_client()
    assert statuses(client) == {200}
    try:
        for node in cluster.nodes:
            node.send(signal.SIGSTOP)
        assert statuses(client) == {503}
    finally:
        for node in cluster.nodes:
            node.send(signal.SIGCONT)
    assert recovers(client)


def test_no_search_fails_when_the_master_node_is_killed(cluster, catalogue):
    master, done = cluster.admin.cat.master(format="json")[0]["node"], Event()

    def search(engine):
        answers = set()
        while not done.is_set():
            results = engine.search(Request(term("type", "manifestation"), limit=50))
            answers.add((results.total, len({hit.document.id for hit in results.hits})))
        return answers

    with closing(open_engine(catalogue.settings)) as engine, ThreadPoolExecutor() as pool:
        clients = [pool.submit(search, engine) for _ in range(2)]
        try:
            time.sleep(0.5)
            next(node for node in cluster.nodes if node.name == master).kill()
            cluster.wait("yellow")
        finally:
            done.set()
        assert [client.result() for client in clients] == [{(40, 40)}] * 2


def test_a_stopped_cluster_gives_503_and_the_next_load_catches_up(cluster, catalogue):
    client, running = create_app(catalogue.settings).test_client(), [n for n in cluster.nodes if n.process]
    cluster.leave_the_votes_to(running[0])
    assert recovers(client)
    for node in running:
        node.kill()
    assert statuses(client) == {503}
    with pytest.raises(EngineUnavailable, match="does not answer"):
        catalogue.load(*books([40]))
    cluster.start(running[:1])
    assert recovers(client)
    cluster.wait("yellow")
    catalogue.load(*books([41]))
    assert_holds(catalogue, books(range(42)))
