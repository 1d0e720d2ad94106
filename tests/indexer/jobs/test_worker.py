"""A real worker on a real Redis, and what goes wrong with either."""

import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
from msgspec.structs import replace

from app import create_app
from catalog.jobs import Harvest, Rebuild
from catalog.settings import ROOT
from indexer.jobs.broker import Broker
from indexer.jobs.pulse import is_beating
from indexer.jobs.stored import StoredJobs
from indexer.status import current_status
from indexer.store.database import writing
from tests.indexer.jobs.submitting import books, command, indexed, over, until
from tests.services.programs import free_port, serving


@pytest.fixture
def start():
    with ExitStack() as stack:
        yield lambda *arguments, **variables: stack.enter_context(command(*arguments, **variables))


@pytest.fixture
def settings(embedded_settings, redis_server):
    return replace(embedded_settings, redis_url=redis_server.url)


def test_a_load_killed_half_way_is_finished_by_the_next_worker(settings, start):
    jobs = StoredJobs(settings)
    job = jobs.submit_load([books(1, 3000, extra=b"{}\n")])
    worker = start(settings, "worker")
    until(lambda: jobs.job(job.id).stage in ("linking", "indexing"))
    worker.kill()
    worker.wait()
    assert jobs.job(job.id).state == "running"

    worker = start(settings, "worker")
    job = over(jobs, job)
    assert (job.state, job.attempts, job.outcome.types) == ("done", 2, {"manifestation": 3000})
    assert (job.outcome.set_aside, jobs.problems(job.id).total) == (1, 1)
    assert (indexed(settings), current_status(settings).difference) == (3000, "")
    assert is_beating(settings)
    worker.terminate()
    assert worker.wait(60) == 0
    assert not list(Path(settings.data, "jobs/uploads").iterdir())


def test_redis_stopped_and_started_empty_loses_no_job(settings, redis_server, start):
    jobs = StoredJobs(settings)
    start(settings, "worker")
    over(jobs, jobs.submit_load([books(1, 2)]))
    with writing(settings.data):  # keeps the next job running
        running = jobs.submit_load([books(3, 4)])
        until(lambda: jobs.job(running.id).stage == "waiting")
        redis_server.kill()
    over(jobs, running)
    accepted = jobs.submit_load([books(5, 6)])
    assert create_app(settings).test_client().get("/api/v1/search?q=見本").json["total"] == 4

    redis_server.start()
    over(jobs, accepted)
    assert [(job.state, job.attempts) for job in jobs.jobs().rows] == [("done", 1)] * 3
    assert indexed(settings) == 6


def test_a_message_delivered_again_does_not_run_a_long_job_twice(settings, redis_server, start):
    """Which is what Redis does to a task that outlasts its visibility timeout."""
    jobs, queue = StoredJobs(settings), f"{settings.index}-jobs"
    with writing(settings.data), redis_server.client() as redis:
        job = jobs.submit_load([books(1, 2)])
        start(settings, "worker")
        start(settings, "worker")
        until(lambda: jobs.job(job.id).stage == "waiting")
        for _ in range(5):
            Broker(settings).call()
        until(lambda: redis.llen(queue) == 0)  # the other worker has had them
        assert jobs.job(job.id).attempts == 1
    assert over(jobs, jobs.submit(Rebuild())).attempts == 1
    assert (jobs.job(job.id).attempts, jobs.job(job.id).outcome.outcomes) == (1, {"new": 2})


def test_the_scheduler_has_the_worker_harvest(settings, start, tmp_path):
    """The repository is a file on a local server, which answers every request alike."""
    (tmp_path / "oai").write_text(
        '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><responseDate>2026-04-01T00:00:00Z</responseDate>'
        "<Identify><granularity>YYYY-MM-DD</granularity></Identify><ListRecords><record><header>"
        "<identifier>oai:example.org:1</identifier><datestamp>2026-03-01</datestamp></header><metadata>"
        '<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nam a2200000 i 4500</leader>'
        '<controlfield tag="001">1</controlfield><datafield tag="245" ind1="0" ind2="0">'
        '<subfield code="a">Sample</subfield></datafield></record></metadata></record>'
        "</ListRecords></OAI-PMH>"
    )
    port, config, jobs = free_port(), tmp_path / "tadoru.toml", StoredJobs(settings)
    url = f"http://127.0.0.1:{port}/oai"
    config.write_text(f'[[harvests]]\nurl = "{url}"\nprefix = "marc21"\n')
    server = [sys.executable, "-m", "http.server", "--bind", "127.0.0.1", str(port)]
    with serving(server, url, tmp_path / "server.log", cwd=tmp_path):
        scheduler = start(settings, "scheduler", TADORU_CONFIG=str(config))
        start(settings, "worker", TADORU_CONFIG=str(config))
        job = over(jobs, until(lambda: jobs.job(1)))
    assert (job.task, job.error, job.outcome.outcomes) == (Harvest(f"{url} marc21"), "", {"new": 1})
    scheduler.terminate()
    assert (scheduler.wait(30), jobs.jobs().total, indexed(settings)) == (0, 1, 1)


def test_other_commands_do_not_import_celery():
    code = "import sys, app, indexer.jobs.stored; sys.exit(bool({'celery', 'redis'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0
