"""A document on its way to the index."""

from msgspec import Struct
from msgspec.structs import replace

from catalog.documents import Document, ResolvedLink
from catalog.elements import MAKING
from catalog.model import RESOURCE_TYPES, Entity, Name
from indexer.flattening.known import Known


class Draft(Struct, gc=False):
    """The document, and what it is also found and filtered by without showing it."""

    document: Document
    named: dict[str, Known] = {}  # the targets of its links
    titles: list[Name] = []  # its work's, other than its own
    item_links: list[ResolvedLink] = []  # its copies', and others that it is found by but does not show
    fame: int = 1


def add_other_names(draft: Draft) -> None:
    """Note on a finished document its makers' variant names, so that a result can say which one matched."""
    document = draft.document
    if document.type in RESOURCE_TYPES:
        makers = [link.target.id for link in document.links + draft.item_links if link.element in MAKING]
        for maker in dict.fromkeys(makers):
            if maker in draft.named:
                document.other_names += draft.named[maker].making().other_names


def attributes(entity: Entity) -> Entity:
    return replace(entity, links=[], items=[])
