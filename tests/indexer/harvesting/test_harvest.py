import os
import subprocess
import sys

import pytest

from catalog.query import term
from catalog.settings import ROOT, HarvestSource
from indexer import backups
from indexer.harvesting import HarvestError, client, harvest
from tests.indexer.catalogues import book
from tests.indexer.test_commands import run
from tests.services.oai_server import oai_server

ALL = ["本1", "本2", "本3", "本4", "本5"]
DROPPED = (0, {}, "")


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with oai_server() as repository:
        repository.pauses = []
        monkeypatch.setattr(client, "sleep", repository.pauses.append)
        yield repository


def titles(catalogue):
    return sorted(document.label for document in catalogue.find(term("type", "manifestation")))


def gather(catalogue, server, **source):
    return harvest(catalogue.settings, HarvestSource(server.url, **source))


@pytest.mark.parametrize("prefix", ["oai_dc", ""])
def test_later_runs_bring_only_changes_deletions_and_returns(catalogue, server, prefix):
    assert gather(catalogue, server, prefix=prefix).outcomes == {"new": 5}
    assert server.lists[0] == {"verb": "ListRecords", "metadataPrefix": prefix or "marc21"}
    assert gather(catalogue, server, prefix=prefix).outcomes == {}
    server.records |= {1: ("2020-03-01T00:00:00Z", None), 2: ("2020-03-01T00:00:00Z", "改題")}
    server.now = "2020-04-01T00:00:00Z"
    assert gather(catalogue, server, prefix=prefix).outcomes == {"deleted": 1, "changed": 1}
    assert titles(catalogue) == ["改題", *ALL[2:]]
    server.records[1] = ("2020-05-01T00:00:00Z", "本1")
    assert gather(catalogue, server, prefix=prefix).outcomes == {"new": 1}


def test_it_backs_off_and_outlives_an_expired_token(catalogue, server):
    faults = [(429, {}, ""), (503, {"Retry-After": "7"}, ""), DROPPED, (200, {}, "<OAI-PMH><ListRecords>")]
    server.faults = dict(enumerate([*faults, server.error("badResumptionToken")], 2))
    assert gather(catalogue, server).outcomes == {"new": 5}
    assert server.pauses == [1, 7, 5, 15]


def test_it_goes_on_after_kill_9(catalogue, server):
    server.faults[3] = lambda: child.kill() or DROPPED
    environment = os.environ | {"TADORU_DATA": catalogue.settings.data}
    child = subprocess.Popen([sys.executable, "-m", "app", "harvest", server.url], cwd=ROOT, env=environment)
    assert child.wait(60) == -9
    assert "5 new" in run(catalogue, "harvest", server.url).stdout
    assert (server.lists[3:], titles(catalogue)) == ([server.lists[2]], ALL)


def test_a_failure_keeps_what_came_and_other_loads_run_meanwhile(catalogue, server):
    server.faults[2] = lambda: catalogue.load(book("t:1", "別")) and (503, {"Retry-After": "86400"}, "")
    with pytest.raises(HarvestError, match="86,400 s"):
        gather(catalogue, server)
    assert titles(catalogue) == ["別", "本1", "本2"]
    assert gather(catalogue, server).outcomes == {"new": 3}


@pytest.mark.parametrize("base_url", ["https://ndlsearch.ndl.go.jp/api/oaipmh", ""])
def test_a_year_a_request(catalogue, server, base_url):
    server.yearly, server.base_url = True, base_url  # only what Identify says; it is never asked
    server.records[1] = ("2017-07-01T00:00:00Z", "本1")
    assert gather(catalogue, server).outcomes == {"new": 5}
    gather(catalogue, server, first="2020-01-20T00:00:00+00:00", until="2020-01-21")
    assert server.lists[-1]["from"] == f"2020-01-20T{'09' if base_url else '00'}:00:00Z"


def test_days_a_set_and_a_broken_record(catalogue, server):
    server.granularity, server.records[3] = "YYYY-MM-DD", ("2020-01-01", "a < b")
    report = gather(catalogue, server, set="本", first="2019-12-31T10:00:00", until="2020-01-01")
    assert (report.outcomes, report.set_aside) == ({"new": 4}, 1)
    assert [server.lists[0][key] for key in ("set", "from", "until")] == ["本", "2019-12-31", "2020-01-01"]


def test_a_restore_takes_the_position_back(catalogue, server, tmp_path):
    catalogue.load(book("t:1", "別"))
    backups.back_up(catalogue.settings, tmp_path / "saved")
    gather(catalogue, server)
    backups.restore(catalogue.settings, tmp_path / "saved")
    assert gather(catalogue, server).outcomes == {"new": 5}


def test_limits(catalogue, server, monkeypatch, tmp_path):
    page = server.answer({"verb": "ListRecords", "metadataPrefix": "marc21"})
    server.faults = {3: page, 4: (200, {}, "<html>"), 5: (302, {"Location": tmp_path.as_uri()}, "")}
    for cause in ("without end", "did not answer in OAI-PMH", "not http"):
        with pytest.raises(HarvestError, match=cause):
            gather(catalogue, server)
    monkeypatch.setattr(client, "MAX_PAGE_BYTES", 100)
    with pytest.raises(HarvestError, match="MAX_PAGE_BYTES"):
        gather(catalogue, server)
    assert run(catalogue, "harvest", tmp_path.as_uri()).exit_code == 2


def test_each_source_harvests_and_deletes_its_own_records(catalogue, server):
    assert run(catalogue, "harvest", server.url, "--source", "a").exit_code == 0
    assert gather(catalogue, server, source="b").outcomes == {"new": 5}
    server.records[1] = ("2020-03-01T00:00:00Z", None)
    assert gather(catalogue, server, source="a").outcomes == {"deleted": 1}
    assert (catalogue.get("a:b1"), catalogue.get("b:b1").label) == (None, "本1")


def test_a_harvest_with_no_source_does_not_overwrite_another_book(catalogue, server):
    catalogue.load(book("marc:b1", "三四郎"))
    result = run(catalogue, "harvest", server.url)
    assert (result.exit_code, "--source" in result.stderr) == (1, True)
    assert catalogue.get("marc:b1").label == "三四郎"
