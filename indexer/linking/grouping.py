"""The works of one component: by identifier, then by stated link, then by title with creator."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from catalog import designators
from catalog.identifiers import content_id
from catalog.model import Name
from indexer.linking.clusters import Clusters
from indexer.linking.edges import Edge
from indexer.linking.expressions import Member, commonest, expressions_of
from indexer.linking.facts import Candidate, Facts
from indexer.linking.headings import is_derived
from indexer.linking.namesakes import distinct_names, precedence
from indexer.linking.results import Embodiment, Identity, Membership, Work

MAX_TITLES = 200  # of a work, that each of its manifestations is also found by
_WORK_TITLES = ("original", "uniform")

Slot = tuple[str, int]  # a node, and which of its works


class Grouping(NamedTuple):
    members: dict[str, Membership]
    works: dict[str, Work]
    identities: dict[str, Identity]


def group(component: Sequence[Facts], edges: Sequence[Edge], agents: dict[str, str]) -> Grouping:
    facts = {node.id: node for node in component}
    slots = _slots(facts, edges)
    clusters, reasons = _clusters(facts, slots, edges, agents)
    grouping = Grouping({node: Membership() for node in facts}, {}, {})
    ordered = sorted(sorted(cluster) for cluster in clusters.all())
    # An ID that two works could both claim, after a "never merge" for instance, belongs to neither.
    claims = Counter(solo for cluster in ordered for solo in {slots[slot].solo for slot in cluster})
    edges_at: dict[str, list[Edge]] = defaultdict(list)
    for edge in edges:
        edges_at[edge.source].append(edge)
        edges_at[edge.target].append(edge)
    for cluster in ordered:
        members = [
            Member(facts[node], slots[node, place].solo, reasons.get((node, place), ""))
            for node, place in cluster
        ]
        members = [
            m if claims[m.solo] == 1 else m._replace(solo=content_id("work", m.facts.id, m.solo))
            for m in members
        ]
        (node, place), first = cluster[0], members[0]
        alone = len(members) == 1 and first.facts.type == "manifestation" and (node, 1) not in slots
        if not (alone and first.solo == slots[node, place].solo):
            near = [edge for member in members for edge in edges_at[member.facts.id]]
            _add_work(grouping, members, [slots[slot].label for slot in cluster], near, agents)
    return grouping


def _slots(facts: dict[str, Facts], edges: Sequence[Edge]) -> dict[Slot, Candidate]:
    """Each node's candidates. Links by ID to several works make a collection, as headings do."""
    stated: dict[str, set[str]] = defaultdict(set)
    for edge in edges:
        ends = [facts[end] for end in edge[:2] if end in facts]
        if edge.cited.element.startswith("42") and len(ends) == 2:
            lower, upper = sorted(
                ends, key=lambda end: ("manifestation", "expression", "work").index(end.type)
            )
            if upper.type == "work" and lower.type != "work":
                stated[lower.id].add(upper.id)
    slots = {}
    for node in facts.values():
        candidates = node.candidates
        works = (
            sorted(stated[node.id] | {c.node for c in candidates if c.node}) if stated.get(node.id) else []
        )
        if len(works) > 1:
            candidates = [
                Candidate(content_id("work", node.id, work), facts[work].label, work)
                for work in works
                if work in facts
            ]
        elif works:
            first = candidates[0]
            candidates = [Candidate(first.solo, first.label, works[0], first.titles, first.creators)]
        slots.update({(node.id, place): candidate for place, candidate in enumerate(candidates)})
    return slots


