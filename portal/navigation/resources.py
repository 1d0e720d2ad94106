"""An entity's resources (#41.1 a): the query for every manifestation that it leads to, and their roles."""

from collections.abc import Iterable

from catalog import designators
from catalog.carried import reference_to
from catalog.documents import Document, Reference, ResolvedLink
from catalog.engines.interface import Count, Request
from catalog.facets import Facet, facets
from catalog.model import AGENT_TYPES, RESOURCE_TYPES
from catalog.query import MANIFESTATIONS, And, Or, Query, Terms, every
from portal.catalogue import Catalogue
from portal.navigation.class_numbers import class_number, classed
from portal.navigation.expansion import expansion, neighbours
from portal.navigation.incoming import EMBODIES, embodying, every_link_kind, names_of, pointing_at, sources_of
from portal.navigation.parts import Whole, is_downward
from portal.navigation.relationships import NO_DESIGNATOR

CLASSIFIED = "分類"
ABOUT = "主題"
BY = "by"  # in place of a designator: any role but being the subject
MOST_NAMES_SOUGHT = 100  # of an expansion, for the roles that only items have
MANIFESTED_IN = ("42.3", "42.5", "42.8")


def roles(catalogue: Catalogue, document: Document, expand: bool = False) -> list[tuple[str, int]]:
    """The designators that relate manifestations to the entity, commonest first, with their totals."""
    names = _names(catalogue, document, expand)
    # A link of an item counts for its manifestation, but only the item's own document shows its kind.
    linked = Or((Terms("resource", tuple(names)), pointing_at(names[:MOST_NAMES_SOUGHT])))
    not_counted_yet = And((linked,), excluded=(pointing_at(names_of(document)),))
    found = catalogue.search(Request(not_counted_yet, limit=0, counts=(Count("link_kind"),)))
    stated = {kind.partition("\t")[2] for kind, _ in found.counts["link_kind"]}
    terms = sorted(stated.union(each for _, each in sources_of(catalogue, document).kinds) - {""})
    if document.type in AGENT_TYPES and ABOUT in terms:
        terms.insert(0, BY)
    queries = [_related(document, names, each, expand) for each in terms]
    # Most records give their author no designator, and the roles would seem to leave those out.
    if document.type in AGENT_TYPES and set(terms) - {BY, ABOUT}:
        queries.append(_undesignated(catalogue, document, names))
        terms.append(NO_DESIGNATOR)
    requests = [Request(every(MANIFESTATIONS, each), limit=0) for each in queries]
    totals = [each.total for each in catalogue.search_many(requests)]
    return sorted((role for role in zip(terms, totals, strict=True) if role[1]), key=lambda role: -role[1])


def resource_query(catalogue: Catalogue, document: Document, role: str = "", expand: bool = False) -> Query:
    names = _names(catalogue, document, expand)
    if role == NO_DESIGNATOR and document.type in AGENT_TYPES:
        return _undesignated(catalogue, document, names)
    return _related(document, names, role, expand)


def unexpanded_query(document: Document) -> Query:
    """As `resource_query`, but without subseries, so that making it asks nothing of the engine."""
    return _related(document, list(names_of(document)), "", False)


def resource_queries(catalogue: Catalogue, documents: list[Document]) -> list[Query]:
    """`resource_query` of each. One batch finds those with subseries, and only they cost more."""
    wholes = [each for each in documents if each.type in RESOURCE_TYPES]
    lower = neighbours(catalogue, wholes, ("43.1", "43.3"), {"サブシリーズ"}) if wholes else {}
    return [
        resource_query(catalogue, each) if lower.get(each.id) else unexpanded_query(each)
        for each in documents
    ]


def facets_of_chapter(chapter: str) -> list[Facet]:
    return [facet for facet in facets() if any(each.startswith(chapter) for each in facet.elements)]


def _by(document: Document, names: list[str]) -> Query:
    """An autobiography is both by and about its author, who may have no designator on it."""
    roles = [each.term for each in designators.every() if each.is_role]
    not_about = And((Terms("resource", tuple(names)),), (_linking(names, [ABOUT]),))
    made = [Terms(facet.field, tuple(names)) for facet in facets_of_chapter("44")]
    listed = _listed(link for link in document.links if link.element.startswith("44"))
    return Or((not_about, _linking(names, roles), *made, listed))


def _undesignated(catalogue: Catalogue, document: Document, names: list[str]) -> Query:
    """By the agent, with no word for the role."""
    kinds = (kind.split("\t", 1) for kind in every_link_kind(catalogue))
    terms = sorted({term for element, term in kinds if term and element.startswith("44")})
    listed = _listed(link for link in document.links if link.designator in terms)
    return And((_by(document, names),), excluded=(_linking(names, terms), listed))


def _names(catalogue: Catalogue, document: Document, expand: bool) -> list[str]:
    # A volume of a subseries is a volume of the series, so "all" takes it in unasked.
    expand = expand or document.type in RESOURCE_TYPES
    added = [each.id for each in expansion(catalogue, document) if each.id] if expand else []
    return [*names_of(document), *added]


def _related(document: Document, names: list[str], role: str, expand: bool) -> Query:
    if role == BY:
        return _by(document, names)
    if document.type in RESOURCE_TYPES and not role:
        # Not every link: an adaptation of a work, or a book about it, is no manifestation of it.
        upward = [each.term for each in designators.every() if each.upward]
        listed = [
            link for link in document.links if is_downward(link.designator) or link.element in MANIFESTED_IN
        ]
        return Or((_manifestations_of([reference_to(document)]), _linking(names, upward), _listed(listed)))
    found = [_linking(names, [role]) if role else Terms("resource", tuple(names))]
    if document.type in AGENT_TYPES:
        found.append(_listed(link for link in document.links if role in ("", link.designator)))
    if (number := class_number(document)) and role in ("", CLASSIFIED):
        found.append(classed(number, expand))
    return Or(tuple(found))


def _linking(names: list[str], terms: list[str]) -> Query:
    return Terms("resource", tuple(f"{name}\t{each}" for name in names for each in terms))


def _listed(links: Iterable[ResolvedLink]) -> Query:
    """What the entity's own record names: a whole its parts, an item its manifestation, an agent a work."""
    targets = [link.target for link in links]
    held = tuple(target.id for target in targets if target.id and target.type == "manifestation")
    return Or((Terms("ids", held), _manifestations_of(targets)))


def _manifestations_of(targets: list[Reference]) -> Query:
    return Terms(
        "link", tuple(embodying(each.id, each.type) for each in targets if each.id and each.type in EMBODIES)
    )


def whole_of(document: Document) -> Whole:
    listed = (
        (link.target.id, link.numbering)
        for link in document.links
        if link.target.id and is_downward(link.designator)
    )
    return Whole(names_of(document), tuple(listed))


def as_whole(catalogue: Catalogue, document: Document, query: Query) -> Whole | None:
    """None unless one of these resources has a place in the entity."""
    if document.type not in RESOURCE_TYPES:
        return None
    whole = whole_of(document)
    # `placed` reads a term for each volume, so the links that nearly always give the place are tried first.
    kinds = [f"{el}\t{each.term}" for each in designators.every() if each.upward for el in each.elements]
    linked = Terms("link", tuple(f"{name}\t{kind}" for name in whole.names for kind in kinds))
    totals = (
        catalogue.search(Request(every(query, each), limit=0)).total for each in (linked, whole.placed())
    )
    return whole if any(totals) else None
