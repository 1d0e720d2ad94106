"""What "all" adds to an entity (#41.1 a): an agent's other names, narrower terms, subseries."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from catalog import designators
from catalog.carried import reference_to
from catalog.documents import Document, Reference
from catalog.model import AGENT_TYPES
from catalog.query import Terms
from portal.catalogue import Catalogue
from portal.navigation.class_numbers import class_number

AGENT_ELEMENTS = ("46.1", "46.2", "46.3")
REAL_NAME = "本名"

_YEAR = re.compile(r"[0-9]{3,4}")
_BIRTH_IN_ACCESS_POINT = re.compile(r"([0-9]{3,4})\??-")


class Step(NamedTuple):
    designator: str  # what the neighbour is
    stated_here: bool
    neighbour: Document


def expansion(catalogue: Catalogue, document: Document, enough: int | None = None) -> list[Reference]:
    """Nearest first, and no level more once there are `enough`. A page asks several times, so it is kept."""
    return catalogue.remembered(
        ("expansion", document.id, enough), lambda: _walk(catalogue, document, enough)
    )


def _walk(catalogue: Catalogue, document: Document, enough: int | None) -> list[Reference]:
    """One level at a time, so a cycle ends when it brings nothing new."""
    elements, terms = _followed(document)
    found = {document.id: document}
    level = [document] if terms else []
    while level and (enough is None or len(found) <= enough):
        steps = _steps(catalogue, level, elements, terms)
        reached = {
            step.neighbour.id: step.neighbour
            for each in level
            if each is document or not _is_shared_name(each, steps[each.id])
            for step in steps[each.id]
        }
        level = [each for each in reached.values() if each.id not in found]
        found |= {each.id: each for each in level}
    return [reference_to(each) for each in found.values() if each is not document]


def neighbours(
    catalogue: Catalogue, level: list[Document], elements: Sequence[str], terms: set[str]
) -> dict[str, list[Document]]:
    """For each document, the entities that are one of `terms` to it, whichever end says so."""
    return {
        here: list({step.neighbour.id: step.neighbour for step in steps}.values())
        for here, steps in _steps(catalogue, level, elements, terms).items()
    }


def _followed(document: Document) -> tuple[Sequence[str], set[str]]:
    if document.type in AGENT_TYPES:
        return AGENT_ELEMENTS, {each.term for each in designators.every() if each.other_name}
    if document.type == "subject":
        # The number of a class already says what lies under it.
        return ("47",), set() if class_number(document) else {"下位語"}
    return ("43.1", "43.3"), {"サブシリーズ"}


def _steps(
    catalogue: Catalogue, level: list[Document], elements: Sequence[str], terms: set[str]
) -> dict[str, list[Step]]:
    steps: dict[str, list[Step]] = {document.id: [] for document in level}
    stated = [
        (document.id, link.designator, link.target.id)
        for document in level
        for link in document.links
        if link.target.id and link.element in elements and link.designator in terms
    ]
    targets = catalogue.entities(target for _, _, target in stated)
    for here, designator, target in stated:
        if target in targets:
            steps[here].append(Step(designator, True, targets[target]))
    for here, step in _incoming_steps(catalogue, list(steps), elements, terms):
        steps[here].append(step)
    return steps


def _incoming_steps(
    catalogue: Catalogue, ids: list[str], elements: Sequence[str], terms: set[str]
) -> Iterator[tuple[str, Step]]:
    inverses = [each.term for each in designators.every() if each.inverse in terms]
    wanted = {f"{here}\t{element}\t{term}" for here in ids for element in elements for term in inverses}
    for source in catalogue.documents(Terms("link", tuple(sorted(wanted)))):
        for link in source.links:
            if link.target.id and f"{link.target.id}\t{link.kind}" in wanted:
                yield link.target.id, Step(designators.inverse(link.designator), False, source)


def _is_shared_name(document: Document, steps: list[Step]) -> bool:
    """Whether several people write under this name, as 藤子不二雄. The walk takes it in, and stops there.

    No record says so outright. The signs are two birth years or two real names behind it, or an undated
    name that only others claim as their pen name.
    """
    if document.type != "person":
        return False
    births = {_birth_year(step.neighbour) for step in steps} - {""}
    real_names = {step.neighbour.id for step in steps if step.stated_here and step.designator == REAL_NAME}
    if len(births) > 1 or len(real_names) > 1:
        return True
    is_real_name = any(
        link.target.id == document.id and link.designator == REAL_NAME
        for step in steps
        for link in step.neighbour.links
    )
    return not (_birth_year(document) or is_real_name or any(step.stated_here for step in steps))


def _birth_year(document: Document) -> str:
    if stated := _YEAR.search(document.entity.born):
        return stated[0]
    in_label = _BIRTH_IN_ACCESS_POINT.search(document.label)
    return in_label[1] if in_label else ""
