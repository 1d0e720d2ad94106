"""A store that is damaged or emptied must cost neither the backup nor the index."""

import os
import sqlite3
from contextlib import closing

import pytest

from catalog.query import term
from indexer.store.database import store_path, writing
from tests.indexer.catalogues import book
from tests.indexer.test_commands import run


def change(path, statement):
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(statement)


def garble_pages(path):
    with path.open("r+b") as file:
        file.seek(2 * 16384)
        file.write(b"garbage!" * 4096)


def make_anew(path):
    path.unlink()
    with writing(str(path.parent)):
        pass


HARMS = {
    "pages": garble_pages,
    "schema": lambda path: path.write_bytes(
        path.read_bytes().replace(b'TABLE "record"', b'\xd7ABLE "record"')
    ),
    "truncated": lambda path: os.truncate(path, path.stat().st_size // 2),
    "bodies": lambda path: change(path, "UPDATE record SET body = zeroblob(99) WHERE id = 't:2'"),
    "no bytes": lambda path: os.truncate(path, 0),
    "made anew": make_anew,
}


@pytest.fixture
def saved(catalogue, tmp_path):
    catalogue.load(book("t:1", "こころ"), book("t:2", "門"), book("t:3", "草枕"))
    assert run(catalogue, "backup", tmp_path / "saved").exit_code == 0
    return tmp_path / "saved"


@pytest.mark.parametrize("harm", HARMS)
def test_the_backup_and_the_index_are_kept_and_restoring_mends_the_store(catalogue, saved, harm):
    store, good = store_path(catalogue.settings.data), saved.read_bytes()
    HARMS[harm](store)
    for command in (("backup", saved), ("backup", saved.with_name("new")), ("status",)):
        result = run(catalogue, *command)
        assert (result.exit_code, "tadoru restore" in result.stderr) == (2, True)
    assert (saved.read_bytes(), os.listdir(saved.parent)) == (good, ["saved"])

    bad = saved.with_name("bad")
    bad.write_bytes(store.read_bytes())
    assert [run(catalogue, *command).exit_code for command in (("restore", bad), ("rebuild",))] == [2, 2]
    assert catalogue.ids(term("type", "manifestation")) == {"t:1", "t:2", "t:3"}
    assert [run(catalogue, *command).exit_code for command in (("restore", saved), ("status",))] == [0, 0]


def test_no_command_turns_a_file_of_no_bytes_into_a_store(catalogue, saved):
    store = store_path(catalogue.settings.data)
    os.truncate(store, 0)
    for command in (
        ("export",),
        ("check",),
        ("delete", "t:1"),
        ("load", catalogue.file(book("t:4", "道草"))),
    ):
        result = run(catalogue, *command)
        assert (result.exit_code, "emptied" in result.stderr, store.stat().st_size) == (2, True, 0)


def test_a_store_begun_anew_does_not_replace_a_much_fuller_backup(catalogue, saved):
    change(saved, "UPDATE load SET started = '2020-04-01T00:00:00+00:00'")
    store_path(catalogue.settings.data).unlink()
    catalogue.load(book("t:4", "道草"))
    assert [run(catalogue, "backup", file).exit_code for file in (saved, saved.with_name("new"))] == [2, 0]


def test_deleting_records_is_no_damage(catalogue, saved):
    catalogue.delete("t:1", "t:2")
    assert run(catalogue, "backup", saved).exit_code == 0
    catalogue.delete("t:3")
    commands = (("rebuild",), ("status",), ("backup", saved.with_name("new")), ("backup", saved))
    assert [run(catalogue, *command).exit_code for command in commands] == [0, 0, 0, 2]
