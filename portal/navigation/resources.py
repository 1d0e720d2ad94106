"""All the manifestations of a work, agent, subject or series (#41.1 a), as a search within them."""

from catalog import designators
from catalog.documents import Document
from catalog.engines.interface import Count, Request
from catalog.model import RESOURCE_TYPES
from catalog.query import Or, Prefix, Query, Terms, every, term
from portal.catalogue import Catalogue, among
from portal.errors import InvalidParameter
from portal.navigation.expansion import class_number, expansion
from portal.navigation.kinds import EMBODIES, embodying, names_of
from portal.search.parts import is_upward
from portal.search.results import Results
from portal.search.running import Scope, run_search
from portal.search.state import Search

CLASSIFIED = "分類"


def resources(catalogue: Catalogue, document: Document, search: Search, language: str = "ja") -> Results:
    if search.type != "manifestation":
        raise InvalidParameter(
            "type",
            "an entity's resources are manifestations; group=work gives one a work",
            "ここに指定できるのは manifestation だけです。著作ごとにまとめるには group=work を使います",
        )
    known = designators.find(search.designator)
    role = known.term if known else search.designator
    names = _names(catalogue, document, search.expand)
    query = _related(document, names, role, search.expand)
    return run_search(catalogue, search, language, Scope(query, _wholes(catalogue, document, query)))


def roles(catalogue: Catalogue, document: Document, expand: bool = False) -> list[tuple[str, int]]:
    """The designators by which manifestations are related to the entity, commonest first, with their totals."""
    names = _names(catalogue, document, expand)
    # A link of an item counts for its manifestation, but only the item's own document shows its kind.
    linked = Or((among("resource", names), *(Prefix("link", f"{name}\t") for name in names[:100])))
    kinds = catalogue.search(Request(linked, limit=0, counts=(Count("link_kind"),))).counts["link_kind"]
    terms = sorted({kind.partition("\t")[2] for kind, _ in kinds} - {""})
    manifestations = term("type", "manifestation")
    requests = [
        Request(every(manifestations, _related(document, names, each, expand)), limit=0) for each in terms
    ]
    totals = [found.total for found in catalogue.search_many(requests)]
    return sorted((role for role in zip(terms, totals, strict=True) if role[1]), key=lambda role: -role[1])


def _names(catalogue: Catalogue, document: Document, expand: bool) -> list[str]:
    added = [each.id for each in expansion(catalogue, document) if each.id] if expand else []
    return [*names_of(document), *added]


def _related(document: Document, names: list[str], role: str, expand: bool) -> Query:
    number = class_number(document)
    if number and role in ("", CLASSIFIED):
        classed = Prefix("ndc_number", number) if expand else term("ndc_number", number)
        return Or((classed, among("resource", [f"{name}\t{role}" if role else name for name in names])))
    if role:
        return among("resource", [f"{name}\t{role}" for name in names])
    if document.type in RESOURCE_TYPES:
        # Not every link: an adaptation of a work, or a book about it, is no manifestation of it.
        return Or((_embodiments(document), _parts(document, names)))
    return among("resource", names)


def _embodiments(document: Document) -> Query:
    if document.type in EMBODIES:
        return term("link", embodying(document.id, document.type))
    return Terms(
        "ids", tuple(each.target.id for each in document.links if each.element == "42.8" and each.target.id)
    )


def _parts(document: Document, names: list[str]) -> Query:
    """Whichever end states the link."""
    upward = [each.term for each in designators.every() if each.upward]
    listed = [
        link.target.id
        for link in document.links
        if link.target.id and is_upward(designators.inverse(link.designator))
    ]
    return Or(
        (among("resource", [f"{name}\t{each}" for name in names for each in upward]), among("ids", listed))
    )


def _wholes(catalogue: Catalogue, document: Document, query: Query) -> tuple[str, ...]:
    """The entity's IDs if any of these resources has a place in it."""
    if document.type not in RESOURCE_TYPES:
        return ()
    names = names_of(document)
    placed = every(query, Or(tuple(Prefix("part", f"{name}\t") for name in names)))
    return names if catalogue.search(Request(placed, limit=0)).total else ()
