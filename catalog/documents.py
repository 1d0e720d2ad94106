"""The search document: an entity with its links resolved, as the portal reads it."""

from __future__ import annotations

from typing import Literal

import msgspec
from msgspec import Struct

from catalog.model import Entity, EntityType, Identifier

Basis = Literal["identifier", "heading", "inferred", "manual", "unresolved"]


class Reference(Struct, array_like=True, gc=False):
    """Enough of a link's target to show it. `id` is None where nothing is held."""

    id: str | None
    type: EntityType | None
    label: str
    responsibility: str = ""
    description: str = ""
    url: str = ""
    identifiers: list[Identifier] = []  # of a target that is not held, so that it can be found outside
    stated_id: str = ""  # likewise: the ID that the link gives
    reading: str = ""  # likewise
    prose: bool = False  # the label is an unstructured description (#41.4), not a title

    @property
    def indexed_as(self) -> str:
        """Its name in the `link` field. Records that give the same ID for what is not held share one."""
        return self.id or (self.stated_id and f"?{self.stated_id}")


class ResolvedLink(Struct, array_like=True, gc=False):
    """A link with one designator, or none. A stated link with several designators gives several of these."""

    element: str
    designator: str
    target: Reference
    basis: Basis
    numbering: str = ""
    explanation: str = ""
    source: str = ""
    note: str = ""  # for staff only
    reason: str = ""  # why an inferred link is believed
    candidates: list[str] = []  # the records that fit, when the target is ambiguous
    # The entity that states the link, when this one only borrows it: a manifestation from its work's
    # record, or a derived work from a manifestation. The far end sees the link as coming from there.
    via: str = ""

    @property
    def kind(self) -> str:
        return f"{self.element}\t{self.designator}"


class Document(Struct, array_like=True, gc=False):
    """One entity. It holds the links that it states; links to it are found by query."""

    id: str
    type: EntityType
    label: str  # for display: a manifestation's includes its volume
    entity: Entity  # the attributes; its `links` and `items` are empty
    links: list[ResolvedLink] = []
    items: list[Entity] = []  # a manifestation's copies, from its own record and from holdings records
    aliases: list[str] = []  # IDs that were merged into this one, and redirect to it
    merged_by: list[str] = []  # why they were: the linker's reasons
    members: list[str] = []  # a derived work's or expression's manifestations that other records link to
    carries: list[str] = []  # entities with no document of their own; see catalog.carried
    other_titles: list[str] = []  # its work's titles, by which a manifestation is also found
    other_names: list[str] = []  # likewise, its agents' variant names
    relationships: list[str] = []  # designators that hold for it through its works or other records
    has_record: bool = True  # False for a heading with no record, and for what is derived
    see: bool = False  # no entity, but a browse list's reference from a variant to its one link's target

    @property
    def works(self) -> list[str]:
        return [link.target.id for link in self.links if link.element == "42.4" and link.target.id]


# MessagePack is read twice as fast as JSON, and in a row's JSON it is base64, which needs no escaping.
# The structs above are stored as bare arrays, so a change to their fields needs a new INDEX_VERSION.
encode_document = msgspec.msgpack.Encoder().encode
decode_document = msgspec.msgpack.Decoder(Document).decode
