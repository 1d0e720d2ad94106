"""What a row of a work shows besides its own book: its volumes, and some other editions that match."""

from collections import defaultdict
from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

from catalog.documents import Document
from catalog.editions import Place, places_of
from catalog.engines.interface import Count, Request, Results
from catalog.query import Query
from portal.catalogue import Catalogue
from portal.search.grouping import Group, of_works, shared_works
from portal.search.results import Row
from portal.search.state import SortName

SHOWN_EDITIONS = 5
SHOWN_VOLUMES = 50

Edition = list[Place]  # its volumes in order


class _Chosen(NamedTuple):
    total: int
    editions: list[str]
    volumes: list[str]


def rows_of(
    catalogue: Catalogue, groups: Sequence[Group], matches: Query, found: Results, sort: SortName
) -> list[Row]:
    """A work may have thousands of matches: the index tells them apart, and only those shown are read."""
    at_hand = {hit.document.id: hit.document for hit in (*found.hits, *(group.hit for group in groups))}
    works = shared_works([group.hit.document for group in groups])
    places: dict[str, dict[str, Place]] = defaultdict(dict)
    for place in _matching_places(catalogue, matches, works, found) if works else ():
        places[place.work].setdefault(place.id, place)
    led = [(group.hit.document, group.works[0] if group.works else "") for group in groups]
    chosen = [_choose(document, places[work], sort) for document, work in led]
    wanted = (name for each in chosen for name in each.editions + each.volumes)
    at_hand |= catalogue.entities(name for name in wanted if name not in at_hand)

    def documents(ids: list[str]) -> list[Document]:
        return [at_hand[name] for name in ids if name in at_hand]

    return [
        Row(document, "", work, each.total, documents(each.editions), documents(each.volumes))
        for (document, work), each in zip(led, chosen, strict=True)
    ]


def _matching_places(catalogue: Catalogue, matches: Query, works: list[str], found: Results) -> list[Place]:
    if len(found.hits) == found.total:
        return [place for hit in found.hits for place in places_of(hit.document)]
    counted = catalogue.search(Request(of_works(matches, works), limit=0, counts=(Count("edition"),)))
    return [Place._make(value.split("\t")) for value, _ in counted.counts["edition"]]


def _choose(document: Document, places: dict[str, Place], sort: SortName) -> _Chosen:
    if len(places) < 2 or document.id not in places:
        return _Chosen(1, [], [])
    own = places[document.id]
    editions: dict[tuple[str, str], Edition] = defaultdict(list)
    for place in sorted(places.values(), key=attrgetter("volume", "id")):
        editions[place.edition_key].append(place)
    volumes = editions.pop(own.edition_key)
    others = _in_order([edition[0] for edition in editions.values()], own, sort)
    return _Chosen(
        len(places),
        [place.id for place in others[:SHOWN_EDITIONS]],
        [place.id for place in volumes[:SHOWN_VOLUMES]] if len(volumes) > 1 else [],
    )


def _in_order(others: list[Place], own: Place, sort: SortName) -> list[Place]:
    """By date if the rows are. Otherwise those in the row's language come first, the newest before."""
    dated = sorted((place for place in others if place.is_dated), key=attrgetter("year", "id"))
    ordered = (dated if sort == "oldest" else dated[::-1]) + [each for each in others if not each.is_dated]
    if sort not in ("newest", "oldest"):
        ordered.sort(key=lambda place: place.languages != own.languages)
    return ordered
