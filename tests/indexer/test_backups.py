import shutil
from contextlib import closing

import pytest
from msgspec.structs import replace

from catalog.engines import open_engine
from catalog.query import term
from indexer import backups, loading
from indexer.store.database import store_path
from tests.indexer.catalogues import Catalogue, book, by, person
from tests.indexer.test_commands import run


def test_a_backup_taken_during_a_load_restores_store_and_index(either_catalogue, tmp_path):
    catalogue, saved = either_catalogue, tmp_path / "saved"
    catalogue.load(book("t:1", "こころ", by("夏目, 漱石")))
    before = catalogue.documents()

    def meanwhile(stage, share):
        if stage == "reading":
            assert backups.back_up(catalogue.settings, saved) == 1

    loading.load(catalogue.settings, [catalogue.file(book("t:2", "門"))], meanwhile)
    assert run(catalogue, "restore", saved).stdout == "Restored 1 record.\n"
    assert (catalogue.documents(), run(catalogue, "status").exit_code) == (before, 0)


def test_only_a_whole_backup_is_restored_and_even_over_a_damaged_store(catalogue, tmp_path):
    catalogue.load(book("t:1", "こころ"))
    saved, bad, store = tmp_path / "saved", tmp_path / "bad", store_path(catalogue.settings.data)
    assert [run(catalogue, "backup", file).exit_code for file in (saved, store, tmp_path)] == [0, 2, 2]
    for content in (b"", b"not a store" * 100, saved.read_bytes()[:40_000]):
        bad.write_bytes(content)
        assert (run(catalogue, "restore", bad).exit_code, run(catalogue, "status").exit_code) == (2, 0)
    store.write_bytes(b"damaged" * 1000)
    assert (run(catalogue, "restore", saved).exit_code, run(catalogue, "status").exit_code) == (0, 0)


def test_moving_to_elasticsearch_and_back(elasticsearch_settings):
    server = Catalogue(elasticsearch_settings)
    embedded = Catalogue(replace(elasticsearch_settings, elasticsearch_url=""))
    for number, (old, new) in enumerate([(embedded, server), (server, embedded)]):
        old.load(book(f"t:{number}", "こころ"))
        assert [run(new, command).exit_code for command in ("status", "rebuild", "status")] == [1, 0, 0]
        assert new.documents() == old.documents()


@pytest.mark.parametrize("fault", ["behind", "ahead", "foreign", "missing"])
def test_status_notices_and_the_next_load_mends(either_catalogue, tmp_path, fault):
    catalogue, settings = either_catalogue, either_catalogue.settings
    catalogue.load(book("t:1", "こころ"), person("t:p", "夏目, 漱石"))
    store = store_path(settings.data)
    if fault == "behind":
        with pytest.raises(ZeroDivisionError):
            file = catalogue.file(book("t:1", "門"))
            loading.load(settings, [file], lambda stage, share: 1 / (stage != "indexing"))
    elif fault == "missing":
        with closing(open_engine(settings)) as engine, engine.writing() as writer:
            writer.replace(["t:p"], [])
    else:
        shutil.copy(store, tmp_path / "old")
        if fault == "foreign":
            store.unlink()
        catalogue.load(book("t:1", "門"))
        shutil.copy(tmp_path / "old", store)
    assert run(catalogue, "status").exit_code == 1
    loading.load(settings, [])
    assert (run(catalogue, "status").exit_code, catalogue.ids(term("type", "person"))) == (0, {"t:p"})
    assert catalogue.get("t:1").label == ("門" if fault == "behind" else "こころ")
