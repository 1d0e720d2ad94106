"""Short ways to submit jobs and wait for them."""

import io
import json
import os
import signal
import subprocess
import sys
import time
from contextlib import closing, contextmanager, suppress

from catalog.engines import open_engine
from catalog.engines.interface import Request
from catalog.jobs import Upload
from catalog.query import term
from catalog.settings import ROOT


def books(first, last, name="books.jsonl", extra=b"", title="見本"):
    records = (
        {"id": f"test:{n}", "type": "manifestation", "label": f"{title} {n}"} for n in range(first, last + 1)
    )
    return Upload(name, io.BytesIO(b"".join(json.dumps(r).encode() + b"\n" for r in records) + extra))


def indexed(settings):
    with closing(open_engine(settings)) as engine:
        return engine.search(Request(term("type", "manifestation"), limit=0)).total


def until(condition, seconds=40):
    deadline = time.monotonic() + seconds
    while not (met := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return met


def over(jobs, job):
    until(lambda: jobs.job(job.id).is_over)
    return jobs.job(job.id)


def environment(settings):
    names = ("data", "elasticsearch_url", "index", "redis_url")
    return os.environ | {f"TADORU_{name.upper()}": getattr(settings, name) for name in names}


@contextmanager
def command(settings, name, **variables):
    """A real `tadoru` command, ended with its children when the block ends."""
    process = subprocess.Popen(
        [sys.executable, "-m", "app", name],
        cwd=ROOT,
        env=environment(settings) | variables,
        start_new_session=True,
    )
    try:
        yield process
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
