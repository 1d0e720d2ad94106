"""A store of each released format version, written as SQL, opens whole."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from catalog.model import CopyStatus
from catalog.settings import HarvestSource
from indexer.harvesting import client, harvest
from indexer.store.database import MIGRATIONS, store_path
from tests.indexer.catalogues import book
from tests.indexer.test_commands import run
from tests.services.oai_server import oai_server


def write_store(path, version):
    """Gives the bodies of its records."""
    with closing(sqlite3.connect(path)) as store:
        store.executescript(Path(__file__).with_name(f"version_{version}.sql").read_text("utf-8"))
        return [json.loads(body) for (body,) in store.execute("SELECT body FROM record ORDER BY id")]


@pytest.mark.parametrize("restored", [False, True])
@pytest.mark.parametrize("version", range(1, len(MIGRATIONS) + 1))
def test_every_format_version_opens_whole(catalogue, tmp_path, version, restored):
    path = tmp_path / "backup" if restored else store_path(catalogue.settings.data)
    records = write_store(path, version)
    assert run(catalogue, *(["restore", path] if restored else ["rebuild"])).exit_code == 0
    assert catalogue.get("t:1").label.startswith("こころ")
    assert catalogue.targets("t:1", "44.1") == [catalogue.get("t:p").id] == [catalogue.get("t:q").id]
    exported = map(json.loads, run(catalogue, "export").stdout.splitlines())
    for item in (item for record in records for item in record.get("items", ())):
        if item["id"] == "west:1:copy:W1":  # as a status file left it
            item["holding"]["availability"] = "貸出中"
    assert [each for each in exported if each["type"] not in ("deletion", "redirect")] == records
    assert run(catalogue, "export", "--set-aside", 1).stdout == "{broken\n"
    assert catalogue.load(book("t:2", "門", modified="20200101")).outcomes == {"superseded": 1}


def test_the_records_of_version_2_are_the_default_source_and_their_copies_take_statuses(catalogue):
    (copy, *_) = next(
        each for each in write_store(store_path(catalogue.settings.data), 2) if "items" in each
    )["items"]
    assert run(catalogue, "sources").stdout.splitlines()[1].split()[:4] == ["default", "6", "1", "2026-01-01"]
    catalogue.load(CopyStatus("status", copy["holding"]["barcode"], "修理中"))
    assert catalogue.get(copy["id"]).entity.holding.availability == "修理中"


def test_a_dry_run_does_not_migrate(catalogue):
    path = store_path(catalogue.settings.data)
    write_store(path, 2)
    before = path.read_bytes()
    assert "1 changed" in run(catalogue, "load", "--dry-run", catalogue.file(book("t:3", "門"))).stdout
    assert path.read_bytes() == before


def test_the_sources_statuses_and_redirects_of_version_3_go_on(catalogue):
    write_store(store_path(catalogue.settings.data), 3)
    run(catalogue, "rebuild")
    joined = catalogue.get("north:1")
    assert (joined.id, joined.aliases, catalogue.get("west:2")) == ("east:1", ["north:1", "west:1"], None)
    assert sorted(item.holding.availability for item in joined.items) == ["在架", "貸出中"]


def test_the_corrections_deletions_and_harvests_of_version_2_go_on(catalogue, monkeypatch):
    write_store(store_path(catalogue.settings.data), 2)
    assert catalogue.load(book("t:4", "道草")).outcomes == {"superseded": 1}
    assert catalogue.targets("t:1", "43.3") == ["t:3"]
    run(catalogue, "correct", "never-merge", "t:p", "t:q")
    assert len(run(catalogue, "correct", "list").stdout.splitlines()) == 3  # it replaced the merge

    class Moved(client.Client):
        """The tests' own server, under the address that the store remembers."""

        def __init__(self, url):
            super().__init__(url)
            self.identity = self.identity.replace(url, "https://repository.example/oai")

    monkeypatch.setattr("indexer.harvesting.run.Client", Moved)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with oai_server() as repository:
        repository.records[3] = ("2020-03-05T00:00:00Z", None)
        report = harvest(catalogue.settings, HarvestSource(repository.url, prefix="oai_dc"))
    assert (report.outcomes, catalogue.get("t:3")) == ({"deleted": 1}, None)
