"""Results that cannot be written, and commands that are stopped while they write."""

import os
import resource
import signal
import subprocess
import sys

import pytest

from catalog.settings import ROOT
from indexer.working_folders import working_folder
from tests.indexer.catalogues import book
from tests.indexer.test_commands import run

WAITING = """
import pathlib, sys
from indexer.working_folders import DRAFT, working_folder
with working_folder(pathlib.Path(sys.argv[1])) as folder:
    (folder / DRAFT).write_text("half")
    print(folder.name, flush=True)
    sys.stdin.read()
"""


@pytest.fixture
def loaded(catalogue):
    catalogue.load(book("t:1", "こころ", summary="長" * 40_000))
    return catalogue


@pytest.mark.parametrize("command", ["export", "backup"])
def test_a_file_is_replaced_only_by_a_whole_one(loaded, tmp_path, command):
    file, limits = tmp_path / "out", resource.getrlimit(resource.RLIMIT_FSIZE)
    file.write_text("earlier")
    file.chmod(0o600)
    resource.setrlimit(resource.RLIMIT_FSIZE, (65_536, limits[1]))
    try:
        result = run(loaded, command, file)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (result.exit_code, result.stderr.startswith(f"Error: {file}")) == (2, True)
    assert (file.read_text(), os.listdir(tmp_path)) == ("earlier", ["out"])

    for unwritable in (
        tmp_path / "no" / "out",
        file / "out",
        tmp_path,
        f"{loaded.settings.data}/catalogue.sqlite",
    ):
        result = run(loaded, command, unwritable)
        assert (result.exit_code, result.stderr.startswith(f"Error: {unwritable}")) == (2, True)
    assert run(loaded, command, file).exit_code == 0
    assert ("こころ".encode() in file.read_bytes(), file.stat().st_mode & 0o777) == (True, 0o600)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="There is no /dev/full.")
@pytest.mark.parametrize("command", ["export", "inspect", "check"])
def test_standard_output_on_a_full_disk_is_named(loaded, command):
    arguments = {"export": [], "inspect": [loaded.file(book("t:2", "門"))], "check": ["--csv"]}[command]
    with open("/dev/full", "wb") as full:
        ended = subprocess.run(
            [sys.executable, "-m", "app", command, *arguments],
            cwd=ROOT,
            env=os.environ | {"TADORU_DATA": loaded.settings.data, "TADORU_INDEX": loaded.settings.index},
            stdout=full,
            stderr=subprocess.PIPE,
            text=True,
        )
    message = "Standard output cannot be written: the disk is full. Make room and run the command again."
    assert (ended.returncode, ended.stderr) == (2, f"Error: {message}\n")


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT, signal.SIGHUP, signal.SIGKILL])
def test_a_working_folder_stays_while_its_command_lives_and_no_longer(tmp_path, stop):
    if signal.getsignal(stop) == signal.SIG_IGN:
        pytest.skip("The tests were started with this signal ignored.")
    own = tmp_path / ".tadoru-settings"
    own.mkdir()
    (own / "tadoru.toml").touch()
    command = [sys.executable, "-c", WAITING, tmp_path]
    with subprocess.Popen(
        command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as child:
        folder = tmp_path / child.stdout.readline().strip()
        with working_folder(tmp_path):
            assert (folder / "draft").read_text() == "half"
        child.send_signal(stop)
        assert child.wait() == -stop
    assert folder.exists() == (stop == signal.SIGKILL)
    with working_folder(tmp_path):
        pass
    assert list(tmp_path.iterdir()) == [own]
