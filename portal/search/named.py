"""The persons, bodies, works, series and subjects that a query names exactly."""

import re
from dataclasses import dataclass

from catalog.documents import Document
from catalog.engines.interface import Request
from catalog.model import AGENT_TYPES, Name
from catalog.query import MANIFESTATIONS, And, Query, Scored, Terms, every
from catalog.text.folding import key
from catalog.text.names import name_orders
from catalog.text.readings import sound
from catalog.text.romaji import kana_spellings, to_kana
from catalog.text.tokens import MOST_SPELLINGS
from portal.catalogue import Catalogue
from portal.navigation.resources import unexpanded_query
from portal.query.parsing import positive_text
from portal.search.results import Results
from portal.search.state import Search
from portal.search.words import any_of, spoken, written

MOST_NAMED = 6
CANDIDATES = 24
LONGEST_NAME = 60  # characters

_TYPES = Terms("type", (*sorted(AGENT_TYPES), "subject", "work"))
# Libraries write these as they are spoken. Long vowels count: おの does not name 大野.
_AS_SPOKEN = str.maketrans("はへをぢづ", "わえおじず")
_QUALIFIER = re.compile(r"\s*[(（][^()（）]*[)）]$")


@dataclass(frozen=True, slots=True)
class Named:
    document: Document
    total: int  # of its resources
    variant: str  # the name that was typed, if that is not its own


def named(catalogue: Catalogue, results: Results) -> list[Named]:
    request = candidates_request(results.search)
    if request is None:
        return []
    text = positive_text(results.search.q)
    listed = {work for row in results.rows for work in row.document.works}
    found = [
        (hit.document, name)
        for hit in catalogue.search(request).hits
        if not _repeats_a_row(hit.document, listed) and (name := _name_typed(hit.document, text))
    ]
    counts = [Request(every(MANIFESTATIONS, unexpanded_query(each)), limit=0) for each, _ in found]
    entities = [
        Named(document, counted.total, "" if name.value == document.entity.label else name.value)
        for (document, name), counted in zip(found, catalogue.search_many(counts), strict=True)
    ]
    return sorted(entities, key=lambda each: (bool(each.variant), -each.total))[:MOST_NAMED]


def candidates_request(search: Search) -> Request | None:
    """For the first page of resources only: any other list is of the entities themselves."""
    text = positive_text(search.q)
    if search.page > 1 or search.after or search.type != "manifestation" or len(text) > LONGEST_NAME:
        return None
    query = _candidates(text)
    return None if query is None else Request(query, limit=CANDIDATES)


def _candidates(text: str) -> Query | None:
    """A work that a book carries is that book over again, so manifestations are left out."""
    forms = (
        (4, written(["title"], text, "whole")),
        (3, spoken(["title_reading"], text, "whole")),
        (2, written(["other_title"], text, "whole")),
        (1, spoken(["other_reading"], text, "whole")),
    )
    whole = any_of(Scored(query, points) for points, query in forms if query is not None)
    return None if whole is None else And((whole, _TYPES), excluded=(MANIFESTATIONS,))


def _repeats_a_row(document: Document, listed: set[str]) -> bool:
    return document.id in listed and not document.has_record and not document.entity.series


def _name_typed(document: Document, text: str) -> Name | None:
    """The index also finds a work by its contents, and readings loosely; neither names it."""
    entity, typed = document.entity, key(text)
    names = [Name(entity.label, entity.reading, entity.romanized), *entity.variants]
    heard = {sound(kana) for kana in kana_spellings(text, MOST_SPELLINGS)}
    for name in names:
        spellings = _forms(document, name.value) + _forms(document, name.romanized)
        readings = _forms(document, name.reading) or [to_kana(each) or each for each in spellings]
        if (
            typed in map(key, spellings)
            or typed.translate(_AS_SPOKEN) in (key(each).translate(_AS_SPOKEN) for each in readings)
            or (heard and not heard.isdisjoint(map(sound, readings)))
        ):
            return name
    return names[0] if typed == key(document.label) else None


def _forms(document: Document, value: str) -> list[str]:
    if not value:
        return []
    return [value, *(name_orders(value) if document.type in AGENT_TYPES else [_QUALIFIER.sub("", value)])]
