"""Runs the jobs that are due, one at a time and in order. Any number of processes may try at once."""

import errno
import logging
import sqlite3
from collections.abc import Callable
from concurrent.futures.process import BrokenProcessPool

from filelock import Timeout

from catalog.engines.interface import EngineError, EngineUnavailable
from catalog.settings import Settings, SettingsError
from indexer.correcting import CorrectionError
from indexer.jobs import uploads
from indexer.jobs.ledger import Claim, Ledger
from indexer.jobs.tasks import TaskFailed, perform
from indexer.jobs.watching import Watch
from indexer.store.database import StoreError

MOST_INTERRUPTIONS = 5  # so that a job which kills its worker does not hold up the rest for ever
LONGEST_PAUSE_SECONDS = 60
_EXPLAINED = (CorrectionError, EngineError, TaskFailed, SettingsError, StoreError)

log = logging.getLogger("tadoru.jobs")


def run_queue(settings: Settings, is_stopping: Callable[[], bool] = lambda: False) -> None:
    """Returns when no job is due, or at once if another process is running them."""
    ledger = Ledger(settings.data)
    while not is_stopping() and ledger.seconds_to_next() == 0:
        try:
            with ledger.turn():
                if claim := ledger.claim():
                    _run(settings, ledger, claim)
                uploads.sweep(ledger)
        except Timeout:
            return


def _run(settings: Settings, ledger: Ledger, claim: Claim) -> None:
    job, watch = claim.job, Watch(ledger, claim)
    if claim.interruptions >= MOST_INTERRUPTIONS:
        error = f"Given up: its process was killed {claim.interruptions} times. It may be short of memory."
        log.error("Job %d (%s): %s", job.id, job.kind, error)
        ledger.finish(job.id, error)
        return
    log.info("Job %d (%s) started, attempt %d", job.id, job.kind, job.attempts)
    try:
        perform(settings, ledger, claim, watch)
    except BrokenProcessPool:
        log.warning("Job %d (%s) lost one of its processes", job.id, job.kind)
        watch.note()  # and it stays "running", to be taken up like any other that was killed
    except Exception as error:
        watch.note()
        if _will_pass(error):
            log.warning("Job %d (%s) will be tried again: %s", job.id, job.kind, error)
            ledger.postpone(job.id, str(error), min(2 ** min(job.attempts - 1, 10), LONGEST_PAUSE_SECONDS))
        else:
            is_explained = isinstance(error, _EXPLAINED)
            log.error("Job %d (%s) failed: %s", job.id, job.kind, error, exc_info=not is_explained)
            ledger.finish(job.id, str(error) if is_explained else f"{type(error).__name__}: {error}")
    else:
        watch.note()
        ledger.finish(job.id)
        log.info("Job %d (%s) done", job.id, job.kind)


def _will_pass(error: BaseException | None) -> bool:
    """An engine that is down, or a disk that is full, is no fault of the job's."""
    if error is None:
        return False
    return (
        isinstance(error, EngineUnavailable)
        or (isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG))
        or getattr(error, "sqlite_errorcode", 0) & 0xFF in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR)
        or "No space left on device" in str(error)  # the embedded engine has only words for it
        or _will_pass(error.__cause__)
    )
