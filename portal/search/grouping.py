"""One row a work, made above the engines: a hit is kept when it is the first of its work's matches."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

from msgspec.structs import replace

from catalog.documents import Document
from catalog.editions import places_of
from catalog.engines.interface import Hit, Request, Results
from catalog.query import Terms, every

SHOWN_EDITIONS = 5  # beside the row's own
MATCHES_A_WORK = 20  # read where the works of a page have too many to read them all
EDITIONS_AT_ONCE = 1000  # reading this many costs about as much as a search for each work
LARGEST_BATCH = 500
MATCHES_A_READING = 500  # ranking this many takes as long as reading one hit

SearchMany = Callable[[Sequence[Request]], list[Results]]


class Editions(NamedTuple):
    total: int
    first: list[Document]  # in the search's order


class Group(NamedTuple):
    hit: Hit
    work: str
    editions: Editions

    def by_edition(self) -> tuple[list[Document], list[Document]]:
        """The volumes of the hit's edition in order, if several match, and a match of each other edition."""
        if self.editions.total == 1:
            return [], []
        found: dict[tuple[str, str], list[tuple[str, Document]]] = {}
        for document in self.editions.first:
            for place in [each for each in places_of(document) if each.work == self.work][:1]:
                found.setdefault(place.edition_key, []).append((place.volume, document))
        editions = [[each for _, each in sorted(pairs, key=itemgetter(0))] for pairs in found.values()]
        own, *others = editions or [[]]
        return own if len(own) > 1 else [], [volumes[0] for volumes in others[:SHOWN_EDITIONS]]


def groups(search_many: SearchMany, request: Request, first: Results, skip: int, limit: int) -> list[Group]:
    """`first` is the answer to `request`; more hits are fetched until `skip` and `limit` groups are found."""
    known = _among(first.hits, _shared_works(first.hits)) if len(first.hits) == first.total else {}
    candidates = islice(_first_of_their_works(_all_hits(search_many, request, first)), skip, None)
    found: list[Group] = []
    # Behind a cursor a work may have been shown already, so its first hit here need not be a row.
    while len(found) < limit and (some := list(islice(candidates, limit))):
        known |= _editions(search_many, request, [work for work in _shared_works(some) if work not in known])
        found += filter(None, (_group_led_by(hit, known) for hit in some))
    return found[:limit]


def _all_hits(search_many: SearchMany, request: Request, first: Results) -> Iterator[Hit]:
    hits, read = first.hits, len(first.hits)
    yield from hits
    while len(hits) == request.limit and read < first.total:
        offset = request.offset + len(hits)
        limit = min(max(read, first.total // MATCHES_A_READING), LARGEST_BATCH)
        if request.after is None and offset <= LARGEST_BATCH:  # a cursor costs the engine more searches
            request = replace(request, offset=offset, limit=limit, counts=())
        else:
            request = replace(request, after=hits[-1].cursor, offset=0, limit=limit, counts=())
        hits = search_many([request])[0].hits
        read += len(hits)
        yield from hits


def _first_of_their_works(hits: Iterator[Hit]) -> Iterator[Hit]:
    seen: set[str] = set()
    for hit in hits:
        works = hit.document.works
        if not works or not seen.issuperset(works):
            seen.update(works)
            yield hit


def _shared_works(hits: list[Hit]) -> list[str]:
    """A work that a manifestation carries has no other, so there is nothing to ask."""
    documents = (hit.document for hit in hits)
    return list(dict.fromkeys(work for each in documents for work in each.works if work not in each.carries))


def _group_led_by(hit: Hit, known: dict[str, Editions]) -> Group | None:
    """A book that holds several works is a row if it leads any of them, so that no work goes unshown."""
    alone = Editions(1, [hit.document])
    for work in hit.document.works or [""]:
        editions = known.get(work, alone)
        if editions.first[0].id == hit.document.id:
            return Group(hit, work, editions)
    return None


def _editions(search_many: SearchMany, request: Request, works: list[str]) -> dict[str, Editions]:
    if not works:
        return {}
    together = search_many([_embodying(request, works, EDITIONS_AT_ONCE)])[0]
    if together.total <= len(together.hits):
        return _among(together.hits, works)
    apart = search_many([_embodying(request, [work], MATCHES_A_WORK) for work in works])
    found = [Editions(each.total, [hit.document for hit in each.hits]) for each in apart]
    return {work: editions for work, editions in zip(works, found, strict=True) if editions.first}


def _among(hits: list[Hit], works: list[str]) -> dict[str, Editions]:
    """For hits that are all the matches of these works."""
    documents: dict[str, list[Document]] = {work: [] for work in works}
    for hit in hits:
        for work in documents.keys() & hit.document.works:
            documents[work].append(hit.document)
    return {work: Editions(len(each), each) for work, each in documents.items() if each}


def _embodying(request: Request, works: list[str], limit: int) -> Request:
    embodies = Terms("link", tuple(f"{work}\t42.4\t" for work in works))
    return Request(every(request.query, embodies), request.sort, limit)
