"""Each kind of job, run in this process."""

import errno
import io
import os
import sys
from datetime import datetime
from pathlib import Path

import pytest
from msgspec.structs import replace

from catalog.jobs import Correct, Delete, Harvest, JobsUnavailable, Outcome, Rebuild, Upload
from catalog.settings import HarvestSource
from indexer import loading
from indexer.jobs import ledger as ledger_module
from indexer.jobs.ledger import Ledger
from indexer.jobs.running import MOST_INTERRUPTIONS, run_queue
from indexer.jobs.scheduling import submit_due
from indexer.jobs.stored import StoredJobs
from indexer.jobs.uploads import safe_name
from tests.indexer.jobs.submitting import books, indexed, over, until
from tests.services.programs import free_port


@pytest.fixture
def jobs(embedded_settings):
    return StoredJobs(embedded_settings, wake=lambda: None)


@pytest.fixture
def run(embedded_settings, jobs):
    def ran(job):
        run_queue(embedded_settings)
        return jobs.job(job.id)

    return ran


def files_kept(settings):
    return [path.name for path in Path(settings.data, "jobs/uploads").rglob("*") if path.is_file()]


def test_looking_creates_nothing(embedded_settings, jobs):
    assert (jobs.jobs().total, jobs.job(1), jobs.job(10**30), jobs.corrections()) == (0, None, None, [])
    assert not os.listdir(embedded_settings.data)


def test_a_load_counts_and_keeps_what_it_set_aside(embedded_settings, jobs, run):
    broken = b'{"id": "test:x"}\n{"id": "test:y"}\n'
    job = run(jobs.submit_load([books(1, 3, "C:\\目録\\新着.jsonl", broken), books(4, 5, "新着.jsonl")]))
    assert (job.state, job.progress, job.task.files) == ("done", 1, ["新着.jsonl", "新着.jsonl"])
    assert job.outcome == Outcome({"manifestation": 5}, {"new": 5}, set_aside=2)
    page = jobs.problems(job.id, offset=1)
    assert (page.total, [(p.file, p.position, p.record) for p in page.rows]) == (
        2,
        [("新着.jsonl", "line 5", "test:y")],
    )
    assert b"".join(jobs.set_aside_records(job.id)) == broken
    assert (indexed(embedded_settings), files_kept(embedded_settings)) == (5, [])


def test_a_failed_job_says_why_and_holds_up_no_other(embedded_settings, jobs, run):
    jobs.submit(Rebuild())
    jobs.submit(Harvest("elsewhere"))
    unreadable = jobs.submit_load([Upload("empty.csv", io.BytesIO())])
    run(jobs.submit_load([books(1, 1)]))
    assert [(job.state, job.error[:18]) for job in jobs.jobs().rows] == [
        ("done", ""),
        ("failed", "Nothing could be r"),
        ("failed", "“elsewhere” is not"),
        ("failed", "There is no catalo"),
    ]
    assert [p.cause for p in jobs.problems(unreadable.id).rows] == ["the file is empty"]
    assert files_kept(embedded_settings) == []


def test_a_correction_is_made_listed_and_withdrawn(jobs, run):
    jobs.submit_load([books(1, 2)])
    made = run(jobs.submit(Correct("merge", "test:1", "test:2", note="同じ著作")))
    assert [(c.id, c.note) for c in jobs.corrections()] == [(made.outcome.correction, "同じ著作")]
    assert "test:9 is not the ID" in run(jobs.submit(Correct("merge", "test:1", "test:9"))).error
    run(jobs.submit(Delete([made.outcome.correction])))
    assert jobs.corrections() == []


