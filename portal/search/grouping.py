"""One row a work, made above the engines: a hit is kept when it is the first of its work's matches."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from msgspec.structs import replace

from catalog.documents import Document
from catalog.engines.interface import Hit, Request, Results
from catalog.query import Query, Terms, every
from portal.navigation.incoming import embodying

LARGEST_BATCH = 500
SPARE_HITS = 3  # for books of several works, which the engine cannot tell from new works

Ask = Callable[[Request], Results]


class Group(NamedTuple):
    hit: Hit
    works: list[str]  # those that it is the first match of


def groups(ask: Ask, request: Request, first: Results, skip: int, limit: int) -> list[Group]:
    """`first` is the answer to `request`; more hits are fetched until `skip` and `limit` groups are found."""
    candidates = islice(_first_of_their_works(_all_hits(ask, request, first)), skip, None)
    if request.after is None:
        return list(islice(candidates, limit))
    # Behind a cursor a work may have been shown already, so its first hit here need not be a row.
    found: list[Group] = []
    while len(found) < limit and (some := list(islice(candidates, limit))):
        leaders = _leaders(ask, request, shared_works([group.hit.document for group in some]))
        for hit, works in some:
            led = [work for work in works if leaders.get(work, hit.document.id) == hit.document.id]
            if led or not works:
                found.append(Group(hit, led))
    return found[:limit]


def shared_works(documents: Sequence[Document]) -> list[str]:
    """A work that a manifestation carries has no other, so there is nothing to ask about it."""
    return list(dict.fromkeys(work for each in documents for work in each.works if work not in each.carries))


def of_works(query: Query, works: Sequence[str]) -> Query:
    return every(query, Terms("link", tuple(embodying(work, "work") for work in works)))


def _all_hits(ask: Ask, request: Request, first: Results) -> Iterator[Hit]:
    hits, read = first.hits, len(first.hits)
    yield from hits
    while len(hits) == request.limit and read < first.total:
        request = replace(request, after=hits[-1].cursor, limit=min(2 * read, LARGEST_BATCH), counts=())
        hits = ask(request).hits
        read += len(hits)
        yield from hits


def _first_of_their_works(hits: Iterator[Hit]) -> Iterator[Group]:
    """A book that holds several works is a row if it leads any of them, so that no work goes unshown."""
    seen: set[str] = set()
    for hit in hits:
        works = hit.document.works
        new = [work for work in works if work not in seen]
        if new or not works:
            seen.update(new)
            yield Group(hit, new)


def _leaders(ask: Ask, request: Request, works: list[str]) -> dict[str, str]:
    """The ID of each work's first match."""
    if not works:
        return {}
    request = Request(of_works(request.query, works), request.sort, len(works), one_a_work=True)
    leaders: dict[str, str] = {}
    for hit, led in _first_of_their_works(_all_hits(ask, request, ask(request))):
        leaders |= dict.fromkeys(led, hit.document.id)
        if all(work in leaders for work in works):
            break
    return leaders
