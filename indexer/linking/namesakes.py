"""Which agents, subjects or series are the same. In doubt, they stay apart."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import partial

from catalog.model import Name
from indexer.linking.clusters import Clusters
from indexer.linking.corrections import Corrections
from indexer.linking.facts import Facts, Naming
from indexer.linking.headings import is_derived
from indexer.linking.results import Identity
from indexer.linking.rules import rules


def identify(
    component: Sequence[Facts], corrections: Corrections, joined: Mapping[str, list[str]]
) -> dict[str, Identity]:
    if len(component) == 1:
        (facts,) = component
        return {facts.id: Identity(facts.id, facts.type, facts.label, facts.names)}
    return _Namesakes(component, corrections, joined).identities()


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
        self, component: Sequence[Facts], corrections: Corrections, joined: Mapping[str, list[str]]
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
            # One that a librarian keeps out of the group does not stop the others.
            group = [node for node in group if self._kept_from[node].isdisjoint(group)]
            if len(group) > 1 and (reason == "identifier" or len(deaths) < 2) and self._clusters.join(group):
                for node in group:
                    self._reasons.setdefault(node, reason)

    def _place_headings(self) -> None:
        """A heading with no identifier links if exactly one entity fits (#41.4)."""
        by_name: dict[tuple[str, str], list[str]] = defaultdict(list)
        by_variant: dict[tuple[str, str], list[str]] = defaultdict(list)
        for node in self._identified:
            naming = self._naming[node]
            by_name[naming.family, naming.name].append(node)
            for variant in naming.variants:
                by_variant[naming.family, variant].append(node)

        unplaced = []
        for node, naming in self._naming.items():
            if not all(map(is_derived, self._clusters.members(node))):
                continue
            name = naming.family, naming.name
            named = [other for other in by_name[name] if _fits(naming, self._naming[other])]
            exact = [other for other in named if _same_access_point(naming, self._naming[other])]
            varied = [other for other in by_variant[name] if _fits(naming, self._naming[other])]
            allowed = partial(self._clusters.may_join, node)
            fitting = [*filter(allowed, exact)] or [*filter(allowed, named)] or [*filter(allowed, varied)]
            entities = set(map(self._clusters.leader, fitting))
            if len(entities) > 1 and naming.family != "series":
                self._ambiguous[node] = fitting
            elif len(entities) == 1:
                self._clusters.join([fitting[0], node])
                self._reasons.setdefault(node, "heading" if named else "variant")
            else:
                unplaced.append(node)
        self._join_by(unplaced, lambda _, n: [(n.name, n.born)] if n.born else [], "name_and_birth")
        self._place_undated(unplaced)

    def _place_undated(self, headings: list[str]) -> None:
        """`Austen, Jane` is `Austen, Jane, 1775-1817` when the catalogue knows no other."""
        dated: dict[str, set[str]] = defaultdict(set)
        for node in headings:
            if (naming := self._naming[node]).born or naming.died:
                dated[naming.name].add(self._clusters.leader(node))
        for node in headings:
            naming = self._naming[node]
            plain = naming.family == "agent" and not naming.born and _is_bare(naming)
            others = dated[naming.name] - {self._clusters.leader(node)} if plain else set()
            if (
                len(others) == 1
                and _fits(naming, self._naming[min(others)])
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


def _fits(heading: Naming, entity: Naming) -> bool:
    if heading.family == "subject":
        return heading.scheme in ("", entity.scheme) or not entity.scheme
    if heading.family == "series":
        return not (heading.publishers and entity.publishers) or bool(
            {*heading.publishers} & {*entity.publishers}
        )
    if heading.born and heading.born != entity.born:
        return False
    if heading.died and entity.died != heading.died and (entity.died or not heading.born):
        return False
    # `鈴木, 一郎 (医師)` is told from other 鈴木一郎 on purpose.
    return bool(heading.born or heading.died) or _is_bare(heading) or _same_access_point(heading, entity)


def _is_bare(naming: Naming) -> bool:
    return "(" not in _plain(naming.access_point)


def _same_access_point(one: Naming, other: Naming) -> bool:
    return _plain(one.access_point) == _plain(other.access_point)


def _plain(access_point: str) -> str:
    return unicodedata.normalize("NFKC", access_point).replace(" ", "").rstrip(".")
