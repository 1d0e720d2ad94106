"""Which pages a pager offers."""

from collections.abc import Callable
from typing import NamedTuple

from portal.limits import MAX_PAGE_DEPTH


class Pager(NamedTuple):
    page: int
    numbers: list[tuple[int, str] | None]  # each with its address; None stands for pages left out
    previous_url: str
    next_url: str


def pager(page: int, per_page: int, total: int | None, url_of: Callable[[int], str], next_url: str) -> Pager:
    """The first, last and neighbouring pages. Past the depth that numbers reach, `next_url` leads on."""
    deepest = MAX_PAGE_DEPTH // per_page
    last = page if total is None else -(-total // per_page)
    near = range(max(page - 1, 1), max(page + 1, 3) + 1)
    numbers: list[tuple[int, str] | None] = []
    before = 0
    for number in sorted({1, *near, last}):
        if 1 <= number <= min(last, deepest):
            if number > before + 1:
                numbers.append(None)
            numbers.append((number, url_of(number)))
            before = number
    previous = min(page - 1, last)
    return Pager(page, numbers, url_of(previous) if 1 <= previous <= deepest else "", next_url)
