"""The parts of a whole in natural order (#43.1.2).

A number belongs to the link, not to the part, so no engine can sort by it. The `part` field lists each
part's place instead: that list is read, and then only the documents of one page.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

from catalog import designators
from catalog.documents import Document
from catalog.engines.interface import BadCursor, Hit, Request, Results
from catalog.query import And, Prefix, Query, Terms
from portal import cursors
from portal.catalogue import Catalogue

PLACED, UNPLACED = "placed", "unplaced"
LONG_LIST = 500  # places; such a list is kept until the index changes


def is_upward(designator: str) -> bool:
    known = designators.find(designator)
    return known is not None and known.upward


def numbering_within(document: Document, wholes: Sequence[str]) -> str:
    numbers = (link.numbering for link in document.links if link.numbering and link.target.id in wholes)
    return ", ".join(dict.fromkeys(numbers))


@dataclass(frozen=True)
class PartOrder:
    catalogue: Catalogue
    wholes: tuple[str, ...]  # the IDs by which parts may name the one whole

    def search(self, request: Request) -> Results:
        """As Engine.search. Matches with no place, such as a subseries' volumes, follow in filing order."""
        places = self._places(request.query)
        stage, position = cursors.unpack(request.after, 2) if request.after else (PLACED, "")
        if stage not in (PLACED, UNPLACED):
            raise BadCursor(request.after)
        start = request.offset + (bisect_right(places, position) if stage == PLACED else len(places))
        wanted = {_part_id(place): place for place in places[start : start + request.limit]}
        counted, fetched = self.catalogue.search_many(
            [
                Request(request.query, limit=0, counts=request.counts),
                Request(Terms("ids", tuple(wanted)), limit=len(wanted)),
            ]
        )
        documents = {hit.document.id: hit.document for hit in fetched.hits}
        hits = [
            Hit(documents[part], cursors.pack(PLACED, place), 0)
            for part, place in wanted.items()
            if part in documents
        ]
        if len(wanted) < request.limit and counted.total > len(places):
            after = position if stage == UNPLACED else None
            hits += self._unplaced(
                request.query, request.limit - len(wanted), max(start - len(places), 0), after
            )
        return Results(counted.total, hits, counted.counts)

    def _places(self, query: Query) -> list[str]:
        key = (self.catalogue.version(), "places", self.wholes, query)
        places: list[str] | None = self.catalogue.cache.get(key)
        if places is None:
            places = self._read_places(query)
            if len(places) >= LONG_LIST:
                self.catalogue.cache.put(key, places, len(places))
        return places

    def _read_places(self, query: Query) -> list[str]:
        """Each part's "order key TAB ID", in order. A part with two numbers stands at the first."""
        places = sorted(
            value[len(whole) + 1 :]
            for whole in self.wholes
            for value in self.catalogue.values("part", f"{whole}\t", query)
        )
        first: dict[str, str] = {}
        for place in places:
            first.setdefault(_part_id(place), place)
        return list(first.values())

    def _unplaced(self, query: Query, limit: int, offset: int, after: str | None) -> list[Hit]:
        rest = And((query,), excluded=tuple(Prefix("part", f"{whole}\t") for whole in self.wholes))
        hits = self.catalogue.search(Request(rest, "filing", limit, offset, after)).hits
        return [hit._replace(cursor=cursors.pack(UNPLACED, hit.cursor)) for hit in hits]


def _part_id(place: str) -> str:
    return place.partition("\t")[2]
