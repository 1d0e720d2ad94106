"""The parts of a whole in natural order (#43.1.2).

A number belongs to the link, not to the part, so no engine can sort by it. The `part` field lists each
part's place instead: that list is read, and then only the documents of one page.
"""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

from catalog import designators
from catalog.documents import Document
from catalog.engines.interface import BadCursor, Hit, Request, Results
from catalog.query import And, Or, Prefix, Query, Terms, every
from catalog.text.numbering import order_key
from portal import cursors
from portal.catalogue import Catalogue

PLACED, UNPLACED = "placed", "unplaced"
LONG_LIST = 500  # places; such a list is kept until the index changes
_LOWEST = tuple(order_key(ones)[: -len(ones)] for ones in ("1", "11", "111"))  # keys of 0 to 999 start so


def is_upward(designator: str) -> bool:
    known = designators.find(designator)
    return known is not None and known.upward


def is_downward(designator: str) -> bool:
    return is_upward(designators.inverse(designator))


@dataclass(frozen=True)
class Whole:
    names: tuple[str, ...]  # the IDs by which its parts may name it
    listed: tuple[tuple[str, str], ...] = ()  # (ID, numbering) of the parts that its own record names

    def numbering_of(self, part: Document) -> str:
        numbers = [link.numbering for link in part.links if link.target.id in self.names]
        numbers += [numbering for _, numbering in self.entries_for(part)]
        return ", ".join(dict.fromkeys(filter(None, numbers)))

    def entries_for(self, part: Document) -> list[tuple[int, str]]:
        """Where the whole's record names this manifestation or its work: the position and the numbering."""
        names = {part.id, *part.works}
        return [(index, numbering) for index, (name, numbering) in enumerate(self.listed) if name in names]

    def placed(self) -> Query:
        return Or((*(Prefix("part", f"{name}\t") for name in self.names), self.listed_parts()))

    def listed_parts(self) -> Query:
        names = tuple(name for name, _ in self.listed)
        return Or((Terms("ids", names), Terms("link", tuple(f"{name}\t42.4\t" for name in names))))


@dataclass(frozen=True)
class PartOrder:
    catalogue: Catalogue
    whole: Whole

    def search(self, request: Request) -> Results:
        """As Engine.search."""
        counted = self.catalogue.search(Request(request.query, limit=0, counts=request.counts))
        return Results(counted.total, self.hits(request, counted.total), counted.counts)

    def hits(self, request: Request, total: int) -> list[Hit]:
        """Matches with no place, such as a subseries' volumes, follow in filing order."""
        stage, position = cursors.unpack(request.after, 2) if request.after else (PLACED, "")
        if stage not in (PLACED, UNPLACED):
            raise BadCursor(request.after)
        is_long = stage == PLACED and total >= LONG_LIST
        places = (is_long and self._opening(request, position)) or self.places(request.query)
        start = request.offset + (bisect_right(places, position) if stage == PLACED else len(places))
        wanted = {_part_id(place): place for place in places[start : start + request.limit]}
        fetched = self.catalogue.search(Request(Terms("ids", tuple(wanted)), limit=len(wanted)))
        documents = {hit.document.id: hit.document for hit in fetched.hits}
        hits = [
            Hit(documents[part], cursors.pack(PLACED, place), 0)
            for part, place in wanted.items()
            if part in documents
        ]
        if len(wanted) < request.limit and total > len(places):
            after = position if stage == UNPLACED else None
            hits += self._unplaced(
                request.query, request.limit - len(wanted), max(start - len(places), 0), after
            )
        return hits

    def places(self, query: Query) -> list[str]:
        """Each part's "order key TAB ID", in order."""
        return self.catalogue.remembered(
            ("places", self.whole, query),
            lambda: _first_of_each([*self._stated_places(query), *self._listed_places(query)]),
            worth=lambda places: len(places) >= LONG_LIST,
            size=len,
        )

    def _opening(self, request: Request, position: str) -> list[str]:
        """The first places, if the lowest numbers fill the page: then a long series is not read whole."""
        stated: list[str] = []
        for start in () if self.whole.listed else _LOWEST:
            stated += self._stated_places(request.query, start)
            places = _first_of_each(stated)
            if len(places) >= bisect_right(places, position) + request.offset + request.limit:
                return places
        return []

    def _stated_places(self, query: Query, start: str = "") -> Iterator[str]:
        for name in self.whole.names:
            for value in self.catalogue.values("part", f"{name}\t{start}", query):
                yield value[len(name) + 1 :]

    def _listed_places(self, query: Query) -> Iterator[str]:
        """By numbering, then as the whole's record lists them, then by volume."""
        if not self.whole.listed:
            return
        for part in self.catalogue.documents(every(query, self.whole.listed_parts())):
            for index, numbering in self.whole.entries_for(part):
                yield f"{order_key(numbering)}\x1f{index:06}{order_key(part.entity.volume)}\t{part.id}"

    def _unplaced(self, query: Query, limit: int, offset: int, after: str | None) -> list[Hit]:
        rest = And((query,), excluded=(self.whole.placed(),))
        hits = self.catalogue.search(Request(rest, "filing", limit, offset, after)).hits
        return [hit._replace(cursor=cursors.pack(UNPLACED, hit.cursor)) for hit in hits]


def _first_of_each(places: list[str]) -> list[str]:
    """A part with two numbers stands at the first."""
    first: dict[str, str] = {}
    for place in sorted(places):
        first.setdefault(_part_id(place), place)
    return list(first.values())


def _part_id(place: str) -> str:
    return place.partition("\t")[2]
