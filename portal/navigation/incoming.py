"""Links to an entity are not stored with it. These are the names and kinds by which the index finds them."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from catalog.documents import Document
from catalog.engines.interface import Count, Request
from catalog.query import And, Everything, Or, Prefix, Query, Terms, term
from portal.catalogue import Catalogue

EMBODIES = {"work": "42.4", "expression": "42.6"}
_TERMS_IN_A_CLAUSE = 20_000

Follows = Callable[[str, str], bool]  # of an element and a designator, as either end may state them


class Sources(NamedTuple):
    """The documents that link to an entity. A kind that none of them has need not be searched for."""

    kinds: list[tuple[str, str]]  # the element and designator of all their links, wherever those lead
    types: list[str]
    are_manifestations: bool  # all of them

    def may_state(self, follows: Follows) -> bool:
        return any(follows(*kind) for kind in self.kinds)


def names_of(document: Document) -> tuple[str, ...]:
    """The IDs whose incoming links are this entity's, its own first."""
    if document.type == "manifestation":
        others = [link.target.id for link in document.links if link.element in EMBODIES.values()]
    else:
        others = list(document.members)
    return tuple(dict.fromkeys(filter(None, [document.id, *others])))


def embodying(entity_id: str, entity_type: str) -> str:
    """The value of `link` on the manifestations of a work or expression."""
    return f"{entity_id}\t{EMBODIES[entity_type]}\t"


def linking_to(names: Iterable[str], kinds: Sequence[str]) -> Query:
    values = tuple(f"{name}\t{kind}" for name in names for kind in kinds)
    starts = range(0, len(values), _TERMS_IN_A_CLAUSE)
    return Or(tuple(Terms("link", values[start : start + _TERMS_IN_A_CLAUSE]) for start in starts))


def pointing_at(names: Iterable[str]) -> Query:
    """By a link of any kind."""
    return Or(tuple(Prefix("link", f"{name}\t") for name in names))


def sources_of(catalogue: Catalogue, document: Document) -> Sources:
    """Also of what the document carries. Most parts of a page ask, so it is kept."""
    names = tuple(dict.fromkeys((*names_of(document), *document.carries)))

    def counted() -> Sources:
        # A manifestation links to its own work, which says nothing of it.
        itself = (term("ids", document.id),) if document.type == "manifestation" else ()
        counts = (Count("link_kind"), Count("type"))
        found = catalogue.search(Request(And((pointing_at(names),), itself), limit=0, counts=counts))
        kinds = [value.partition("\t")[::2] for value, _ in sorted(found.counts["link_kind"])]
        types = dict(found.counts["type"])
        return Sources(kinds, sorted(types), types.get("manifestation", 0) == found.total)

    return catalogue.remembered(("sources", names), counted)


def link_kinds(catalogue: Catalogue, follows: Follows) -> list[str]:
    return [kind for kind in every_link_kind(catalogue) if follows(*kind.split("\t", 1))]


def every_link_kind(catalogue: Catalogue) -> list[str]:
    """The kinds of link in the catalogue, coined ones too, as the index writes them."""

    def counted() -> list[str]:
        counts = catalogue.search(Request(Everything(), limit=0, counts=(Count("link_kind"),))).counts
        return sorted(value for value, _ in counts["link_kind"])

    return catalogue.remembered("every link kind", counted)
