"""One level of the NDC as a tree, with exact counts of manifestations across editions (#41.1 a)."""

from collections.abc import Sequence
from typing import NamedTuple

from catalog.carried import reference_to
from catalog.codes import code_label
from catalog.documents import Reference
from catalog.engines.interface import Count, Request
from catalog.facets import facets
from catalog.query import MANIFESTATIONS, Query, Terms, every, term
from portal.catalogue import Catalogue
from portal.errors import NotHeld
from portal.navigation import class_numbers
from portal.navigation.class_numbers import DIGITS, EDITIONS, SECTION, classed, is_span

_EVERY_CLASS = "000/999"


class Node(NamedTuple):
    number: str
    caption: str  # empty below the divisions, unless a classification is loaded
    total: int  # with everything under it; a book with two numbers counts once


class Branch(NamedTuple):
    node: Node
    here: int  # of those, the ones with exactly this number
    path: list[Node]
    children: list[Node]  # those that have resources; the top two levels in full
    editions: list[tuple[Reference, int]]  # the class in each edition that is held, with its own resources


def checked(number: str) -> str:
    """Raises NotHeld unless this is the root, a number or a range."""
    if number and not class_numbers.number_in(number):
        raise NotHeld(f"ndc:{number}")
    return class_numbers.number_in(number)


def branch(catalogue: Catalogue, number: str, language: str) -> Branch:
    return catalogue.remembered(("class", number, language), lambda: _branch(catalogue, number, language))


def section_totals(catalogue: Catalogue) -> dict[str, int]:
    """Of the whole NDC, under "", and of each class down to the sections that has resources.

    One pass over the index gives them all, if a facet is declared for the NDC; otherwise there are none.
    """
    facet = next((each for each in facets() if each.derived == "ndc"), None)
    if facet is None:
        return {}

    def counted() -> dict[str, int]:
        query = every(MANIFESTATIONS, Terms(facet.field, tuple(DIGITS)))
        found = catalogue.search(Request(query, limit=0, counts=(Count(facet.field),)))
        return {"": found.total, **dict(found.counts[facet.field])}

    return catalogue.remembered("section totals", counted)


def _branch(catalogue: Catalogue, number: str, language: str) -> Branch:
    within = class_numbers.enclosing(number)
    path = class_numbers.above(within) + ([within] if within and within != number else [])
    children = class_numbers.below(number)
    numbers = [*path, number, *children]
    held = catalogue.entities(_id(edition, each) for each in numbers if each for edition in EDITIONS)
    editions = [held[name] for edition in EDITIONS if (name := _id(edition, number)) in held]
    totals = _totals(catalogue, numbers)
    own = [term("ndc_number", number), *(term("resource", f"{each.id}\t分類") for each in editions)]
    here, *by_edition = _counted(catalogue, own)

    def caption(each: str) -> str:
        if (built_in := code_label("ndc", each, language)) != each:
            return built_in
        records = (held.get(_id(edition, each)) for edition in EDITIONS)
        return next(filter(None, (class_numbers.caption_of(found) for found in records if found)), "")

    nodes = {each: Node(each, caption(each), totals[each]) for each in numbers}
    return Branch(
        nodes[number],
        here,
        [nodes[each] for each in path],
        [nodes[each] for each in children if nodes[each].total or is_span(each)],
        list(zip(map(reference_to, editions), by_edition, strict=True)),
    )


def _totals(catalogue: Catalogue, numbers: list[str]) -> dict[str, int]:
    sections = section_totals(catalogue)
    known = {each: sections.get(each, 0) for each in numbers if sections and len(each) <= SECTION}
    rest = [each for each in numbers if each not in known]
    counted = _counted(catalogue, [classed(each or _EVERY_CLASS, True) for each in rest])
    return known | dict(zip(rest, counted, strict=True))


def _counted(catalogue: Catalogue, queries: Sequence[Query]) -> list[int]:
    requests = [Request(every(MANIFESTATIONS, query), limit=0) for query in queries]
    return [found.total for found in catalogue.search_many(requests)]


def _id(edition: str, number: str) -> str:
    return f"{edition}:{number.replace('/', '_')}"
