"""What a manifestation's copies are bound with (#42.8.0, #43.4) or reproduced as (#43.7).

These links belong to the item, but a patron looks for them on the book's page.
"""

from typing import NamedTuple

from catalog import designators
from catalog.carried import reference_to
from catalog.documents import Document, Reference
from catalog.engines.interface import Request
from catalog.query import Or, Terms
from portal.catalogue import Catalogue
from portal.navigation.incoming import sources_of

BOUND_WITH = "合冊"
ELEMENTS = ("43.4", "43.7")
MOST_COPIES = 50  # the rest show theirs on their own pages


class Binding(NamedTuple):
    item: str
    designator: str
    target: Reference


def bindings(catalogue: Catalogue, document: Document) -> list[Binding]:
    copies = [item.id for item in document.items[:MOST_COPIES]]
    separate = tuple(copy for copy in copies if copy not in document.carries)
    if not (separate or (copies and sources_of(catalogue, document).may_state(lambda el, _: el in ELEMENTS))):
        return []
    kinds = [f"{el}\t{each.term}" for each in designators.every() for el in each.elements if el in ELEMENTS]
    naming = Terms("link", tuple(f"{copy}\t{kind}" for copy in copies for kind in kinds))
    found = []
    for hit in catalogue.search(
        Request(Or((Terms("ids", separate), naming)), "filing", 2 * MOST_COPIES)
    ).hits:
        source = hit.document
        for link in source.links:
            if source.id in copies and link.element in ELEMENTS:
                found.append(Binding(source.id, link.designator or BOUND_WITH, link.target))
            elif source.id in copies and link.element == "42.8":
                found.append(Binding(source.id, BOUND_WITH, link.target))
            elif link.element in ELEMENTS and link.target.id and link.target.id in copies:
                found.append(
                    Binding(link.target.id, designators.inverse(link.designator), reference_to(source))
                )
    once = {(each.item, each.designator, each.target.id or each.target.label): each for each in found}
    return [each for each in once.values() if each.target.id != document.id]
