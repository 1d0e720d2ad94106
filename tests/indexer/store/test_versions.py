"""Which of two versions of a record is kept."""

import sqlite3
from itertools import permutations

import pytest

from catalog.model import Deletion
from indexer import loading
from indexer.store import database
from indexer.store.database import StoreError, reading, store_path, writing
from tests.indexer.catalogues import book

OLD, NEW = book("t:1", "旧", modified="20200101"), book("t:1", "新", modified="20210101120000")


def label(catalogue):
    found = catalogue.get("t:1")
    return found and found.label


@pytest.mark.parametrize("order", [(OLD, NEW), (NEW, OLD)])
def test_the_later_version_wins_in_either_order(catalogue, order):
    reports = [catalogue.load(record) for record in order]
    assert label(catalogue) == "新"
    assert reports[1].outcomes == {"changed" if order[1] is NEW else "superseded": 1}


def test_without_dates_the_later_load_wins_and_the_later_record_of_a_file(catalogue):
    catalogue.load(book("t:1", "長い方の題"))
    report = catalogue.load(book("t:1", "乙"), book("t:1", "丙"))
    assert (label(catalogue), report.types, report.outcomes) == ("丙", {"manifestation": 1}, {"changed": 1})


def test_the_order_of_files_in_one_load_makes_no_difference(catalogue):
    files = [catalogue.file(book("t:1", title)) for title in ("甲", "詳しい題", "乙")]
    for number, order in enumerate(permutations(files)):
        report = loading.load(catalogue.settings, order)
        assert label(catalogue) == "詳しい題"
        assert report.outcomes == {"unchanged" if number else "new": 1}


@pytest.mark.parametrize("stamp", ["", "20200101", "20200601"])
def test_a_deletion_is_kept_for_when_its_record_arrives(catalogue, stamp):
    assert catalogue.load(Deletion("t:1", "deletion", stamp)).outcomes == {"not_held": 1}
    catalogue.load(OLD)
    assert label(catalogue) is None
    catalogue.load(NEW)
    assert label(catalogue) == "新"


def test_an_old_deletion_does_not_remove_a_newer_record(catalogue):
    catalogue.load(NEW)
    catalogue.load(Deletion("t:1", "deletion", "20200601"))
    assert label(catalogue) == "新"


def test_a_record_deleted_by_hand_can_be_loaded_again(catalogue):
    catalogue.load(NEW)
    assert catalogue.delete("t:1", "t:2") == ["t:1"]
    catalogue.load(NEW)
    assert label(catalogue) == "新"


def test_a_store_is_migrated_with_its_records(catalogue, monkeypatch):
    catalogue.load(NEW)
    monkeypatch.setattr(database, "MIGRATIONS", (*database.MIGRATIONS, ("CREATE TABLE later (x)",)))
    with reading(catalogue.settings.data) as store:
        assert store.execute("SELECT (SELECT count(*) FROM later), id FROM record").fetchall() == [(0, "t:1")]


def test_a_store_from_a_later_release_is_refused(catalogue):
    with writing(catalogue.settings.data) as store:
        store.execute("PRAGMA user_version = 999")
    with pytest.raises(StoreError, match="format version 999"):
        catalogue.load(NEW)


def test_another_programs_file_is_left_alone(catalogue):
    path = store_path(catalogue.settings.data)
    sqlite3.connect(path).execute("CREATE TABLE theirs (x)").connection.close()
    with pytest.raises(StoreError, match="not a Tadoru store"):
        catalogue.load(NEW)
    path.write_text("not a database at all, and long enough to have a header" * 9)
    with pytest.raises(StoreError, match=r"catalogue\.sqlite: file is not a database"):
        catalogue.load(NEW)
