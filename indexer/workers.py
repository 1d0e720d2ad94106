"""Runs a function over batches on every core, in order and with bounded memory."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from itertools import chain, islice
from types import TracebackType
from typing import Self, TypeVar

from catalog.cores import usable_cores
from indexer.store.database import StoreError

Batch = TypeVar("Batch")
Result = TypeVar("Result")

BATCHES_WORTH_A_POOL = 8  # starting the processes costs about as much as this many batches
BATCHES_AHEAD = 5  # for each process: enough to keep it busy while the one that writes commits
MAX_PROCESSES = 6  # more than the one process that writes can keep up with
_SELDOM = (200_000, 20, 100)  # to look for cycles: a batch makes many objects, and next to none


class Workers:
    """A process pool that starts only when there is enough to do."""

    def __init__(self) -> None:
        # A daemon process, as Celery's prefork pool makes, cannot have children.
        self._size = 1 if multiprocessing.current_process().daemon else min(usable_cores(), MAX_PROCESSES)
        self._pool: ProcessPoolExecutor | None = None

    def map(self, function: Callable[[Batch], Result], batches: Iterable[Batch]) -> Iterator[Result]:
        remaining = iter(batches)
        first = list(islice(remaining, BATCHES_WORTH_A_POOL))
        if self._size == 1 or len(first) < BATCHES_WORTH_A_POOL:
            yield from map(function, chain(first, remaining))
            return
        if self._pool is None:
            # Not fork: a child must inherit neither the SQLite connection nor the writer's lock.
            self._pool = ProcessPoolExecutor(self._size, multiprocessing.get_context("spawn"), _follow_parent)
        running: deque[Future[Result]] = deque()
        for batch in chain(first, remaining):
            running.append(self._pool.submit(function, batch))
            if len(running) > BATCHES_AHEAD * self._size:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()

    def __enter__(self) -> Self:
        self._thresholds = gc.get_threshold()
        gc.set_threshold(*_SELDOM)
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        gc.set_threshold(*self._thresholds)
        if self._pool is not None:
            self._pool.shutdown(cancel_futures=True)
        if isinstance(error, BrokenProcessPool):
            raise StoreError(
                "A worker process ended suddenly, perhaps for want of memory. "
                "Nothing is lost: run the command again."
            ) from error


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end when it does, even by kill -9."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(*_SELDOM)

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
        os._exit(1)

    threading.Thread(target=wait, daemon=True).start()
