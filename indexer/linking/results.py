"""What linking finds. Each holds all that documents copy from it, so a changed one marks them stale."""

import msgspec

from catalog.documents import Basis
from catalog.model import EntityType, Name
from indexer.linking.facts import Compact

MAX_CANDIDATES = 20  # that are named for an ambiguous heading or citation


class OtherName(Compact):
    """Another entity that is believed to be the same person."""

    id: str
    label: str
    designator: str
    reason: str


class Identity(Compact):
    """What a node turned out to be."""

    id: str  # of the entity; empty if several fit
    type: EntityType
    label: str
    names: list[Name] = []  # every form, by which its resources are also found
    nodes: list[str] = []  # all that make up the entity, the one that describes it first; empty if just `id`
    reason: str = ""  # why this node is believed to be that entity
    candidates: list[str] = []
    other_names: list[OtherName] = []  # only on the node that gives the entity its ID


class Cited(Compact):
    """Where a citation leads."""

    element: str
    designators: list[str]
    basis: Basis
    type: EntityType | None = None
    label: str = ""
    description: str = ""
    candidates: list[str] = []
    of_work: bool = False  # it leads to the candidates' work, if they turn out to have the same


class Embodiment(Compact):
    work: str
    work_label: str
    expression: str = ""
    expression_label: str = ""
    reason: str = ""  # why it is grouped with the others; empty where its record names the work
    records: list[str] = []  # of the work and the expression, whose links it shares
    translates: str = ""
    original_label: str = ""


class Membership(Compact):
    """A node's works, where they have documents of their own. Empty for a node that stayed alone."""

    embodiments: list[Embodiment] = []
    titles: list[Name] = []  # the works' other titles
    relationships: list[str] = []  # designators that hold for it through its works
    fame: int = 1  # grows with the number of editions, but seldom, so that one more stales few documents


class Expression(Compact):
    id: str
    label: str
    members: list[str]
    aliases: list[str] = []
    record: str = ""
    translates: str = ""  # the expression in the original language, where that is clear
    original_label: str = ""


class Work(Compact):
    id: str
    label: str
    nodes: list[str]  # its records and headings, the one that describes it first
    members: list[str]  # manifestations, the one that describes it first
    expressions: list[Expression]
    aliases: list[str] = []
    titles: list[Name] = []
    linking_members: list[str] = []  # those that state links to other records, or that others link to
    by_others: list[str] = []  # where its parts have different creators: one part by each further one

    def described_by(self) -> list[str]:
        """The members that its documents are made from: each expression's first, and those with links."""
        typical = [expression.members[0] for expression in self.expressions if expression.members]
        return list(dict.fromkeys([*self.members[:1], *self.by_others, *typical, *self.linking_members]))


encode_result = msgspec.msgpack.Encoder().encode
decode_joined = msgspec.msgpack.Decoder(list[str]).decode
decode_identity = msgspec.msgpack.Decoder(Identity).decode
decode_cited = msgspec.msgpack.Decoder(Cited).decode
decode_membership = msgspec.msgpack.Decoder(Membership).decode
decode_work = msgspec.msgpack.Decoder(Work).decode
