"""Sees to it that accepted jobs get run: by a worker if there is Redis, or else by a child process."""

import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

import msgspec
from filelock import Timeout

from catalog.jobs import JobsUnavailable
from catalog.settings import ROOT, Settings
from indexer.jobs.ledger import Ledger

if TYPE_CHECKING:
    from indexer.jobs.broker import Broker

SECONDS_BETWEEN_LOOKS = 1

log = logging.getLogger("tadoru.jobs")


def is_neglected(ledger: Ledger) -> bool:
    """Whether a job is due and no living process is running jobs."""
    if ledger.seconds_to_next() != 0:
        return False
    with ledger.explained():
        try:
            with ledger.turn():
                return True
        except Timeout:
            return False


class Waker:
    """Calling it returns at once, whatever the state of Redis: the work is done by a thread."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._ledger = Ledger(settings.data)
        self._wanted = threading.Event()
        self._starting = threading.Lock()
        self._thread: threading.Thread | None = None

    def __call__(self) -> None:
        self._wanted.set()
        with self._starting:
            if self._thread is None or not self._thread.is_alive():  # none outlives a fork
                self._thread = threading.Thread(target=self._attend, daemon=True)
                self._thread.start()

    def _attend(self) -> None:
        act: Callable[[], object] = self._broker.call if self._settings.redis_url else self._see_through
        while self._wanted.wait():
            self._wanted.clear()
            act()

    @cached_property
    def _broker(self) -> "Broker":
        from indexer.jobs.broker import Broker  # only now: Celery is slow to import

        return Broker(self._settings)

    def _see_through(self) -> None:
        while True:
            try:
                if is_neglected(self._ledger):
                    self._run_child()
                if self._ledger.seconds_to_next() is None:
                    return
            except (JobsUnavailable, OSError) as error:
                log.error("Jobs cannot be run: %s", error)
            time.sleep(SECONDS_BETWEEN_LOOKS)

    def _run_child(self) -> None:
        path = os.pathsep.join(filter(None, (str(ROOT), os.environ.get("PYTHONPATH"))))
        subprocess.run(
            [sys.executable, "-P", "-m", "indexer.jobs"],
            input=msgspec.json.encode(self._settings),  # not as an argument: it may hold passwords
            env=os.environ | {"PYTHONPATH": path},
            check=False,
        )