def _clusters(
    facts: dict[str, Facts], slots: dict[Slot, Candidate], edges: Sequence[Edge], agents: dict[str, str]
) -> tuple[Clusters[Slot], dict[Slot, str]]:
    clusters = Clusters(slots)
    reasons: dict[Slot, str] = {}
    for node in facts.values():
        if node.type == "work" and not is_derived(node.id):
            clusters.mark((node.id, 0), node.id.partition(":")[0], node.id)
    for slot, candidate in slots.items():
        if (candidate.node, 0) in slots and clusters.join([slot, (candidate.node, 0)]):
            reasons[slot] = ""
    for collection, place in slots:
        if place:  # the works in one collection are different works
            clusters.keep_apart((collection, place - 1), (collection, place))

    inside = [edge for edge in edges if all((end, 0) in slots and (end, 1) not in slots for end in edge[:2])]
    for edge in inside:
        if edge.separates():
            clusters.keep_apart((edge.source, 0), (edge.target, 0))
    for edge in inside:
        if edge.joins() and clusters.join(ends := [(edge.source, 0), (edge.target, 0)]):
            for end in ends:
                reasons.setdefault(end, "" if edge.cited.element.startswith("42") else "link")

    by_title: dict[Hashable, list[Slot]] = defaultdict(list)
    for slot, candidate in slots.items():
        creators = frozenset(agents.get(node, node) for node in candidate.creators)
        for place, title in enumerate(candidate.titles):
            by_title[title, creators].append(slot)
            reasons.setdefault(slot, "original_title" if len(candidate.titles) > 1 and not place else "title")
    for same in by_title.values():
        if not clusters.join(same):
            _join_the_unmarked(clusters, same)
    return clusters, reasons


def _join_the_unmarked(clusters: Clusters[Slot], same: list[Slot]) -> None:
    """Several works have this title and creator. What fits any of them equally joins none."""
    leaders = list(dict.fromkeys(map(clusters.leader, same)))
    clusters.join([leader for leader in leaders if not clusters.is_marked(leader)])


def _add_work(
    grouping: Grouping, members: list[Member], labels: list[str], edges: list[Edge], agents: dict[str, str]
) -> None:
    nodes = sorted((member.facts for member in members if member.facts.type == "work"), key=precedence)
    books = [(m, label) for m, label in zip(members, labels, strict=True) if m.facts.type == "manifestation"]
    # An untranslated edition names the work, under the title that most of them have.
    books.sort(key=lambda pair: (pair[0].translated, pair[0].year, pair[0].facts.id))
    originals = [label for member, label in books if not member.translated] or [label for _, label in books]
    label = nodes[0].label if nodes else Counter(originals or labels).most_common(1)[0][0]
    books.sort(key=lambda pair: (pair[0].translated, pair[1] != label))
    solos = [member.solo for member in members]
    work_id = nodes[0].id if nodes else commonest(solos)
    single = [m for m, _ in books if len(m.facts.candidates) == 1]
    titles = distinct_names(
        [name for node in nodes for name in node.names] + [n for m in single for n in _titles(m)]
    )
    expressions = expressions_of(work_id, label, members, edges, agents)
    inside = {member.facts.id for member in members}
    linking = {end for edge in edges for end in edge[:2]} | {m.facts.id for m in single if m.facts.citations}

    grouping.works[work_id] = Work(
        id=work_id,
        label=label,
        nodes=[node.id for node in nodes],
        members=[member.facts.id for member, _ in books],
        expressions=expressions,
        aliases=sorted({*solos, *(node.id for node in nodes)} - {work_id}),
        titles=titles,
        linking_members=sorted(linking & {member.facts.id for member in single}),
    )
    for node in nodes:
        grouping.identities[node.id] = Identity(work_id, "work", label, titles[:MAX_TITLES])
        grouping.members[node.id].embodiments.append(Embodiment(work_id, label))

    described = {node.id for node in nodes}
    inherited = {
        term
        for edge in edges
        if edge.source not in inside and edge.target in described
        for term in edge.back()
    }
    translated = {expression.translates for expression in expressions}
    reasons = {member.facts.id: member.reason for member in members}
    for expression in expressions:
        records = [node.id for node in nodes] + ([expression.record] if expression.record else [])
        terms = inherited | ({designators.inverse("翻訳の対象")} if expression.id in translated else set())
        if expression.record:
            grouping.identities[expression.record] = Identity(expression.id, "expression", expression.label)
            grouping.members[expression.record].embodiments.append(Embodiment(work_id, label))
        for book in expression.members:
            membership = grouping.members[book]
            reason = reasons[book] if len(members) > 1 else ""
            membership.embodiments.append(
                Embodiment(work_id, label, expression.id, expression.label, reason, records)
            )
            membership.titles = distinct_names([*membership.titles, *titles[:MAX_TITLES]])
            membership.relationships = sorted({*membership.relationships, *terms})
            membership.fame = max(membership.fame, len(books).bit_length())


def _titles(member: Member) -> list[Name]:
    own, *variants = member.facts.names
    return [Name(own.value, own.reading), *(name for name in variants if name.kind in _WORK_TITLES)]
