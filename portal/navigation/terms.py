"""A subject's place in its vocabulary: the ways up, and its narrower and related terms."""

from catalog.carried import reference_to
from catalog.documents import Document, Reference
from portal.catalogue import Catalogue
from portal.navigation.expansion import neighbours

BROADER, NARROWER, RELATED = "上位語", "下位語", "関連語"
MOST_PATHS = 8


def terms(catalogue: Catalogue, document: Document, designator: str) -> list[Reference]:
    """Whichever end states the link."""
    found = neighbours(catalogue, [document], ("47",), {designator})[document.id]
    return [reference_to(each) for each in found]


def paths_up(catalogue: Catalogue, document: Document) -> list[list[Reference]]:
    """Each from a top term down to a broader term of this one. A term may have several; a cycle ends one."""
    growing, done = [[document]], []
    while growing:
        tops = list({path[0].id: path[0] for path in growing}.values())
        broader = neighbours(catalogue, tops, ("47",), {BROADER})
        longer = []
        for path in growing:
            passed = {each.id for each in path}
            steps = [[each, *path] for each in broader[path[0].id] if each.id not in passed]
            longer += steps
            if not steps:
                done.append(path)
        growing = longer[: MOST_PATHS - len(done)]
    return [[reference_to(each) for each in path[:-1]] for path in done if len(path) > 1]
