"""Which agents, subjects or series are the same. In doubt, they stay apart."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence

from catalog.model import Name
from indexer.linking.clusters import Clusters
from indexer.linking.corrections import Corrections
from indexer.linking.facts import Facts, Naming
from indexer.linking.heading_targets import HeadingTargets, fits, is_bare
from indexer.linking.headings import is_derived
from indexer.linking.other_names import add_other_names
from indexer.linking.results import MAX_CANDIDATES, Identity
from indexer.linking.rules import rules
from indexer.linking.undated_persons import same_persons, undated_namesakes


def identify(
    component: Sequence[Facts],
    corrections: Corrections,
    joined: Mapping[str, list[str]],
    titles: Mapping[str, list[str]],
) -> dict[str, Identity]:
    """`titles` are those credited to each of the `undated_namesakes`."""
    if len(component) == 1:
        (facts,) = component
        return {facts.id: Identity(facts.id, facts.type, facts.label, facts.names)}
    identities = _Namesakes(component, corrections, joined, titles).identities()
    add_other_names(component, identities, [*corrections.pairs(identities, "never_merge")])
    return identities


def precedence(facts: Facts) -> tuple[bool, bool, int, bool, int, str]:
    """The first in this order gives a merged entity its ID and its label."""
    dated = len(facts.naming.born + facts.naming.died) if facts.naming else 0
    return (
        facts.type != "manifestation",
        is_derived(facts.id),
        rules().preference(facts.id),
        not facts.has_record,
        -dated,
        facts.id,
    )


def distinct_names(names: Iterable[Name]) -> list[Name]:
    found: dict[tuple[str, str], Name] = {}
    for name in names:
        found.setdefault((name.value, name.reading), name)
    return list(found.values())


class _Namesakes:
    def __init__(
        self,
        component: Sequence[Facts],
        corrections: Corrections,
        joined: Mapping[str, list[str]],
        titles: Mapping[str, list[str]],
    ) -> None:
        self._facts = {facts.id: facts for facts in component}
        self._naming = {facts.id: facts.naming for facts in component if facts.naming}
        self._clusters = Clusters(self._facts)
        self._reasons: dict[str, str] = {}
        self._kept_from: dict[str, set[str]] = defaultdict(set)
        self._ambiguous: dict[str, list[str]] = {}
        self._identified = [node for node in self._naming if not is_derived(node)]
        self._mark_identified(joined)
        self._apply(corrections)
        self._join_by(self._naming, lambda _, naming: naming.numbers, "identifier")
        self._join_by(self._identified, self._full_name, "name_and_birth")
        for persons in undated_namesakes(component):
            for group, reason in same_persons(persons, titles, self._clusters):
                self._join(group, reason)
        self._place_headings()

    def _mark_identified(self, joined: Mapping[str, list[str]]) -> None:
        """Different IDs from one authority file never merge; nor do two publications."""
        for node in self._facts:
            self._clusters.join(joined.get(node, ()))
        for node in self._identified:
            if self._facts[node].type == "manifestation":
                self._clusters.mark(node, "record", joined.get(node, [node])[0])
            else:
                self._clusters.mark(node, node.partition(":")[0], node)

    def _apply(self, corrections: Corrections) -> None:
        for pair in corrections.pairs(self._facts, "never_merge"):
            self._clusters.keep_apart(*pair)
            self._kept_from[pair[0]].add(pair[1])
        for pair in corrections.pairs((f.id for f in self._facts.values() if not f.candidates), "merge"):
            self._clusters.join(pair, force=True)
            self._reasons.update(dict.fromkeys(pair, "manual"))

    def _full_name(self, node: str, naming: Naming) -> list[Hashable]:
        if naming.family != "agent":
            return []
        kind = self._facts[node].type
        return [(kind, naming.name, naming.born)] if naming.born or kind == "corporate_body" else []

    def _join_by(
        self, nodes: Iterable[str], keys: Callable[[str, Naming], Iterable[Hashable]], reason: str
    ) -> None:
        groups: dict[Hashable, list[str]] = defaultdict(list)
        for node in nodes:
            naming = self._naming[node]
            for key in keys(node, naming):
                groups[naming.family, key].append(node)
        for group in groups.values():
            deaths = {self._naming[node].died for node in group} - {""}
            if len(group) > 1 and (reason == "identifier" or len(deaths) < 2):
                self._join(group, reason)

    def _join(self, group: list[str], reason: str) -> None:
        # One that a librarian keeps out of the group does not stop the others.
        inside = set(group)
        group = [node for node in group if self._kept_from[node].isdisjoint(inside)]
        if len(group) > 1 and self._clusters.join(group):
            for node in group:
                self._reasons.setdefault(node, reason)

    def _place_headings(self) -> None:
        """A heading with no identifier links if exactly one entity fits (#41.4)."""
        targets = HeadingTargets({node: self._naming[node] for node in self._identified})
        headings = {node: naming for node, naming in self._naming.items() if is_derived(node)}
        namesakes = Counter((naming.family, naming.name) for naming in headings.values())
        placed = {
            node for cluster in self._clusters.all() if not all(map(is_derived, cluster)) for node in cluster
        }
        unplaced = []
        for node, naming in headings.items():
            if node in placed:
                continue
            asked = naming, namesakes[naming.family, naming.name] > 1
            named = self._allowed(node, targets.exact(*asked)) or self._allowed(node, targets.named(*asked))
            fitting = named or self._allowed(node, targets.by_variant(*asked))
            if len(fitting) > 1 and naming.family != "series":
                self._ambiguous[node] = fitting
            elif len(fitting) == 1:
                placed.update(self._clusters.members(node))
                self._clusters.join([fitting[0], node])
                self._reasons.setdefault(node, "heading" if named else "variant")
            else:
                unplaced.append(node)
        self._join_by(unplaced, lambda _, n: [(n.name, n.born)] if n.born else [], "name_and_birth")
        self._place_undated(unplaced)

    def _allowed(self, heading: str, fitting: Iterable[str]) -> list[str]:
        """One node of each entity that the heading may join, up to as many as are ever named."""
        found: dict[str, str] = {}
        for node in fitting:
            if self._clusters.may_join(heading, node):
                found.setdefault(self._clusters.leader(node), node)
                if len(found) == MAX_CANDIDATES:
                    break
        return list(found.values())

    def _place_undated(self, headings: list[str]) -> None:
        """`Austen, Jane` is `Austen, Jane, 1775-1817` when the catalogue knows no other."""
        dated: dict[str, set[str]] = defaultdict(set)
        for node in headings:
            if (naming := self._naming[node]).born or naming.died:
                dated[naming.name].add(self._clusters.leader(node))
        for node in headings:
            naming = self._naming[node]
            plain = naming.family == "agent" and not naming.born and is_bare(naming)
            few = plain and len(dated[naming.name]) <= 2
            others = dated[naming.name] - {self._clusters.leader(node)} if few else set()
            if (
                len(others) == 1
                and fits(naming, self._naming[min(others)])
                and self._clusters.join([*others, node])
            ):
                self._reasons.setdefault(node, "heading")

    def identities(self) -> dict[str, Identity]:
        found: dict[str, Identity] = {}
        for cluster in self._clusters.all():
            members = sorted((self._facts[node] for node in cluster), key=precedence)
            first = members[0]
            names = distinct_names(name for facts in members for name in facts.names)
            nodes = [facts.id for facts in members] if len(members) > 1 else []
            for facts in members:
                reason = self._reasons.get(facts.id, "") if facts is not first else ""
                found[facts.id] = Identity(first.id, first.type, first.label, names, nodes, reason)
        for node, fitting in self._ambiguous.items():
            if not found[node].nodes:
                found[node].id = ""
                found[node].candidates = sorted({found[other].id for other in fitting})
        return found
