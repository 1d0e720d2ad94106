"""Where a body stands (#46.3): the paths up to its highest bodies, and the bodies right under it."""

from typing import NamedTuple

from catalog.documents import Document, Reference
from portal.catalogue import Catalogue
from portal.navigation.links import link_page
from portal.navigation.relationships import LinkPage, LinkSelection

MOST_PATHS = 5
MOST_LEVELS = 10
ABOVE = LinkSelection("上位団体", per_page=MOST_PATHS)
BELOW = LinkSelection("下位団体")
SHOWN_BELOW = 12


class Hierarchy(NamedTuple):
    paths: list[list[Reference]]  # each from the top down to the body's parent
    below: LinkPage


def body_hierarchy(catalogue: Catalogue, document: Document) -> Hierarchy:
    def found() -> Hierarchy:
        below = link_page(catalogue, document, LinkSelection(BELOW.designator, per_page=SHOWN_BELOW))
        return Hierarchy([path for path in _paths(catalogue, document, (), MOST_PATHS) if path], below)

    return catalogue.remembered(("hierarchy", document.id), found)


def _paths(catalogue: Catalogue, body: Document, under: tuple[str, ...], most: int) -> list[list[Reference]]:
    """A path ends where it would come round to a body that it has passed."""
    passed = (*under, body.id)
    links = link_page(catalogue, body, ABOVE).links if len(passed) <= MOST_LEVELS else []
    parents = [link.target for link in links if link.target.id not in passed and not link.target.prose]
    held = catalogue.entities(parent.id for parent in parents if parent.id)
    paths: list[list[Reference]] = []
    for parent in parents:
        if room := most - len(paths):
            above = _paths(catalogue, held[parent.id], passed, room) if parent.id in held else [[]]
            paths += [[*path, parent] for path in above]
    return paths or [[]]
