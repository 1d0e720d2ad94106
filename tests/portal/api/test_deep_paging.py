"""`next` goes on where page numbers, and an engine's own window, end."""

import pytest

from portal.limits import MAX_PAGE_DEPTH
from tests.portal.records import book, hits

BOOKS = MAX_PAGE_DEPTH + 150


@pytest.fixture(scope="module")
def client(module_client_for):
    """Scores and years tie in long runs, which a cursor must pass through."""
    return module_client_for(
        book(str(n), f"本 {n}" if n % 3 else f"見本{n}", year=1990 + n % 7 if n % 11 else None)
        for n in range(BOOKS)
    )


@pytest.mark.parametrize("asked", [{"q": "本"}, {"sort": "newest"}], ids=str)
def test_next_reaches_every_result_once(client, asked):
    found = hits(client, per_page=100, facet_limit=0, **asked)
    assert sorted(map(int, found)) == list(range(BOOKS))
    if "sort" in asked:
        years = [int(n) % 7 if int(n) % 11 else -1 for n in found]
        assert years == sorted(years, reverse=True)


def test_so_does_it_for_grouped_results(client):
    found = hits(client, per_page=100, facet_limit=0, sort="title", group="work")
    assert sorted(map(int, found)) == list(range(BOOKS))
