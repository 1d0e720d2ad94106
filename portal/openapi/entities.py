"""The shapes of entities and links. tests/portal/openapi checks the answers against every shape."""

from typing import TYPE_CHECKING, Annotated, Literal, NotRequired, TypedDict

import msgspec

from catalog import model
from catalog.documents import Basis
from catalog.model import EntityType, Identifier, Issuance, Publication
from portal.navigation.relationships import Direction


def doc(text: str) -> msgspec.Meta:
    return msgspec.Meta(description=text)


Url = Annotated[str, msgspec.Meta(extra_json_schema={"format": "uri"})]
Next = Annotated[Url | None, doc("The next page, or null on the last.")]
Element = Annotated[str, doc("The NCR2018 clause, such as `43.1`.")]
Designator = Annotated[str | None, doc("What the target is, as the Japanese term without its level.")]
Resources = Annotated[int, doc("How many resources it has.")]


class Reference(TypedDict):
    """An entity that is held."""

    id: str
    type: EntityType
    label: str


class Outside(TypedDict):
    """A link to another site."""

    site: str
    url: str
    search: Annotated[bool, doc("A search by title or name, given when no number leads anywhere.")]


class Target(TypedDict):
    """The far end of a link."""

    id: Annotated[str | None, doc("Null where nothing is held.")]
    type: EntityType | None
    label: str
    responsibility: NotRequired[str]
    description: NotRequired[str]
    url: NotRequired[Annotated[str, doc("An address, as the record gives it.")]]
    identifiers: NotRequired[list[Identifier]]
    stated_id: NotRequired[Annotated[str, doc("The ID that the link gives, if it is not held.")]]
    outside: NotRequired[list[Outside]]
    distinction: NotRequired[Annotated[str, doc("What tells it from others that read the same.")]]


class Creator(Target):
    """An agent responsible for a work."""

    designator: Designator


class Link(TypedDict):
    """A relationship, as seen from the entity asked for."""

    element: Element
    designator: Designator
    direction: Annotated[Direction, doc("`outgoing` if this entity states the link.")]
    target: Target
    numbering: str | None
    basis: Annotated[Basis, doc("How the target was found.")]
    explanation: str | None
    source: NotRequired[Annotated[str, doc("The source consulted.")]]
    reason: NotRequired[Annotated[str, doc("Why an inferred link is believed.")]]
    candidates: NotRequired[Annotated[list[str], doc("The records that fit an ambiguous target.")]]
    via: NotRequired[Annotated[str, doc("The work, expression or manifestation whose link this is.")]]
    note: NotRequired[Annotated[str, doc("A cataloguer's note (#43.6, #46.5). Only with the staff token.")]]


class LinkCount(TypedDict):
    """One kind of link."""

    element: Element
    designator: Designator
    direction: Annotated[Direction | None, doc("Given where the designator has no inverse.")]
    count: Annotated[int, doc("Links of this one kind, from records of any type. Not a count of resources.")]
    url: Annotated[Url, doc("Lists them all.")]


class LinkList(TypedDict):
    """Links by element, and the parts of a whole by their numbering."""

    total: int
    links: list[Link]
    next: Next


class Summary(Reference, total=False):
    """An entity in brief."""

    works: Annotated[list[str], doc("The IDs of its works. Every manifestation has this.")]
    creators: list[Creator]
    reading: str
    volume: str
    responsibility: str
    edition: str
    publications: list[Publication]
    year: Annotated[int, doc("The earliest year that the date allows.")]
    year_end: Annotated[int, doc(f"The latest, where it differs; {model.OPEN_ENDED} while a serial goes on.")]
    issuance: Issuance
    languages: Annotated[list[str], doc("MARC language codes.")]
    identifiers: list[Identifier]
    born: str
    died: str
    scheme: Annotated[str, doc("A subject's vocabulary or classification.")]
    notation: Annotated[str, doc("A class number.")]


if TYPE_CHECKING:

    class Attributes(TypedDict): ...

else:
    Attributes = TypedDict(
        "Attributes",
        {
            field.name: field.type if field.required else NotRequired[field.type]
            for field in msgspec.structs.fields(model.Entity)
            if field.name not in ("links", "items")
        },
    )


class Item(Attributes):
    """A copy, with the attributes of the native format. `holding` says where it is."""


class Numbered(Reference):
    """A part of a whole."""

    numbering: str | None


class Whole(Numbered):
    """A host or series, with the numbering of the part in it."""

    designator: Designator


class WayUp(TypedDict):
    """One way from a part to its highest whole."""

    wholes: Annotated[list[Whole], doc("The nearest first.")]
    previous: Annotated[Numbered | None, doc("The neighbour in the nearest whole.")]
    next: Numbered | None


class Volume(Reference):
    """A volume of an edition."""

    volume: str


class Volumes(TypedDict):
    """The volumes of a manifestation's own edition."""

    total: int
    nearest: list[Volume]
    previous: Volume | None
    next: Volume | None


class OtherEditions(TypedDict):
    """How many other editions a work has."""

    work: Reference
    count: int


class CopyLink(TypedDict):
    """What a copy is bound with, or reproduced as."""

    item: str
    designator: Designator
    target: Target


class Entity(Attributes):
    """An entity, with those attributes of the native format that are not empty."""

    label: Annotated[str, doc("For display: a manifestation's includes its volume.")]
    title: NotRequired[Annotated[str, doc("The title proper, where `label` adds to it.")]]
    works: NotRequired[Annotated[list[str], doc("The IDs of a manifestation's works.")]]
    items: NotRequired[list[Item]]
    aliases: NotRequired[Annotated[list[str], doc("IDs that redirect here.")]]
    merged_by: NotRequired[Annotated[list[str], doc("Why they were merged.")]]
    outside: NotRequired[list[Outside]]
    has_record: Annotated[bool, doc("False for a bare heading, and for a derived work or expression.")]
    links: Annotated[list[Link], doc("The first links of each kind.")]
    link_counts: list[LinkCount]
    paths: NotRequired[list[WayUp]]
    volumes: NotRequired[Volumes]
    other_editions: NotRequired[list[OtherEditions]]
    copy_links: NotRequired[list[CopyLink]]


class Citation(TypedDict):
    """A manifestation, cited as plain text."""

    sist02: str
    chicago: str
    url: Annotated[Url, doc("The permanent link.")]


class Problem(TypedDict):
    """An error (RFC 9457)."""

    type: Literal["about:blank"]
    title: str
    status: int
    detail: str
    parameter: NotRequired[Annotated[str, doc("The parameter at fault.")]]
    limit: NotRequired[Annotated[str, doc("The limit that applies to it, one of `x-limits`.")]]
