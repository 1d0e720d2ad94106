"""The works of one component, each with its ID, its label, its expressions and its members."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from catalog import designators
from catalog.identifiers import content_id
from catalog.model import Name
from catalog.text.numbering import order_key
from indexer.linking.corrections import Corrections
from indexer.linking.edges import Edge
from indexer.linking.expressions import Member, commonest, expressions_of
from indexer.linking.facts import WORK_TITLES, Candidate, Facts
from indexer.linking.namesakes import distinct_names, precedence
from indexer.linking.results import Embodiment, Identity, Membership, Work
from indexer.linking.same_works import same_works, slots_of
from indexer.linking.volumes import split_volume

MAX_TITLES = 200  # of a work, that each of its manifestations is also found by
MAX_CREATORS = 30  # that a whole takes from its parts


class Grouping(NamedTuple):
    members: dict[str, Membership]
    works: dict[str, Work]
    identities: dict[str, Identity]


def group(
    component: Sequence[Facts], edges: Sequence[Edge], agents: dict[str, str], corrections: Corrections
) -> Grouping:
    facts = {node.id: node for node in component}
    slots = slots_of(facts, edges)
    clusters, reasons = same_works(facts, slots, edges, agents, corrections)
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
        if len(members) > 1:
            members = _with_former_ids(members)
        (node, place), first = cluster[0], members[0]
        alone = len(members) == 1 and first.facts.type == "manifestation" and (node, 1) not in slots
        if not (alone and first.solo == slots[node, place].solo):
            near = [edge for member in members for edge in edges_at[member.facts.id]]
            _add_work(grouping, members, [slots[slot].label for slot in cluster], near, agents)
    return grouping


def _with_former_ids(members: list[Member]) -> list[Member]:
    """Namesakes that are told apart have IDs of their own, which must still answer once they are joined."""
    partable = [member for member in members if member.is_part or _has_traits(member.facts.candidates[0])]
    shared = Counter(member.solo for member in partable)
    parted = {member.facts.id for member in partable if shared[member.solo] > 1}
    return [
        m._replace(former=(content_id("work", m.facts.id, m.solo),)) if m.facts.id in parted else m
        for m in members
    ]


def _has_traits(candidate: Candidate) -> bool:
    return bool(candidate.traits[1:] or candidate.transcription)


def _add_work(
    grouping: Grouping, members: list[Member], labels: list[str], edges: list[Edge], agents: dict[str, str]
) -> None:
    nodes = sorted((member.facts for member in members if member.facts.type == "work"), key=precedence)
    books = [(m, label) for m, label in zip(members, labels, strict=True) if m.facts.type == "manifestation"]
    # An untranslated edition names the work, under the title that most of them have.
    books.sort(
        key=lambda pair: (pair[0].translated, pair[0].year, order_key(pair[0].volume), pair[0].facts.id)
    )
    originals = [label for member, label in books if not member.translated] or [label for _, label in books]
    label = nodes[0].label if nodes else Counter(originals or labels).most_common(1)[0][0]
    books.sort(key=lambda pair: (pair[0].is_supplement, pair[0].translated, pair[1] != label))
    solos = [member.solo for member in members]
    of_wholes = [member.solo for member in members if not member.is_part]
    work_id = nodes[0].id if nodes else commonest(of_wholes or solos)
    solos += [solo for member in members for solo in member.former]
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
        by_others=_by_others([member for member, _ in books], agents),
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
    expression_labels = {expression.id: expression.label for expression in expressions}
    reasons = {member.facts.id: member.reason for member in members}
    for expression in expressions:
        expression.original_label = expression_labels.get(expression.translates, "")
        records = [node.id for node in nodes] + ([expression.record] if expression.record else [])
        terms = inherited | ({designators.inverse("翻訳の対象")} if expression.id in translated else set())
        if expression.record:
            grouping.identities[expression.record] = Identity(expression.id, "expression", expression.label)
            grouping.members[expression.record].embodiments.append(Embodiment(work_id, label))
        for book in expression.members:
            membership = grouping.members[book]
            reason = reasons[book] if len(members) > 1 else ""
            membership.embodiments.append(
                Embodiment(
                    work_id,
                    label,
                    expression.id,
                    expression.label,
                    reason,
                    records,
                    expression.translates,
                    expression.original_label,
                )
            )
            membership.titles = distinct_names([*membership.titles, *titles[:MAX_TITLES]])
            membership.relationships = sorted({*membership.relationships, *terms})
            membership.fame = max(membership.fame, len(books).bit_length())


def _by_others(books: list[Member], agents: dict[str, str]) -> list[str]:
    """An anthology or a relay novel is by all who wrote its parts."""
    first: dict[frozenset[str], str] = {}
    for book in books[:1] + [book for book in books if book.is_part and not book.is_supplement]:
        creators = frozenset(agents.get(node, node) for node in book.facts.candidates[0].creators)
        first.setdefault(creators, book.facts.id)
    return list(first.values())[1:MAX_CREATORS]


def _titles(member: Member) -> list[Name]:
    own, *variants = member.facts.names
    if member.is_part and not member.facts.candidates[0].by_original:
        return [Name(own.value, own.reading)]  # its original title may be its own, not the whole's
    if member.volume and (common := split_volume(own.value)[0]) != own.value:
        own = Name(common)
    return [Name(own.value, own.reading), *(name for name in variants if name.kind in WORK_TITLES)]
