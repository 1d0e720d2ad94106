"""A document on its way to the index."""

from msgspec import Struct
from msgspec.structs import replace

from catalog.documents import Document, ResolvedLink
from catalog.model import Entity, Name
from indexer.flattening.view import Known


class Draft(Struct, gc=False):
    """The document, and what it is also found and filtered by without showing it."""

    document: Document
    named: dict[str, Known] = {}  # the targets of its links
    titles: list[Name] = []  # its work's
    item_links: list[ResolvedLink] = []
    relationships: list[str] = []  # designators, besides those of its own links
    fame: int = 1


def attributes(entity: Entity) -> Entity:
    return replace(entity, links=[], items=[])