@pytest.mark.parametrize(
    ("task", "outcome"),
    [
        (Delete(["test:1", "test:9"]), Outcome(outcomes={"deleted": 1}, missing=["test:9"])),
        (Correct("merge", "test:1", "test:2"), None),
    ],
)
def test_a_job_that_died_at_its_very_end_comes_to_the_same(jobs, run, monkeypatch, task, outcome):
    run(jobs.submit_load([books(1, 2)]))
    job = jobs.submit(task)
    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(Ledger, "finish", lambda *_: sys.exit())
        run(job)
    job = run(job)
    assert (job.state, job.attempts) == ("done", 2)
    assert job.outcome == (outcome or Outcome(correction=jobs.corrections()[0].id))


def test_a_job_that_keeps_killing_its_process_is_given_up(embedded_settings, jobs, run):
    job = jobs.submit_load([books(1, 1)])
    for _ in range(MOST_INTERRUPTIONS):
        Ledger(embedded_settings.data).claim()
    assert run(job).error.startswith("Given up")


def test_jobs_wait_in_order_while_the_engine_is_down(embedded_settings, jobs, run):
    first, second = jobs.submit_load([books(1, 2, extra=b"{}\n")]), jobs.submit(Delete(["test:1"]))
    run_queue(replace(embedded_settings, elasticsearch_url=f"http://127.0.0.1:{free_port()}"))
    assert (jobs.job(first.id).state, jobs.job(second.id).attempts) == ("queued", 0)
    assert "does not answer" in jobs.job(first.id).error
    until(lambda: run(second).is_over)
    assert (indexed(embedded_settings), jobs.job(first.id).error, jobs.problems(first.id).total) == (1, "", 1)


def test_a_full_disk_refuses_an_upload_whole_and_postpones_a_job(embedded_settings, jobs, run, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    job = jobs.submit_load([books(1, 2, "accepted.jsonl")])
    monkeypatch.setattr(os, "fsync", full)
    monkeypatch.setattr(loading, "catch_up", full)
    with pytest.raises(JobsUnavailable, match="No space"):
        jobs.submit_load([books(3, 4)])
    assert (run(job).state, jobs.jobs().total) == ("queued", 1)
    assert files_kept(embedded_settings) == ["accepted.jsonl"]


def test_only_the_latest_jobs_are_kept(jobs, run, monkeypatch):
    monkeypatch.setattr(ledger_module, "JOBS_KEPT", 2)
    for _ in range(3):
        run(jobs.submit(Rebuild()))
    assert [job.id for job in jobs.jobs().rows] == [3, 2]


@pytest.mark.parametrize(
    ("sent", "kept"),
    [
        ("../../a.mrc", "a.mrc"),
        ("..", "upload"),
        ("", "upload"),
        ("a\0\udc80.csv", "a__.csv"),
        ("あ" * 300 + ".csv", "あ" * 65 + ".csv"),
    ],
)
def test_file_names(sent, kept):
    assert safe_name(sent) == kept


def test_a_harvest_is_submitted_once_each_time_it_is_due(embedded_settings):
    source = HarvestSource("https://user:secret@example.org/oai", set="books", at="3:30")
    settings, ledger = replace(embedded_settings, harvests=(source,)), Ledger(embedded_settings.data)

    def due(day, hour, minute):
        return submit_due(settings, datetime(2026, 4, day, hour, minute))

    [job] = due(1, 12, 0)
    assert job.task == Harvest("https://example.org/oai books")
    ledger.finish(job.id)
    assert [len(due(*when)) for when in [(1, 12, 1), (2, 3, 29), (2, 3, 30), (2, 3, 31)]] == [0, 0, 1, 0]
    assert due(3, 4, 0) == []  # yesterday's has not begun


def test_without_redis_the_portal_runs_jobs_and_takes_up_those_left_unfinished(embedded_settings, jobs):
    left = jobs.submit_load([books(1, 2)])
    Ledger(embedded_settings.data).claim()
    restarted = StoredJobs(embedded_settings)
    assert over(restarted, left).attempts == 2
    assert over(restarted, restarted.submit_load([books(3, 3)])).state == "done"
    assert indexed(embedded_settings) == 3
