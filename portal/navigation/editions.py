"""A work's expressions, their editions and those editions' volumes (#41.1 a), in order and page by page.

The order comes from the `edition` field, so only the documents of one page are read.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from catalog.documents import Document, Reference
from catalog.editions import Place, embodied, places_of
from catalog.engines.interface import BadCursor
from catalog.query import term
from portal.catalogue import Catalogue
from portal.navigation.incoming import embodying

PER_PAGE = 50  # manifestations
LONG_OUTLINE = 200  # manifestations; such an outline is kept until the index changes


class Edition(NamedTuple):
    total: int  # of its volumes; a page may hold only some
    volumes: list[Document]


class Expression(NamedTuple):
    reference: Reference
    work: Reference
    languages: list[str]
    translated: bool
    edition_count: int
    total: int  # of its manifestations
    editions: list[Edition]


@dataclass(frozen=True)
class Outline:
    """Expression, then edition, then volume."""

    expressions: dict[str, list[list[Place]]]

    @cached_property
    def editions(self) -> dict[tuple[str, str], list[Place]]:
        return {each[0].edition_key: each for editions in self.expressions.values() for each in editions}

    @cached_property
    def places(self) -> list[Place]:
        return [place for volumes in self.editions.values() for place in volumes]


class OutlinePage(NamedTuple):
    outline: Outline
    start: int
    expressions: list[Expression]
    after: str  # where the next page begins; empty on the last


def outline(catalogue: Catalogue, entity_id: str, entity_type: str = "work", work: str = "") -> Outline:
    """Of a work, or of an expression of `work`."""
    query = term("link", embodying(entity_id, entity_type))
    work = work or entity_id

    def read() -> Outline:
        values = [value.split("\t") for value in catalogue.values("edition", f"{work}\t", query)]
        places = [Place(*value) for value in values if len(value) == len(Place._fields)]
        if not places:  # a work that its one manifestation carries is not in the field
            places = [place for each in catalogue.documents(query) for place in places_of(each)]
        return arranged(place for place in places if place.work == work)

    return catalogue.remembered(("outline", entity_id), read, lambda found: len(found.places) >= LONG_OUTLINE)


def outline_of(catalogue: Catalogue, document: Document) -> Outline:
    """Empty for anything but a work or an expression."""
    if document.type == "work":
        return outline(catalogue, document.id)
    works = [link.target.id for link in document.links if link.element == "42.2" and link.target.id]
    if document.type == "expression" and works:
        return outline(catalogue, document.id, "expression", works[0])
    return Outline({})


def arranged(places: Iterable[Place]) -> Outline:
    """Originals before translations, each language together, and otherwise the earliest first."""
    found: dict[str, dict[tuple[str, str], list[Place]]] = defaultdict(lambda: defaultdict(list))
    for place in sorted(places, key=lambda place: (place.year, place.id)):
        found[place.expression][place.edition_key].append(place)
    expressions = {
        name: [sorted(volumes, key=lambda place: place.volume) for volumes in editions.values()]
        for name, editions in found.items()
    }
    kinds = {name: character(editions) for name, editions in expressions.items()}
    # Many records of translations do not say so: a language stays together, led by its unmarked texts.
    # What gives no language may be anything, so it does not lead the originals.
    unmarked = [languages for translated, languages in kinds.values() if not translated]
    leading = [*[each for each in unmarked if each][:1], *(each for each in unmarked if not each)]
    in_order = dict.fromkeys((*leading, *(languages for _, languages in kinds.values())))
    rank = {languages: index for index, languages in enumerate(in_order)}
    names = sorted(kinds, key=lambda name: (rank[kinds[name][1]], kinds[name][0]))
    return Outline({name: expressions[name] for name in names})


def character(editions: list[list[Place]]) -> tuple[bool, str]:
    """Whether an expression is a translation, and its languages."""
    places = [place for volumes in editions for place in volumes]
    return any(place.translated for place in places), max((place.languages for place in places), key=len)


def outline_page(catalogue: Catalogue, whole: Outline, page: int, per_page: int, after: str) -> OutlinePage:
    start = (page - 1) * per_page
    if after:
        start = next((index for index, place in enumerate(whole.places, 1) if place.id == after), 0)
        if not start:
            raise BadCursor(after)
    wanted = whole.places[start : start + per_page]
    more = start + per_page < len(whole.places)
    return OutlinePage(whole, start, described(catalogue, whole, wanted), wanted[-1].id if more else "")


def described(catalogue: Catalogue, whole: Outline, places: list[Place]) -> list[Expression]:
    """These places of the outline, with their documents."""
    documents = catalogue.entities(place.id for place in places)
    held = (place for place in places if place.id in documents)
    expressions = []
    for name, own in groupby(held, lambda place: place.expression):
        editions = [
            Edition(len(whole.editions[key]), [documents[place.id] for place in volumes])
            for key, volumes in groupby(own, lambda place: place.edition_key)
        ]
        every_edition = whole.expressions[name]
        translated, languages = character(every_edition)
        counts = len(every_edition), sum(map(len, every_edition))
        expressions += [
            Expression(expression, work, languages.split(), translated, *counts, editions)
            for work, expression in embodied(editions[0].volumes[0])
            if expression.id == name
        ][:1]
    return expressions
