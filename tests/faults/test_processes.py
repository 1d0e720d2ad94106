"""Loads that are killed, lose a worker, or meet one another."""

import signal

import pytest

from indexer import loading
from tests.faults.loads import assert_holds, books, start
from tests.indexer.catalogues import Catalogue


@pytest.mark.parametrize("stage", ["reading", "indexing"])
def test_a_killed_load_leaves_no_worker_and_the_next_finishes_it(settings, stage):
    catalogue = Catalogue(settings)
    for records in (books(range(150)), books(range(160), "改訂")):  # a first load, then a later one
        path = catalogue.file(*records)
        process = start(catalogue, path, "kill", stage)
        output, _ = process.communicate(timeout=90)
        assert process.returncode == -signal.SIGKILL, output
        # Once the records are in the store, any load finishes the work.
        loading.load(settings, [path if stage == "reading" else catalogue.file(records[0])])
        assert_holds(catalogue, records)


def test_a_worker_that_dies_is_reported(embedded_settings):
    catalogue, records = Catalogue(embedded_settings), books(range(600))
    process = start(catalogue, catalogue.file(*records), "worker", "reading")
    output, _ = process.communicate(timeout=90)
    assert (process.returncode, "Error: A worker process ended" in output) == (2, True), output
    catalogue.load(*records)
    assert_holds(catalogue, records)


def test_two_loads_at_once_take_turns(settings):
    catalogue = Catalogue(settings)
    processes = [start(catalogue, catalogue.file(*books(part))) for part in (range(60), range(30, 90))]
    outputs = [process.communicate(timeout=90)[0] for process in processes]
    assert [process.returncode for process in processes] == [0, 0], outputs
    assert sorted("30 unchanged" in output for output in outputs) == [False, True]
    assert_holds(catalogue, books(range(90)))
