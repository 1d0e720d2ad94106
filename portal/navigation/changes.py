"""What a link says of a history: which end came first, and the kind of change."""

from typing import NamedTuple

from catalog import designators
from portal.navigation.edges import Edge
from portal.navigation.graph import Graph

# By the designator that names the earlier end (#43.1.1, #46.3). Any other sequence is a "succession".
_KINDS = {
    "継続前": "continuation",
    "合併前": "merger",
    "分割前": "split",
    "吸収前": "absorption",
    "一部吸収前": "part_absorption",
    "派生前": "offshoot",
    "差替前": "replacement",
    "一部差替前": "part_replacement",
    "合併相手": "partner",
    "旧称": "renaming",
    "合併前団体": "merger",
    "合併相手団体": "partner",
    "": "related",
}
KINDS = (*dict.fromkeys(_KINDS.values()), "succession")
# Books have these too, so they are steps of a history only between serials.
LOOSE = ("related", "succession", "replacement", "part_replacement")


class Change(NamedTuple):
    earlier: str
    later: str
    kind: str
    inferred: bool = False
    reason: str = ""
    explanation: str = ""


def kind_of(term: str) -> str:
    known = designators.find(term)
    return _KINDS.get(known.inverse if known and known.earlier is False else term, "succession")


def changes_in(graph: Graph) -> list[Change]:
    """One for two titles, the most telling. Partners are shown by the merger that joins them, if any does."""
    kept: dict[tuple[str, str], Change] = {}
    stated = sorted(map(_change, graph.edges), key=lambda each: (_vagueness(each), each.inferred, each))
    for change in stated:
        pair, unordered = change[:2], change.kind in ("partner", "related")
        if change.earlier == change.later or (unordered and pair[::-1] in kept):
            continue
        first = kept.setdefault(pair, change)
        if change.explanation and not first.explanation:
            kept[pair] = first._replace(explanation=change.explanation)
    for change in [each for each in kept.values() if each.kind == "partner"]:
        one, other = (
            {each.later for each in kept.values() if each.earlier == end and each.kind == "merger"}
            for end in change[:2]
        )
        results = one & other or one | other
        if len(results) == 1 or one & other:
            del kept[change[:2]]
            # "Merged with B to form C" (MARC 785) is said of A alone, but holds for B.
            for end, result in ((end, result) for end in change[:2] for result in results if end != result):
                implied = Change(end, result, "merger", change.inferred, change.reason, change.explanation)
                kept.setdefault((end, result), implied)
    return sorted(kept.values())


def _vagueness(change: Change) -> int:
    """A merger is often recorded from one end as a mere continuation."""
    vague = ("continuation", "renaming", "succession", "partner", "related")
    return vague.index(change.kind) if change.kind in vague else -1


def _change(edge: Edge) -> Change:
    known = designators.find(edge.designator)
    ends = (edge.target, edge.source) if known and known.earlier else (edge.source, edge.target)
    return Change(*ends, kind_of(edge.designator), edge.inferred, edge.link.reason, edge.link.explanation)
