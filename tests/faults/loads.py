"""Loads in small steps that meet a fault: `python -m tests.faults.loads FAULT STAGE FILE`."""

import multiprocessing
import os
import signal
import subprocess
import sys
from pathlib import Path

from catalog.engines.elastic import writer
from catalog.query import Terms
from catalog.settings import ROOT
from indexer import indexing, loading
from indexer.readers import files
from indexer.status import current_status
from tests.indexer.catalogues import book, by


def books(numbers, title="本"):
    return [book(f"t:{n}", f"{title} {n}", by(f"{title}の著者{n % 7}")) for n in numbers]


def assert_holds(catalogue, records):
    """Exactly these books and their authors, once each."""
    labels = [
        each.label for each in catalogue.find(Terms("type", ("manifestation", "person"))) if not each.see
    ]
    wanted = [each.label for each in records] + list({each.links[0].target.label for each in records})
    assert sorted(labels) == sorted(wanted), sorted(set(labels) ^ set(wanted))[:10]
    assert current_status(catalogue.settings).difference == ""


def start(catalogue, path, fault="none", stage=""):
    """Its workers share its output, so `communicate` returns only when all of them have ended too."""
    names = ("data", "index", "elasticsearch_url")
    settings = {f"TADORU_{name.upper()}": getattr(catalogue.settings, name) for name in names}
    return subprocess.Popen(
        [sys.executable, "-m", "tests.faults.loads", fault, stage, path],
        cwd=ROOT,
        env=os.environ | settings,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )


def _load(fault, at_stage, path):
    from app import main
    from indexer.commands.terminal import Terminal

    files.BATCH_PIECES = indexing.OWNERS_A_BATCH = 10
    loading.SECONDS_BETWEEN_COMMITS = 0
    writer.BULK_BYTES = 10_000
    os.sched_getaffinity = lambda process: {0, 1}
    steps = []

    def progress(terminal, stage, share):
        steps.append(stage)
        if stage == at_stage and steps.count(stage) == 6:
            workers = multiprocessing.active_children()
            assert workers
            os.kill(workers[0].pid if fault == "worker" else os.getpid(), signal.SIGKILL)

    Terminal.progress = progress
    main(["load", str(Path(path))])


if __name__ == "__main__":
    _load(*sys.argv[1:])
