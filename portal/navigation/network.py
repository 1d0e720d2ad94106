"""An agent's network (#46), a work's derivations (#43) and a subject's neighbours (#47), as graphs."""

from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Literal

from msgspec.structs import replace

from catalog import designators
from catalog.documents import Document
from catalog.model import AGENT_TYPES
from portal import limits
from portal.catalogue import Catalogue
from portal.navigation.graph import Graph, walk
from portal.parameters import Arguments, Choice, Number, Texts

Scope = Literal["agents", "derivations", "subjects"]

DEFAULT_DEPTH = 2
KINDS: dict[Scope, tuple[str, ...]] = {
    "agents": ("names", "family", "organization", "succession", "other"),
    "derivations": ("derivative", "referential", "accompanying", "equivalent", "reproduction", "other"),
    "subjects": ("hierarchy", "related"),
}
_CHAPTERS = {"agents": "46", "derivations": "43", "subjects": "47"}

DEPTH = Number(
    "depth", "Links to follow. Without it, a serial's history is whole.", DEFAULT_DEPTH, "MAX_GRAPH_DEPTH"
)
KIND = Texts(
    "kind",
    "Follows only these kinds of link. "
    + " ".join(f"For {scope}: {', '.join(kinds)}." for scope, kinds in KINDS.items()),
    choices=tuple(dict.fromkeys(kind for kinds in KINDS.values() for kind in kinds)),
)


@dataclass(frozen=True, slots=True)
class NetworkSelection:
    depth: int = DEFAULT_DEPTH
    kinds: tuple[str, ...] = ()  # empty: all


def scope_of(document: Document) -> Scope:
    if document.type in AGENT_TYPES:
        return "agents"
    return "subjects" if document.type == "subject" else "derivations"


def parse_network_selection(
    arguments: Arguments, document: Document, any_kind: bool = False
) -> NetworkSelection:
    """With `any_kind`, a kind that this sort of entity never has is no error: it selects no link."""
    offered = KIND.choices if any_kind else KINDS[scope_of(document)]
    words = (word for value in KIND.read(arguments) for word in value.split(","))
    asked = {Choice(KIND.name, KIND.meaning, offered, "").checked(word.strip()) for word in words}
    depth = DEPTH.read(arguments)
    return NetworkSelection(depth, tuple(kind for kind in offered if kind in asked))


def network(
    catalogue: Catalogue, document: Document, selection: NetworkSelection, limit: int = limits.MAX_GRAPH_NODES
) -> Graph:
    scope = scope_of(document)
    kinds = selection.kinds or KINDS[scope]

    def follows(element: str, designator: str) -> bool:
        return element.startswith(_CHAPTERS[scope]) and kind_of(scope, designator) in kinds

    if document.type in ("work", "expression"):
        document = _with_other_levels(catalogue, document)
    # Seen from one edition, its sister editions stay apart: one may be the revision of another.
    apart = [] if document.type == "work" else _works_of(document)
    fold = partial(_work_for, apart) if scope == "derivations" else None
    return walk(catalogue, document, follows, selection.depth, limit, fold)


def serial_of(catalogue: Catalogue, document: Document) -> Document | None:
    """The serial that this is, or whose work or expression this is."""
    if document.entity.issuance == "serial":
        return document
    records = catalogue.holders(document.members[:1]).values()
    return next((each for each in records if each.entity.issuance == "serial"), None)


@lru_cache(maxsize=1024)
def kind_of(scope: Scope, term: str) -> str:
    """The same for a term and its inverse, so that a filter holds from both ends."""
    known = designators.find(term)
    if scope == "subjects":
        return "hierarchy" if known and known.inverse != known.term else "related"
    if known is None:
        return "other"
    if scope == "derivations":
        return known.kind
    ends = (known, designators.find(known.inverse) or known)
    if any(end.target_types == ("family",) for end in ends):
        return "family"
    if known.earlier is not None:
        return "succession"
    return "names" if known.other_name else "organization"


def _with_other_levels(catalogue: Catalogue, document: Document) -> Document:
    """An expression answers for its work, and both for what their manifestations' records state."""
    others = catalogue.holders([*_works_of(document), *document.members[: limits.MAX_GRAPH_NODES]]).values()
    links = [link for each in others for link in each.links if link.element.startswith("43")]
    works = [name for each in others if each.type == "work" for name in (each.id, *each.members)]
    carried = [name for each in others for name in each.carries]
    return replace(document, links=document.links + links, members=[*document.members, *works, *carried])


def _works_of(document: Document) -> list[str]:
    return [link.target.id for link in document.links if link.element in ("42.2", "42.4") and link.target.id]


def _work_for(apart: list[str], document: Document) -> str:
    """The thirteen volumes of a manga are one adaptation. A collection of works stands for itself."""
    works = _works_of(document)
    return works[0] if len(works) == 1 and works[0] not in (*apart, *document.carries) else document.id
