import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import msgspec
import pytest
from click.testing import CliRunner

from app import main
from catalog.query import term
from catalog.settings import CONFIG, ROOT
from indexer import loading, workers
from indexer.sample import SAMPLE
from tests.indexer.catalogues import Catalogue, book, by


def run(catalogue, *arguments):
    settings = catalogue.settings
    environment = {
        "TADORU_DATA": settings.data,
        "TADORU_ELASTICSEARCH_URL": settings.elasticsearch_url,
        "TADORU_INDEX": settings.index,
    }
    return CliRunner().invoke(main, list(map(str, arguments)), env=environment, catch_exceptions=False)


def test_real_records_load_and_load_again_unchanged(either_catalogue, shared_data):
    path = shared_data / "japan-marc" / "jpmarc-bib-2019.mrc"
    first = run(either_catalogue, "load", path)
    assert (first.exit_code, "233 manifestations" in first.stdout, "233 new" in first.stdout) == (
        0,
        True,
        True,
    )
    assert len(either_catalogue.ids(term("type", "manifestation"))) == 233
    assert "233 unchanged" in run(either_catalogue, "load", path).stdout
    assert run(either_catalogue, "status").exit_code == 0


def test_an_export_loads_as_the_same_catalogue_and_so_does_a_rebuild(either_catalogue, tmp_path):
    assert run(either_catalogue, "load", SAMPLE).exit_code == 0
    before = either_catalogue.documents()
    run(either_catalogue, "export", tmp_path / "all.jsonl")
    copy = Catalogue(
        msgspec.structs.replace(either_catalogue.settings, data=str(tmp_path), elasticsearch_url="")
    )
    assert run(copy, "load", tmp_path / "all.jsonl").exit_code == 0
    assert run(copy, "export").stdout_bytes == (tmp_path / "all.jsonl").read_bytes()
    assert run(either_catalogue, "rebuild").exit_code == 0
    assert before == copy.documents() == either_catalogue.documents()


def test_a_broken_record_is_named_and_kept_and_the_rest_load(catalogue):
    path = catalogue.file(book("t:1", "甲"))
    path.write_text(path.read_text() + '{"id": "t:2", "type": "book"}\n{"id": "t:3", "type": "work"}\n')
    result = run(catalogue, "load", path)
    assert result.exit_code == 1
    assert f"Set aside: {path}: line 2: t:2: " in result.stderr
    assert {"t:1", "t:3"} <= catalogue.documents().keys()
    assert run(catalogue, "export", "--set-aside", 1).stdout == '{"id": "t:2", "type": "book"}\n'
    mistyped = run(catalogue, "export", "--set-aside", 99)
    assert (mistyped.exit_code, mistyped.stderr) == (2, "Error: Load 99 is not kept. Loads 1 to 1 are.\n")


def test_a_load_that_can_do_nothing_exits_2(catalogue, tmp_path):
    result = run(catalogue, "load", tmp_path / "missing.mrc")
    assert (result.exit_code, "missing.mrc" in result.stderr) == (2, True)


@pytest.mark.parametrize("command", [["export"], ["status"], ["rebuild"], ["delete", "t:1"]])
def test_commands_say_when_there_is_no_catalogue(catalogue, command):
    result = run(catalogue, *command)
    assert (result.exit_code, "There is no catalogue" in result.stderr) == (2, True)


def test_inspect_prints_records_and_stores_nothing(catalogue, shared_data):
    result = run(catalogue, "inspect", shared_data / "japan-marc" / "jpmarc-bib-2019.mrc")
    assert len([json.loads(line) for line in result.stdout.splitlines()]) == 233
    assert list(Path(catalogue.settings.data).iterdir()) == []


def test_delete_names_what_it_did_not_find(either_catalogue):
    either_catalogue.load(book("t:1", "甲"), book("t:2", "乙"))
    result = run(either_catalogue, "delete", "t:1", "t:9")
    assert (result.exit_code, "t:9: no record" in result.stderr) == (1, True)
    assert list(either_catalogue.documents()) == ["t:2"]


def test_a_lost_index_is_noticed_and_the_next_load_makes_it_again(catalogue):
    catalogue.load(book("t:1", "甲"))
    for folder in filter(Path.is_dir, Path(catalogue.settings.data).iterdir()):
        shutil.rmtree(folder)
    assert run(catalogue, "status").exit_code == 1
    catalogue.load(book("t:2", "乙"))
    assert sorted(catalogue.documents()) == ["t:1", "t:2"]


def test_worker_processes_give_what_one_process_gives(catalogue, tmp_path, monkeypatch):
    path = catalogue.file(*(book(f"t:{n}", f"題{n % 400}", by(f"著者{n % 200}")) for n in range(600)))
    loading.load(catalogue.settings, [path])
    monkeypatch.setattr(workers, "BATCHES_WORTH_A_POOL", 2)
    parallel = Catalogue(msgspec.structs.replace(catalogue.settings, data=str(tmp_path)))
    loading.load(parallel.settings, [path])
    assert parallel.documents() == catalogue.documents()


def test_a_changed_word_list_is_noticed(catalogue, tmp_path):
    catalogue.load(book("t:1", "甲"))
    (tmp_path / "linking.toml").write_text((CONFIG / "linking.toml").read_text() + "# no change of meaning")
    command = [sys.executable, "-m", "app", "status"]
    own = {"DATA": catalogue.settings.data, "INDEX": catalogue.settings.index, "CONFIG_FOLDER": str(tmp_path)}
    settings = os.environ | {f"TADORU_{name}": value for name, value in own.items()}
    assert subprocess.run(command, cwd=ROOT, env=settings, capture_output=True).returncode == 0
    (tmp_path / "kanji_variants.toml").write_text(
        (CONFIG / "kanji_variants.toml").read_text().replace("鷗", "鶂")
    )
    assert subprocess.run(command, cwd=ROOT, env=settings, capture_output=True).returncode == 1
