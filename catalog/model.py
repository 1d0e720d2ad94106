"""Entities and links as a source record states them. Encoded as JSON, this is the native format."""

from __future__ import annotations

from typing import Annotated, Literal

from msgspec import Meta, Struct

EntityType = Literal[
    "work", "expression", "manifestation", "item", "person", "family", "corporate_body", "subject"
]
AGENT_TYPES: frozenset[str] = frozenset({"person", "family", "corporate_body"})
RESOURCE_TYPES: frozenset[str] = frozenset({"work", "expression", "manifestation", "item"})

Issuance = Literal["", "monograph", "multipart", "serial", "integrating", "component"]
PublicationKind = Literal["publication", "distribution", "manufacture", "production", "copyright"]
State = Literal["", "available", "on_loan", "reference_only", "unavailable", "missing", "withdrawn"]
Method = Literal["access_point", "structured", "unstructured"]


class Value(Struct, omit_defaults=True, forbid_unknown_fields=True, gc=False):
    """Base of the model: empty fields are left out of JSON, and a misspelt field is an error."""


class Name(Value):
    """A title or a name, with its readings."""

    value: str
    reading: str = ""
    romanized: str = ""
    # Titles: parallel, original, uniform, earlier, later, key, abbreviated or variant.
    # Names: the record's own word, such as 本名. Any other word is shown as it stands.
    kind: str = ""


class Identifier(Value):
    """A number that names an entity. `invalid` ones (#2.34) are found by search but never link."""

    scheme: str
    value: str
    qualifier: str = ""
    invalid: bool = False


class Publication(Value):
    """One statement of publication, distribution, manufacture or production."""

    place: str = ""
    name: str = ""
    date: str = ""
    reading: str = ""
    kind: PublicationKind = "publication"


class Note(Value):
    """A note, or an element that has no field of its own. `staff` notes are never shown to patrons."""

    value: str
    label: str = ""
    staff: bool = False


class Holding(Value):
    """Where an item is."""

    library: str = ""
    location: str = ""
    call_number: str = ""
    volume: str = ""  # which volume this copy is, or which issues of a serial are held
    barcode: str = ""
    availability: str = ""  # the library's own word
    acquired: str = ""  # YYYY-MM-DD or its beginning
    withdrawn: str = ""  # likewise, or as the file has it; patrons are not shown a copy that has this
    state: State = ""  # what `availability` means, by config/statuses.toml unless the record says
    as_of: str = ""  # when `availability` was loaded, unless the record says: ISO 8601 in UTC


class Source(Value):
    """The record as its file had it, for librarians. It never includes cataloguers' notes."""

    format: str
    text: str = ""
    profile: str = ""  # the name of the profile that it was read with


class Target(Value):
    """The far end of a link, by any method of #41.4.

    An `id` or `identifiers` may accompany any method. An access point for an agent, subject or work is
    a heading: it becomes an entity even when it has no record. Everything else is a citation, which
    leads to a record only if exactly one fits.
    """

    id: str = ""
    type: EntityType | None = None
    method: Method = "access_point"
    label: str = ""  # the access point with its dates, or the title alone for a work or a description
    reading: str = ""
    romanized: str = ""
    identifiers: list[Identifier] = []
    variants: list[Name] = []
    scheme: str = ""  # a subject's vocabulary or classification: ndlsh, bsh, ndc9
    born: str = ""  # an agent's dates, where the source has them apart from the access point
    died: str = ""
    creator: Target | None = None  # the name part of a work's access point
    parent: Target | None = None  # the series above a subseries
    numbering: str = ""  # a subseries' number within `parent`
    responsibility: str = ""
    description: str = ""  # edition and imprint of a structured description, or all of an unstructured one
    url: str = ""


# The `inferred` of a link to an agent that a record with no access points names only in its title statement.
FROM_STATEMENT = "statement"


