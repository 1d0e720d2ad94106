"""What the linker needs to know of a node (a record, or a heading with no record), and nothing else.

Each stage of linking is a pure function of these facts.
"""

from enum import IntEnum
from hashlib import blake2b
from struct import Struct

import msgspec
from msgspec.structs import replace

from catalog.model import EntityType, Name

WORK_TITLES = ("original", "uniform")  # the kinds of variant title that name the work, not the edition


class Role(IntEnum):
    """Why a node is listed under a key."""

    USES = 0  # it has this form of a heading
    NAMED = 1  # an agent, subject or series that has this name or number
    CITABLE = 2  # a record that has this title or number
    CITES = 3  # it cites this ID, title or number
    EMBODIES = 4  # it may be of the work that has this key


class Compact(msgspec.Struct, array_like=True, omit_defaults=True, gc=False):
    """Stored as a bare array."""


class Naming(Compact):
    """How an agent, subject or series is told from others of its family."""

    family: str  # agent, subject or series
    name: str  # match keys, all of them
    access_point: str = ""
    born: str = ""
    died: str = ""
    scheme: str = ""
    variants: list[str] = []
    numbers: list[str] = []
    publishers: list[str] = []
    lives: list[str] = []  # a person's dates, as keys under which the person's other names are looked for


class Citable(Compact):
    """How a record is recognized in another's citation."""

    titles: list[str]  # match keys
    numbers: list[str] = []
    responsibility: str = ""  # a match key of the statement and the agents' names
    publisher: str = ""
    year: int | None = None
    year_end: int | None = None
    serial: bool = False
    volume: bool = False
    reproduction: bool = False
    online: bool = False


class Citation(Compact):
    """A link whose target has to be looked for."""

    place: int  # among the record's links
    element: str
    designators: list[str]
    id: str = ""
    type: EntityType | None = None
    title: str = ""
    numbers: list[str] = []
    responsibility: str = ""
    description: str = ""


class Run(Compact):
    """Where a numbered part or an annual volume stands among its fellows."""

    keys: list[str]  # under which they are looked for
    place: str  # an order key
    year: int = 0  # of an annual volume
    number: int = 0  # of a part, where it is in figures
    publishers: list[str] = []  # match keys; distributors too
    distinctive: bool = False  # the title is unlikely to be another body's as well
    supplement: bool = False  # a preface, an index or the like


class Candidate(Compact):
    """A work that a node is, expresses or embodies."""

    solo: str  # the work's ID if nothing else is of this work
    label: str
    node: str = ""  # the work's own record or heading, where that is named
    titles: list[str] = []  # match keys under which, with `creators`, other editions are looked for
    creators: list[str] = []  # nodes
    volume: str = ""  # as recorded, or as the title gives it
    numbers: list[str] = []  # each ISBN with the title's key
    traits: list[str] = []  # that tell a creator's namesakes apart: form, year and month of first appearance
    transcription: str = ""  # of a text in a digital library: its orthography and its contributors
    by_original: bool = False  # the first of `titles` is an original or uniform title
    run: Run | None = None
    author: str = ""  # the only creator's surname in Latin letters, with the year of birth
    original_languages: list[str] = []


class Realization(Compact):
    """What tells one expression of a work from another."""

    languages: list[str] = []
    content_types: list[str] = []
    contributors: list[str] = []  # nodes
    revision: str = ""
    label: str = ""  # what distinguishes it, in the record's words
    translated: bool = False


class Facts(Compact):
    id: str
    type: EntityType
    label: str
    has_record: bool = True
    headings: list[tuple[int, str, int]] = []  # the link's place, the node, and the hash of the form
    citable: Citable | None = None
    candidates: list[Candidate] = []
    realization: Realization | None = None
    names: list[Name] = []  # the label first, then the variants
    description: str = ""
    citations: list[Citation] = []
    naming: Naming | None = None
    manual: list[int] = []  # the places of links that a correction redirects


encode_facts = msgspec.msgpack.Encoder().encode
decode_facts = msgspec.msgpack.Decoder(Facts).decode


_new_digest = blake2b(digest_size=8).copy  # quicker than setting one up
_as_integer = Struct(">q").unpack


def hashed(key: str | bytes) -> int:
    """Keys are stored as 64 bits. Stages compare the facts themselves, so a collision links nothing."""
    digest = _new_digest()
    digest.update(key.encode() if isinstance(key, str) else key)
    number: int = _as_integer(digest.digest())[0]
    return number


def as_grouped(facts: Facts) -> Facts:
    """Without what grouping never reads, so that a new subject or variant title regroups no work."""
    own, *variants = facts.names
    if facts.type == "manifestation":
        variants = [name for name in variants if name.kind in WORK_TITLES]
    return replace(facts, headings=[], names=[own, *variants])


def keys_of(facts: Facts) -> list[set[int]]:
    """The hashes that the node is listed under, for each role in turn."""
    cites: set[int] = set()
    embodies: set[int] = set()
    for citation in facts.citations:
        cites.update(map(hashed, filter(None, (citation.id, citation.title, *citation.numbers))))
    for candidate in facts.candidates:
        embodies.update(map(hashed, work_keys(candidate, candidate.creators)))
    return [
        {form for _, _, form in facts.headings},
        set(map(hashed, naming_keys(facts))) if facts.naming else set(),
        set(map(hashed, facts.citable.titles + facts.citable.numbers)) if facts.citable else set(),
        cites,
        embodies,
    ]


def naming_keys(facts: Facts) -> list[str]:
    naming = facts.naming
    if naming is None:
        return []
    names = [f"{naming.family}\t{name}" for name in (naming.name, *naming.variants) if name]
    return names + naming.numbers + naming.lives


def work_keys(candidate: Candidate, creators: list[str]) -> list[str]:
    keys = [f"{title}\t{creator}" for title in candidate.titles for creator in creators or ("",)]
    keys += candidate.numbers
    if candidate.author:
        keys += [f"{title}\t{candidate.author}" for title in candidate.titles if title.isascii()]
    if candidate.run:
        keys += candidate.run.keys
    return [*keys, candidate.node] if candidate.node else keys
