"""Loads and rebuilds, as the writer and as a running portal see them."""

import multiprocessing
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from threading import Event

import pytest
from elasticsearch import Elasticsearch
from msgspec.structs import replace

from catalog.engines import naming, open_engine
from catalog.engines.elastic import writer as bulk
from catalog.engines.interface import Count, EngineError, Request, Results
from catalog.query import Everything, term
from tests.catalog.engines.corpus import fields_of, found_ids, row, write


def held(engine):
    return sorted(found_ids(engine, Everything(), limit=1000))


def builds(settings):
    """How many indexes take up room."""
    if not settings.elasticsearch_url:
        return sum(path.is_dir() for path in Path(settings.data, "index", settings.index).iterdir())
    with Elasticsearch(settings.elasticsearch_url) as client:
        return len(client.indices.get_alias(index=f"{settings.index}-*").body)


def test_with_no_index_nothing_is_found_or_created(engine, settings):
    engine.check()
    assert engine.search(Request(Everything(), counts=(Count("type"),))) == Results(0, [], {"type": []})
    assert engine.values("part", "", Everything()) == []
    assert engine.identity() is None
    assert list(Path(settings.data).iterdir()) == []


@pytest.mark.parametrize("field", ["type", "year_start"])
def test_an_empty_index_counts_nothing(engine, field):
    write(engine, [])
    assert engine.search(Request(Everything(), limit=0, counts=(Count(field),))) == Results(
        0, [], {field: []}
    )


def test_an_empty_index_answers_every_sort(engine):
    write(engine, [])
    for sort in ("relevance", "newest", "filing"):
        assert engine.search(Request(Everything(), sort, counts=(Count("type"),))) == Results(
            0, [], {"type": []}
        )
    assert engine.identity()


@pytest.mark.parametrize("sweep_owners", [1, 1000])
def test_rows_replace_their_owners_documents(engine, monkeypatch, sweep_owners):
    monkeypatch.setattr(bulk, "SWEEP_OWNERS", sweep_owners)
    write(engine, [fields_of(number, owner=owner) for number, owner in enumerate("aabbcd")])
    with engine.writing() as writer:
        writer.replace(
            ["a", "c"], [row(fields_of(0, owner="a", type=["work"])), row(fields_of(2, owner="a"))]
        )
        writer.replace(["b"], [row(fields_of(1, owner="b"))])
        writer.replace(["new"], [row(fields_of(9, owner="new"))])
    assert held(engine) == ["t:0", "t:1", "t:2", "t:5", "t:9"]
    assert found_ids(engine, term("owner", "a")) == ["t:2", "t:0"]
    assert found_ids(engine, term("type", "work")) == ["t:0"]


def test_another_engine_sees_loads_and_rebuilds(engine, settings):
    with closing(open_engine(settings)) as portal:
        versions, identities = [portal.version()], []
        for number, fresh, expected in ((1, False, ["t:1"]), (2, False, ["t:1", "t:2"]), (3, True, ["t:3"])):
            write(engine, [fields_of(number)], fresh=fresh)
            assert held(portal) == expected
            versions.append(portal.version())
            identities.append(portal.identity())
        assert portal.version() == versions[-1]
    assert len(set(versions)) == 4
    assert identities[0] == identities[1] != identities[2]
    assert builds(settings) == 1


def test_a_failed_rebuild_leaves_the_live_index(engine, settings):
    write(engine, [fields_of(1)])
    version = engine.version()
    with pytest.raises(KeyError), engine.writing(fresh=True) as writer:
        writer.replace(["t:2"], [row(fields_of(2))])
        assert (held(engine), builds(settings)) == (["t:1"], 2)
        raise KeyError
    assert (held(engine), engine.version(), builds(settings)) == (["t:1"], version, 1)


def test_a_failed_load_can_be_repeated(engine):
    write(engine, [fields_of(1, owner="a")])
    with pytest.raises(KeyError), engine.writing() as writer:
        writer.replace(["a"], [row(fields_of(2, owner="a"))])
        raise KeyError
    write(engine, [fields_of(3, owner="a")])
    assert held(engine) == ["t:3"]


def _die_while_rebuilding(settings):
    with open_engine(settings).writing(fresh=True):
        os._exit(0)


def test_a_killed_rebuild_is_cleared_away(engine, settings):
    process = multiprocessing.get_context("fork").Process(target=_die_while_rebuilding, args=(settings,))
    process.start()
    process.join()
    assert (builds(settings), engine.identity()) == (1, None)
    write(engine, [fields_of(1)])
    assert (builds(settings), held(engine)) == (1, ["t:1"])


def test_catalogues_with_like_prefixes_leave_each_other_alone(engine, settings):
    with closing(open_engine(replace(settings, index=f"{settings.index}-demo"))) as other:
        write(other, [fields_of(1)])
        write(engine, [fields_of(2)], fresh=True)
        assert (held(other), held(engine)) == (["t:1"], ["t:2"])


def test_an_index_of_another_version_is_searched_until_it_is_rebuilt(engine, monkeypatch):
    write(engine, [fields_of(1)])
    monkeypatch.setattr(naming, "INDEX_VERSION", naming.INDEX_VERSION + 1)
    assert (engine.identity(), held(engine)) == (None, ["t:1"])
    write(engine, [fields_of(2)])
    assert engine.identity()
    assert held(engine) == ["t:2"]


def test_a_facet_newer_than_the_index_has_no_values(engine):
    write(engine, [fields_of(1)])
    assert engine.search(Request(Everything(), counts=(Count("facet_new", 5),))).counts == {"facet_new": []}


def test_a_rejected_row_is_named(engine):
    with pytest.raises(EngineError, match="did not take t:2"):
        write(engine, [fields_of(1), fields_of(2, year_start="never")])
    assert engine.identity() is None


def test_searches_never_fail_during_rebuilds(engine, settings):
    write(engine, map(fields_of, range(30)))
    done = Event()

    def totals(portal):
        seen = set()
        while not done.is_set():
            results = portal.search(Request(Everything(), limit=30, counts=(Count("type"),)))
            seen.add((results.total, len(results.hits), bool(portal.version())))
        return seen

    with closing(open_engine(settings)) as portal, ThreadPoolExecutor(2) as threads:
        readers = [threads.submit(totals, portal) for _ in range(2)]
        try:
            for _ in range(4):
                write(engine, map(fields_of, range(30)), fresh=True)
        finally:
            done.set()
        assert [reader.result() for reader in readers] == [{(30, 30, True)}] * 2


def test_a_forked_worker_sees_later_loads(engine):
    write(engine, [fields_of(1)])
    assert held(engine) == ["t:1"]
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()

    def work():
        while theirs.recv():
            theirs.send(held(engine))

    worker = context.Process(target=work, daemon=True)
    worker.start()
    for fresh, expected in ((False, ["t:1", "t:2"]), (True, ["t:2"])):
        write(engine, [fields_of(2)], fresh=fresh)
        ours.send(True)
        assert ours.poll(60)
        assert ours.recv() == held(engine) == expected
    ours.send(False)
    worker.join()
