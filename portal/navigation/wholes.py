"""The paths upward from a part to its hosts and series, and its neighbours in each (#43.1.2)."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from catalog import designators
from catalog.carried import reference_to
from catalog.documents import Document, Reference
from catalog.engines.interface import Request
from catalog.query import MANIFESTATIONS, And, Query, Terms, term
from catalog.text.numbering import UNNUMBERED, order_key
from portal.catalogue import Catalogue
from portal.navigation.incoming import names_of, sources_of
from portal.navigation.parts import PartOrder, Whole, is_downward, is_upward
from portal.navigation.resources import whole_of

# Every whole is still among the links of its part.
MOST_LEVELS = 8
MOST_PATHS = 8
MOST_WHOLES = 40  # on one level
_NEARBY = 2  # closing characters of an order key, in which nearby parts differ


class Step(NamedTuple):
    whole: Reference
    designator: str  # what the whole is to the part
    numbering: str  # of the part within it


class Neighbour(NamedTuple):
    document: Document
    numbering: str


class Path(NamedTuple):
    steps: list[Step]  # the nearest whole first
    previous: Neighbour | None = None  # within the nearest whole
    next: Neighbour | None = None


def paths_upward(catalogue: Catalogue, document: Document) -> list[Path]:
    if document.type not in ("work", "expression", "manifestation"):
        return []
    above, documents = _climb(catalogue, document)
    paths = list(islice(_paths(above, document.id, {*names_of(document)}), MOST_PATHS))
    nearest = {steps[0].whole.id or "" for steps in paths} & documents.keys()
    beside = {whole: _neighbours(catalogue, documents[whole], document) for whole in nearest}
    return [Path(steps, *beside.get(steps[0].whole.id or "", ())) for steps in paths]


def _climb(catalogue: Catalogue, document: Document) -> tuple[dict[str, list[Step]], dict[str, Document]]:
    """Two queries a level. A cycle ends when it brings nothing new."""
    above: dict[str, list[Step]] = {}
    documents = {document.id: document}
    level = [document]
    may_be_listed = sources_of(catalogue, document).may_state(lambda _, word: is_downward(word))
    for height in range(MOST_LEVELS):
        listed = _listing(catalogue, level) if height or may_be_listed else {}
        for part in level:
            steps: dict[str, Step] = {}
            for step in (*_stated(part), *listed.get(part.id, ())):
                name = step.whole.id or step.whole.label
                if name not in steps or (step.numbering and not steps[name].numbering):
                    steps[name] = step
            above[part.id] = list(steps.values())
        reached = (step.whole.id for part in level for step in above[part.id])
        found = catalogue.entities([name for name in reached if name and name not in documents][:MOST_WHOLES])
        documents |= found
        level = list(found.values())
        if not level:
            break
    return above, documents


def _stated(part: Document) -> Iterator[Step]:
    for link in part.links:
        # Where one edition of a work appeared says nothing of the work, which only borrows that link.
        borrowed = link.via and part.type != "manifestation" and link.designator == "上位"
        if is_upward(link.designator) and not link.target.prose and not (borrowed and link.element == "43.3"):
            yield Step(link.target, link.designator, link.numbering)


def _listing(catalogue: Catalogue, parts: list[Document]) -> dict[str, list[Step]]:
    """The wholes whose own records name these parts."""
    kinds = [
        f"{element}\t{each.inverse}"
        for each in designators.every()
        if each.upward
        for element in each.elements
    ]
    wanted = {f"{name}\t{kind}": part.id for part in parts for name in names_of(part) for kind in kinds}
    steps: dict[str, list[Step]] = defaultdict(list)
    for hit in catalogue.search(Request(Terms("link", tuple(wanted)), "filing", MOST_WHOLES)).hits:
        for link in hit.document.links:
            if not link.via and (part := wanted.get(f"{link.target.id}\t{link.kind}")):
                upward = designators.inverse(link.designator)
                steps[part].append(Step(reference_to(hit.document), upward, link.numbering))
    return steps


def _paths(above: dict[str, list[Step]], part: str, passed: set[str]) -> Iterator[list[Step]]:
    for step in above.get(part, ()):
        whole = step.whole.id or ""
        if whole not in passed:
            higher = _paths(above, whole, passed | {whole}) if len(passed) <= 2 * MOST_LEVELS else iter(())
            yield [step, *next(higher, [])]
            yield from ([step, *steps] for steps in higher)


def _neighbours(
    catalogue: Catalogue, host: Document, part: Document
) -> tuple[Neighbour | None, Neighbour | None]:
    """The nearest parts with another number. Unnumbered parts have no order to follow."""
    whole = whole_of(host)
    alike: Query = (
        MANIFESTATIONS
        if part.type == "manifestation"
        else And((term("type", part.type),), excluded=(MANIFESTATIONS,))
    )
    own = _first_place(whole, part).partition("\t")[0]
    if own in ("", UNNUMBERED) and not whole.listed:
        return None, None
    # A long series is not read whole for each of its volumes: the hundred around this one usually do.
    if len(own) > _NEARBY + 1 and not whole.listed:
        start = own[:-_NEARBY]
        near = (each for name in whole.names for each in catalogue.values("part", f"{name}\t{start}", alike))
        places = _beside(sorted(value.partition("\t")[2] for value in near), part)
        if all(places):
            found = _at(catalogue, whole, places)
            if places == tuple(each and _first_place(whole, each.document) for each in found):
                return found
    return _at(catalogue, whole, _beside(PartOrder(catalogue, whole).places(alike), part))


def _first_place(whole: Whole, part: Document) -> str:
    """As the `part` field has it. A part with two numbers stands at the first."""
    places = (
        f"{order_key(link.numbering or part.entity.volume)}\t{part.id}"
        for link in part.links
        if link.target.id in whole.names and is_upward(link.designator) and not link.via
    )
    return min(places, default="")


def _beside(places: list[str], part: Document) -> tuple[str, str]:
    """The places before and after the part's; empty where there is none."""
    ending = f"\t{part.id}"
    index = next((index for index, place in enumerate(places) if place.endswith(ending)), None)
    if index is None or (own := places[index].removesuffix(ending)) == UNNUMBERED:
        return "", ""

    def nearest(indexes: range) -> str:
        others = (places[each] for each in indexes)
        return next((place for place in others if place.partition("\t")[0] not in (own, UNNUMBERED)), "")

    return nearest(range(index - 1, -1, -1)), nearest(range(index + 1, len(places)))


def _at(
    catalogue: Catalogue, whole: Whole, places: tuple[str, str]
) -> tuple[Neighbour | None, Neighbour | None]:
    before, after = (place.partition("\t")[2] for place in places)
    documents = catalogue.entities(filter(None, (before, after)))
    found = {name: Neighbour(each, whole.numbering_of(each)) for name, each in documents.items()}
    return found.get(before), found.get(after)