class Link(Value):
    """A relationship, as seen from the entity that states it. Its designators describe the far end."""

    target: Target
    element: str = ""  # the NCR2018 clause, such as 43.1; worked out from the rest when left empty
    designators: list[str] = []
    numbering: str = ""  # #43.1.2
    explanation: str = ""  # #43.1.3, #46.1.2
    source: str = ""  # #43.5, #46.4
    note: str = ""  # #43.6, #46.5: for staff only
    inferred: str = ""  # why the link is believed, when the record does not state it in so many words


class Entity(Value):
    """One record: a work, expression, manifestation, item, agent or subject."""

    id: str
    type: EntityType
    label: str = ""  # title proper, or authorized access point
    reading: str = ""
    romanized: str = ""
    variants: list[Name] = []
    identifiers: list[Identifier] = []

    subtitle: Name | None = None  # other title information
    volume: str = ""  # 上, 巻1, 2019春夏
    part: Name | None = None  # the volume's own title
    responsibility: str = ""
    edition: str = ""
    numbering: str = ""  # of a serial (#2.4)
    publications: list[Publication] = []
    year: int | None = None  # the earliest year that the date allows
    year_end: int | None = None  # the latest, where it differs; OPEN_ENDED while a serial goes on
    issuance: Issuance = ""
    frequency: str = ""
    reproduction: bool = False  # a reprint or facsimile, which carries its original's title
    content_types: list[str] = []  # the NCR2018 terms: テキスト, 機器不用, 冊子
    media_types: list[str] = []
    carrier_types: list[str] = []
    extent: str = ""
    size: str = ""
    languages: list[str] = []  # MARC codes
    original_languages: list[str] = []
    audience: str = ""
    thesis: str = ""
    summary: str = ""
    scale: str = ""
    duration: str = ""
    urls: list[str] = []

    holding: Holding | None = None
    provenance: str = ""

    born: str = ""  # or founded
    died: str = ""
    scheme: str = ""  # a subject's vocabulary or classification
    notation: str = ""  # a class number
    series: bool = False  # a work that is a series, which series statements may name
    sources: list[str] = []  # sources consulted

    notes: list[Note] = []
    links: list[Link] = []
    # Copies that come and go with this record. Under an item, they are further copies of its manifestation.
    items: list[Entity] = []
    modified: str = ""  # YYYYMMDDhhmmss, or its beginning; of two versions of a record the later wins
    source: Source | None = None
    local: dict[str, list[str]] = {}  # the values of the library's own fields; see catalog.local_fields
    suppressed: bool = False  # a record or copy that is stored, but kept from patrons altogether
    source_name: str = ""  # the source that it belongs to; empty for the default one
    nonfiling: str = ""  # the start of `label` or `romanized` that sorting passes over, such as "The "

    @property
    def imprints(self) -> list[Publication]:
        """Its statements of publication or, lacking those, of distribution, manufacture and the like."""
        return [each for each in self.publications if each.kind == "publication"] or self.publications


OPEN_ENDED = 9999


class Deletion(Value):
    """A source's word that a record is gone."""

    id: str
    type: Literal["deletion"]
    modified: str = ""
    source_name: str = ""


class Redirect(Value):
    """The ID of a deleted record, which leads to another source's record of the same publication."""

    id: str
    type: Literal["redirect"]
    to: str
    modified: str = ""


class CopyStatus(Value):
    """A source's latest word on one of its copies, which it names by barcode."""

    type: Literal["status"]
    barcode: Annotated[str, Meta(min_length=1)]
    availability: str = ""
    library: str = ""  # needed only where two libraries of the source use one barcode

    @property
    def id(self) -> str:
        """What messages call it."""
        return self.barcode


Action = Literal["merge", "never_merge", "link"]
CORRECTION_SCHEME = "correction"


class Correction(Value):
    """A librarian's word that two entities are one or are not, or on where a record's link leads."""

    id: Annotated[str, Meta(pattern=f"^{CORRECTION_SCHEME}:")]
    type: Literal["correction"]
    action: Action
    ids: Annotated[list[str], Meta(min_length=2, max_length=2)]  # for a link: the record, then the target
    label: str = ""  # which of the record's links: its target as the record writes it
    note: str = ""  # for staff only
    modified: str = ""


Record = Entity | Deletion | Correction | CopyStatus | Redirect
