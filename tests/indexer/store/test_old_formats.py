import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from indexer.store.database import store_path
from tests.indexer.catalogues import book
from tests.indexer.test_commands import run


@pytest.mark.parametrize("restored", [False, True])
def test_a_store_of_format_version_1_opens_whole(catalogue, tmp_path, restored):
    path = tmp_path / "backup" if restored else store_path(catalogue.settings.data)
    with closing(sqlite3.connect(path)) as store:
        store.executescript(Path(__file__).with_name("version_1.sql").read_text("utf-8"))
    assert run(catalogue, *(["restore", path] if restored else ["rebuild"])).exit_code == 0
    assert catalogue.get("t:1").label == "こころ"
    assert catalogue.targets("t:1", "44.1") == [catalogue.get("t:p").id] == [catalogue.get("t:q").id]
    assert len(run(catalogue, "export").stdout.splitlines()) == 5
    assert run(catalogue, "export", "--set-aside", 1).stdout == "{broken\n"
    assert catalogue.load(book("t:2", "門", modified="20200101")).outcomes == {"superseded": 1}
