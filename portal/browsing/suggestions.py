"""Suggestions while typing: one request to the engine, and a look at the names that are used most."""

from bisect import bisect_left
from typing import NamedTuple

from catalog.documents import Document
from catalog.engines.interface import Count, Request
from catalog.facets import facets
from catalog.headings import distinction, indexes_of, starting_with, starts_of, typed_starts
from catalog.model import Name
from catalog.query import MANIFESTATIONS, And, Scored, Terms
from portal.catalogue import Catalogue

SHOWN = 8
RENOWNED_SHOWN = 4
RENOWNED_FACETS = ("creator", "contributor", "subject", "series")
RENOWNED_PER_FACET = 500
LATER_PART = 0.1  # あ is far more often the start of 芥川 than of 坂口安吾's given name


class Suggestion(NamedTuple):
    id: str
    type: str
    label: str
    description: str  # what tells it from its namesakes
    variant: str  # the form that matched, if that is not the label
    series: bool


class _Renowned(NamedTuple):
    key: str
    weight: float
    suggestion: Suggestion


def suggest(catalogue: Catalogue, text: str) -> list[Suggestion]:
    keys = typed_starts(text)
    if not keys:
        return []
    whole = Scored(Terms("start", tuple(keys[:2])), 1)
    query = And((starting_with(keys),), optional=(whole,) if len(keys[0]) > 1 else ())
    # Several variants of one entity may match.
    hits = catalogue.search(Request(query, limit=3 * SHOWN)).hits
    chosen = {each.id: each for each in _best_known(catalogue, keys)}
    for document in (hit.document for hit in hits):
        if document.id in chosen or len(chosen) < SHOWN:
            each = _suggestion(document)
            if each.id not in chosen or (chosen[each.id].variant and not each.variant):
                chosen[each.id] = each
    return list(chosen.values())


def _suggestion(document: Document) -> Suggestion:
    if document.see:
        target = document.links[0].target
        return Suggestion(
            target.id or "", document.type, target.label, target.description, document.label, False
        )
    series = "series" in indexes_of(document)
    return Suggestion(document.id, document.type, document.label, distinction(document), "", series)


def _best_known(catalogue: Catalogue, keys: list[str]) -> list[Suggestion]:
    table = renowned(catalogue)
    matches: list[_Renowned] = []
    for start in keys:
        first, end = (
            bisect_left(table, bound, key=lambda each: each.key) for bound in (start, start + "\U0010ffff")
        )
        matches += table[first:end]
    matches.sort(key=lambda each: (-each.weight, each.suggestion.id))
    return list(dict.fromkeys(each.suggestion for each in matches))[:RENOWNED_SHOWN]


def renowned(catalogue: Catalogue) -> list[_Renowned]:
    """A document does not know how many books link to it, so the index cannot rank authors by that."""
    return catalogue.remembered("renowned", lambda: _renowned(catalogue))


def _renowned(catalogue: Catalogue) -> list[_Renowned]:
    linking = [facet for facet in facets() if facet.name in RENOWNED_FACETS]
    counts = tuple(Count(facet.field, RENOWNED_PER_FACET) for facet in linking)
    totals: dict[str, int] = {}
    for values in catalogue.search(Request(MANIFESTATIONS, limit=0, counts=counts)).counts.values():
        for value, count in values:
            totals[value] = totals.get(value, 0) + count
    table = []
    for entity_id, document in catalogue.entities(each for each in totals if totals[each] > 1).items():
        if indexes_of(document):
            entity, suggestion = document.entity, _suggestion(document)
            name = Name(entity.label, entity.reading, entity.romanized)
            leading = starts_of(name, "")
            table += [
                _Renowned(each, totals[entity_id] * (1 if each in leading else LATER_PART), suggestion)
                for each in starts_of(name, document.type)
            ]
    return sorted(table)
