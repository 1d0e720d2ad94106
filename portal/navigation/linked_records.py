"""The works, expressions and copies that name an agent or a subject, which no list of resources shows."""

from typing import NamedTuple

from catalog.documents import Document
from catalog.engines.interface import Request
from catalog.query import MANIFESTATIONS, And, Or, Prefix
from portal.catalogue import Catalogue
from portal.navigation.incoming import names_of, sources_of

RECORDS_SHOWN = 20


class LinkedRecords(NamedTuple):
    total: int
    first: list[tuple[Document, list[str]]]  # each with its designators


def linked_records(catalogue: Catalogue, document: Document) -> LinkedRecords:
    if sources_of(catalogue, document).are_manifestations:
        return LinkedRecords(0, [])
    names = names_of(document)
    naming = Or(tuple(Prefix("link", f"{name}\t{chapter}") for name in names for chapter in ("44", "45")))
    found = catalogue.search(Request(And((naming,), (MANIFESTATIONS,)), "filing", RECORDS_SHOWN))

    def designators(source: Document) -> list[str]:
        stated = (link.designator for link in source.links if link.target.id in names and link.designator)
        return list(dict.fromkeys(stated))

    return LinkedRecords(found.total, [(hit.document, designators(hit.document)) for hit in found.hits])
