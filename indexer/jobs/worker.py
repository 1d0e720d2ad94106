"""The Celery worker, and the thread beside it that calls it to any job that Redis has not."""

import logging
import threading
from contextlib import suppress

from celery import signals

from catalog.jobs import JobsUnavailable
from catalog.settings import Settings
from indexer.jobs import pulse, uploads
from indexer.jobs.broker import TASK, Broker
from indexer.jobs.ledger import Ledger
from indexer.jobs.running import run_queue
from indexer.jobs.waking import SECONDS_BETWEEN_LOOKS, is_neglected

log = logging.getLogger("tadoru.jobs")


def work(settings: Settings) -> int:
    """Returns an exit code after SIGTERM or SIGINT, once the job in hand is over."""
    celery, stopping = Broker(settings).celery, threading.Event()

    def run_jobs() -> None:
        try:
            run_queue(settings, stopping.is_set)
        except JobsUnavailable as error:
            log.error("Jobs cannot be run: %s", error)

    celery.task(name=TASK, shared=False)(run_jobs)
    signals.worker_shutting_down.connect(lambda **_: stopping.set(), weak=False)
    signals.setup_logging.connect(lambda **_: None, weak=False)  # tells Celery to leave logging alone
    uploads.sweep(Ledger(settings.data))
    threading.Thread(target=_remind, args=(settings, stopping), daemon=True).start()
    # Solo, because a task in the default pool may not start the processes that a load works with.
    worker = celery.Worker(
        pool="solo",
        concurrency=1,
        quiet=True,
        without_mingle=True,
        without_gossip=True,
        without_heartbeat=True,
    )
    log.info("The worker is waiting for jobs")
    worker.start()
    return int(worker.exitcode or 0)


def _remind(settings: Settings, stopping: threading.Event) -> None:
    """For a job whose worker died, whose message was lost or never sent, or whose pause is over."""
    ledger, broker = Ledger(settings.data), Broker(settings)
    while not stopping.is_set():
        pulse.beat(settings)
        with suppress(JobsUnavailable):
            if is_neglected(ledger):
                broker.call()
        stopping.wait(SECONDS_BETWEEN_LOOKS)
