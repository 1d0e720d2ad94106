"""Shares one page's searches among idle cores. Tantivy lets other Python threads run while it works."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from typing import TypeVar

from catalog.cores import usable_cores

_MOST_HANDS = 4

Task = TypeVar("Task")
Answer = TypeVar("Answer")


@cache
def hands() -> int:
    """How many threads, the caller's included, may work at once."""
    return min(usable_cores(), _MOST_HANDS)


def shared(work: Callable[[Task], Answer], tasks: Sequence[Task]) -> list[Answer]:
    """`work` of each task, in order.

    The caller does whatever no helper has begun. So it never waits in a queue on a busy server, and a task
    may share out tasks of its own.
    """
    offers = [_offer(work, task) if at else None for at, task in enumerate(tasks)]
    own: dict[int, Answer] = {}
    try:
        for at, (task, offer) in enumerate(zip(tasks, offers, strict=True)):
            if offer is None or offer.cancel():
                own[at] = work(task)
        return [offer.result() if offer and at not in own else own[at] for at, offer in enumerate(offers)]
    finally:
        for offer in filter(None, offers):
            offer.cancel()


def _offer(work: Callable[[Task], Answer], task: Task) -> Future[Answer] | None:
    try:
        return _helpers(os.getpid()).submit(work, task) if hands() > 1 else None
    except RuntimeError:  # Python is exiting, or may start no more threads
        return None


@cache
def _helpers(process: int) -> ThreadPoolExecutor:
    """Threads do not survive a fork, so each process has its own."""
    return ThreadPoolExecutor(hands() - 1, f"search-{process}")
