"""An index that is no longer as it was written."""

import json
import os
import shutil
from contextlib import closing
from pathlib import Path

import pytest
from elasticsearch import Elasticsearch

from app import create_app
from catalog.engines import open_engine
from catalog.engines.embedded import integrity
from catalog.engines.interface import IndexDamaged
from catalog.query import Everything, term
from indexer import loading
from tests.catalog.engines.corpus import fields_of, found_ids, write
from tests.indexer.catalogues import Catalogue, book
from tests.indexer.test_commands import run


def overwrite(path):
    before = path.stat()
    with path.open("r+b") as file:
        file.seek(before.st_size // 2)
        file.write(b"\xa5" * 4)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def put(path, content):
    """As a new file: for a moment after it opens an index, Tantivy reads it in a thread of its own."""
    path.unlink(missing_ok=True)
    path.write_bytes(content)


HARMS = {
    "missing": Path.unlink,
    "emptied": lambda path: put(path, b""),
    "truncated": lambda path: put(path, path.read_bytes()[:-9]),
    "zeroed": lambda path: put(path, bytes(path.stat().st_size)),
    "overwritten": overwrite,
}


def file_of(settings, pattern):
    return max(Path(settings.data, "index").rglob(pattern), key=lambda path: path.stat().st_size)


def test_damage_to_any_file_is_noticed_by_an_engine_that_is_open_and_by_a_new_one(embedded_settings):
    engine = open_engine(embedded_settings)
    write(engine, map(fields_of, range(20)))
    write(engine, [fields_of(1)])
    segment_files = [f"*.{part}" for part in ("idx", "pos", "term", "store", "fast", "fieldnorm", "del")]
    for pattern in (*segment_files, "meta.json", "live"):
        path = file_of(embedded_settings, pattern)
        whole = path.read_bytes()
        for name, harm in HARMS.items():
            if (pattern, name) == ("live", "missing"):
                continue  # only the store can tell that from no index
            engine.check()
            harm(path)
            for each in (engine, open_engine(embedded_settings)):
                with pytest.raises(IndexDamaged, match="tadoru rebuild"):
                    each.check()
                with pytest.raises(IndexDamaged):
                    found_ids(each, Everything())
                assert each.identity() is None
            put(path, whole)
    assert len(found_ids(engine, Everything())) == 20


def test_a_list_of_segments_that_is_well_formed_but_wrong_is_noticed(embedded_settings):
    write(open_engine(embedded_settings), [fields_of(1)])
    meta = file_of(embedded_settings, "meta.json")
    meta.write_text(json.dumps(json.loads(meta.read_text()) | {"segments": []}))
    with pytest.raises(IndexDamaged, match=r"meta\.json"):
        open_engine(embedded_settings).check()


def test_only_a_thorough_check_reads_unchanged_files_and_others_learn_of_it(embedded_settings, monkeypatch):
    read = []
    monkeypatch.setattr(integrity, "_matches_its_checksum", read.append)  # and finds each one damaged
    portal = open_engine(embedded_settings)
    for number in range(2):
        write(open_engine(embedded_settings), [fields_of(number)])
        portal.check()
    assert read == []
    with pytest.raises(IndexDamaged):
        open_engine(embedded_settings).check(thorough=True)
    for _ in range(3):
        with pytest.raises(IndexDamaged):
            portal.check()
    assert len(read) == 2


def assert_reported_and_mended(settings, harm, mend):
    catalogue, running = Catalogue(settings), create_app(settings).test_client()
    assert running.get("/health").status_code == 200
    catalogue.load(book("t:1", "こころ"), book("t:2", "門"))
    assert running.get("/health").status_code == 200
    harm()
    portals = (running, create_app(settings).test_client())
    assert [each.get("/health").status_code for each in portals] == [503, 503]
    status = run(catalogue, "status")
    assert (status.exit_code, "tadoru rebuild" in status.stdout) == (1, True)
    mend(settings)
    assert [each.get("/health").status_code for each in portals] == [200, 200]
    assert run(catalogue, "status").exit_code == 0
    assert catalogue.ids(term("type", "manifestation")) == {"t:1", "t:2"}


def load_nothing(settings):
    loading.load(settings, [])


@pytest.mark.parametrize(
    ("pattern", "harm", "mend"),
    [
        ("*.store", overwrite, load_nothing),
        ("live", Path.unlink, loading.rebuild),
        ("live", lambda path: shutil.rmtree(path.parent.parent), load_nothing),
    ],
    ids=["file", "pointer", "folder"],
)
def test_a_damaged_embedded_index_is_reported_and_mended(embedded_settings, pattern, harm, mend):
    assert_reported_and_mended(embedded_settings, lambda: harm(file_of(embedded_settings, pattern)), mend)


@pytest.mark.parametrize(
    ("harm", "mend"),
    [
        (lambda client, index: client.indices.delete(index=index), loading.rebuild),
        (lambda client, index: client.indices.close(index=index), load_nothing),
        (lambda client, index: client.delete(index=index, id="t:1", refresh=True), load_nothing),
    ],
    ids=["deleted", "closed", "document"],
)
def test_a_damaged_elasticsearch_index_is_reported_and_mended(elasticsearch_settings, harm, mend):
    settings = elasticsearch_settings
    with Elasticsearch(settings.elasticsearch_url) as client, closing(open_engine(settings)) as engine:
        assert_reported_and_mended(settings, lambda: harm(client, engine.identity()), mend)
