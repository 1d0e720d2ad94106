"""A manifestation among the others of its works: its fellow volumes, and the other editions (#41.1 b)."""

from typing import NamedTuple

from catalog.documents import Document, Reference
from catalog.editions import Place, embodied
from portal.catalogue import Catalogue
from portal.navigation.editions import Expression, Outline, described, outline

MOST_WORKS = 3  # an anthology embodies many; the rest are among its links
EDITIONS_SHOWN = 6
VOLUMES_SHOWN = 30


class Volumes(NamedTuple):
    expression: str
    total: int
    nearest: list[Document]  # in order, the manifestation itself included
    previous: Document | None
    next: Document | None


class OtherEditions(NamedTuple):
    work: Reference
    total: int  # of editions, the manifestation's own left out
    first: list[Expression]  # each edition with its first volume only


class Siblings(NamedTuple):
    volumes: Volumes | None
    others: list[OtherEditions]


def siblings(catalogue: Catalogue, document: Document) -> Siblings:
    volumes, others = None, []
    # A work that the manifestation carries has no other.
    shared = {work.id: work for work, _ in embodied(document) if work.id and work.id not in document.carries}
    for work in list(shared)[:MOST_WORKS]:
        whole = outline(catalogue, work)
        own = [place for place in whole.places if place.id == document.id]
        if own:
            volumes = volumes or _volumes(catalogue, whole.editions[own[0].edition_key], own[0])
            if rest := _other_editions(whole, own):
                shown = {place.edition_key for place in _varied(rest, own[0])[:EDITIONS_SHOWN]}
                first = described(catalogue, whole, [place for place in rest if place.edition_key in shown])
                others.append(OtherEditions(shared[work], len(rest), first))
    return Siblings(volumes, others)


def _other_editions(whole: Outline, own: list[Place]) -> list[Place]:
    keys = {place.edition_key for place in own}
    return [volumes[0] for key, volumes in whole.editions.items() if key not in keys]


def _varied(editions: list[Place], own: Place) -> list[Place]:
    """Two of the same text, then one in each language, so that a few show what choice there is."""
    same_text = [place for place in editions if place.expression == own.expression][:2]
    languages: dict[str, Place] = {}
    expressions: dict[str, Place] = {}
    for place in editions:
        languages.setdefault(place.languages, place)
        expressions.setdefault(place.expression, place)
    return list(dict.fromkeys((*same_text, *languages.values(), *expressions.values(), *editions)))


def _volumes(catalogue: Catalogue, places: list[Place], own: Place) -> Volumes | None:
    if len(places) == 1:
        return None
    start = max(min(places.index(own) - VOLUMES_SHOWN // 2, len(places) - VOLUMES_SHOWN), 0)
    nearest = [place.id for place in places[start : start + VOLUMES_SHOWN]]
    # Another printing of this very volume is neither before nor after it.
    before = next((place.id for place in reversed(places) if place.volume < own.volume), "")
    after = next((place.id for place in places if place.volume > own.volume), "")
    documents = catalogue.entities(filter(None, (*nearest, before, after)))
    held = [documents[each] for each in nearest if each in documents]
    return Volumes(own.expression, len(places), held, documents.get(before), documents.get(after))
