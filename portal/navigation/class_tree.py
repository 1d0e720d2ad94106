"""One level of the NDC as a tree, with exact counts of manifestations across editions (#41.1 a)."""

from typing import NamedTuple

from catalog.carried import reference_to
from catalog.codes import code_label
from catalog.documents import Reference
from catalog.engines.interface import Request
from catalog.query import Query, every, term
from portal.catalogue import Catalogue
from portal.errors import NotHeld
from portal.navigation import class_numbers
from portal.navigation.class_numbers import EDITIONS, classed, is_span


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
    return catalogue.remembered(
        ("class", number, language), lambda: _branch(catalogue, number, language), lambda _: True
    )


def _branch(catalogue: Catalogue, number: str, language: str) -> Branch:
    within = class_numbers.enclosing(number)
    path = class_numbers.above(within) + ([within] if within and within != number else [])
    children = class_numbers.below(number)
    numbers = [*path, number, *children]
    held = catalogue.entities(_id(edition, each) for each in numbers if each for edition in EDITIONS)
    editions = [held[name] for edition in EDITIONS if (name := _id(edition, number)) in held]
    queries: list[Query] = [classed(each, True) if each else _classed_at_all() for each in numbers]
    queries += [term("ndc_number", number), *(term("resource", f"{each.id}\t分類") for each in editions)]
    requests = [Request(every(term("type", "manifestation"), query), limit=0) for query in queries]
    totals = [found.total for found in catalogue.search_many(requests)]

    def caption(each: str) -> str:
        if (built_in := code_label("ndc", each, language)) != each:
            return built_in
        records = (held.get(_id(edition, each)) for edition in EDITIONS)
        return next(filter(None, (class_numbers.caption_of(found) for found in records if found)), "")

    nodes = {each: Node(each, caption(each), total) for each, total in zip(numbers, totals, strict=False)}
    here, *by_edition = totals[len(numbers) :]
    return Branch(
        nodes[number],
        here,
        [nodes[each] for each in path],
        [nodes[each] for each in children if nodes[each].total or is_span(each)],
        list(zip(map(reference_to, editions), by_edition, strict=True)),
    )


def _classed_at_all() -> Query:
    return classed("000/999", True)


def _id(edition: str, number: str) -> str:
    return f"{edition}:{number.replace('/', '_')}"
