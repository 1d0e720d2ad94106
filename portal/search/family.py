"""The `family` filter: every title in a serial's history, with the issues and articles that they host."""

from collections.abc import Sequence

from catalog.documents import Document
from catalog.query import NOTHING, Or, Query, Terms
from portal.catalogue import Catalogue
from portal.language import translate
from portal.navigation.history import other_forms, serial_history
from portal.navigation.incoming import EMBODIES, embodying, link_kinds, linking_to
from portal.navigation.parts import is_downward, is_upward
from portal.search.results import Filter
from portal.search.state import FAMILY, Search

HOSTS_AT_ONCE = 5000


def family_queries(catalogue: Catalogue, search: Search) -> list[Query]:
    return [_family_query(catalogue, value) for name, value in search.filters if name == FAMILY]


def family_filters(catalogue: Catalogue, search: Search, language: str) -> list[Filter]:
    ids = [value for name, value in search.filters if name == FAMILY]
    held = catalogue.entities(ids)
    heading = translate("history.filter", language)
    return [Filter(FAMILY, each, heading, held[each].label if each in held else each) for each in ids]


def _family_query(catalogue: Catalogue, entity_id: str) -> Query:
    """Like any other filter, a value that names nothing finds nothing."""

    def built() -> Query:
        document = catalogue.entities([entity_id]).get(entity_id)
        return _members(catalogue, document) if document else NOTHING

    return catalogue.remembered(("family", entity_id), built, lambda query: query != NOTHING)


def _members(catalogue: Catalogue, document: Document) -> Query:
    nodes = serial_history(catalogue, document).nodes
    titles = [node.document for node in nodes if node.document]
    titles += other_forms(catalogue, titles)
    listed = [
        link.target.id
        for title in titles
        for link in title.links
        if link.target.id and is_downward(link.designator)
    ]
    ids = [*(title.id for title in titles), *listed]
    # An article may name its journal's work, or the number of a journal that is not held.
    hosts = [*ids, *(work for title in titles for work in title.works)]
    hosts += [name for node in nodes if not node.held and (name := node.reference.indexed_as)]
    works = [title for title in (document, *titles) if title.type in EMBODIES]
    upward = link_kinds(catalogue, lambda element, word: element.startswith("43") and is_upward(word))
    return Or(
        (
            Terms("ids", tuple(ids)),
            Terms("link", tuple(embodying(work.id, work.type) for work in works)),
            linking_to([*hosts, *_issues(catalogue, hosts, upward)], upward),
        )
    )


def _issues(catalogue: Catalogue, hosts: Sequence[str], upward: Sequence[str]) -> list[str]:
    """The titles' parts that have parts of their own. Only the index's values are read, not the records."""
    places = catalogue.values("part", "", linking_to(hosts, upward))
    parts = sorted({place.rpartition("\t")[2] for place in places})
    wholes = {
        place.partition("\t")[0]
        for start in range(0, len(parts), HOSTS_AT_ONCE)
        for place in catalogue.values("part", "", linking_to(parts[start : start + HOSTS_AT_ONCE], upward))
    }
    return sorted(wholes.intersection(parts))
