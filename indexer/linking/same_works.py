"""Which nodes are of one work: by correction, by identifier, by stated link, then by title with creator."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence

from msgspec.structs import replace

from catalog.identifiers import content_id
from indexer.linking.clusters import Clusters
from indexer.linking.corrections import Corrections
from indexer.linking.edges import Edge
from indexer.linking.facts import Candidate, Facts
from indexer.linking.headings import is_derived
from indexer.linking.runs import REASON as RUN
from indexer.linking.runs import Slot, runs


def slots_of(facts: dict[str, Facts], edges: Sequence[Edge]) -> dict[Slot, Candidate]:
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
            candidates = [replace(candidates[0], node=works[0])]
        slots.update({(node.id, place): candidate for place, candidate in enumerate(candidates)})
    return slots


def same_works(
    facts: dict[str, Facts],
    slots: dict[Slot, Candidate],
    edges: Sequence[Edge],
    agents: dict[str, str],
    corrections: Corrections,
) -> tuple[Clusters[Slot], dict[Slot, str]]:
    clusters = Clusters(slots)
    reasons: dict[Slot, str] = {}
    for node in facts.values():
        if node.type == "work" and not is_derived(node.id):
            clusters.mark((node.id, 0), node.id.partition(":")[0], node.id)
    single = [node for node in facts if (node, 1) not in slots]
    yielding = set()  # of two that are kept apart, the one that the other editions do not follow
    for first, second in corrections.pairs(single, "never_merge"):
        clusters.keep_apart((first, 0), (second, 0))
        yielding.add((first, 0))
    for pair in corrections.pairs(single, "merge"):
        clusters.join([(node, 0) for node in pair], force=True)
        reasons.update({(node, 0): "manual" for node in pair})
    for slot, candidate in slots.items():
        if (candidate.node, 0) in slots and clusters.join([slot, (candidate.node, 0)]):
            reasons.setdefault(slot, "")
    for collection, place in slots:
        if place:  # the works in one collection are different works
            clusters.keep_apart((collection, place - 1), (collection, place))

    inside = [edge for edge in edges if all((end, 0) in slots and (end, 1) not in slots for end in edge[:2])]
    for edge in inside:
        if edge.separates():
            clusters.keep_apart((edge.source, 0), (edge.target, 0))
            yielding.add((edge.source, 0))
    for edge in inside:
        if edge.joins() and clusters.join(ends := [(edge.source, 0), (edge.target, 0)]):
            for end in ends:
                reasons.setdefault(end, "" if edge.cited.element.startswith("42") else "link")

    by_title: dict[Hashable, list[Slot]] = defaultdict(list)
    by_isbn: dict[str, list[Slot]] = defaultdict(list)
    for slot, candidate in slots.items():
        creators = frozenset(agents.get(node, node) for node in candidate.creators)
        for title in candidate.titles:
            by_title[title, creators].append(slot)
            if candidate.author and title.isascii():
                by_title[title, candidate.author].append(slot)
            reasons.setdefault(slot, "original_title" if candidate.by_original else "title")
        for number in candidate.numbers:
            by_isbn[number].append(slot)
            reasons.setdefault(slot, "isbn")
    alike = [part for same in by_title.values() for part in _parted_from_parts(same, slots, facts)]
    for place in range(max(len(candidate.traits) for candidate in slots.values())):
        traits = {slot: each.traits[place] if each.traits else "" for slot, each in slots.items()}
        alike = [part for same in alike for part in _parted(_telling(same, traits, facts))]
    alike = [part for same in alike for part in _parted(_twice_transcribed(same, slots))]
    for same in (*alike, *by_isbn.values()):
        if not clusters.join(same) and not clusters.join(slot for slot in same if slot not in yielding):
            _join_the_unmarked(clusters, same)
    for same in runs(slots, clusters):
        is_news = len(set(map(clusters.leader, same))) > 1
        if is_news and (clusters.join(same) or clusters.join(slot for slot in same if slot not in yielding)):
            reasons.update({slot: RUN for slot in same if reasons.get(slot, "title") in ("title", "isbn")})
    return clusters, reasons


def _parted_from_parts(
    same: list[Slot], slots: dict[Slot, Candidate], facts: dict[str, Facts]
) -> list[list[Slot]]:
    """A text that a digital library left out of its numbering is another of that title, unless translated."""
    parts = {slot for slot in same if (each := slots[slot]).run and each.titles[1:] and not each.by_original}
    texts = (facts[slot[0]].realization for slot in same if slots[slot].transcription and not slots[slot].run)
    if not parts or all(text and text.translated for text in texts):
        return [same]
    return [[slot for slot in same if slot in parts], [slot for slot in same if slot not in parts]]


def _telling(same: list[Slot], traits: dict[Slot, str], facts: dict[str, Facts]) -> dict[Slot, str]:
    """Each translation first appears at a date of its own, so only one translator's texts are told apart."""
    of_translators: dict[tuple[str, ...], set[str]] = defaultdict(set)
    translations = set()
    for slot in same:
        realization = facts[slot[0]].realization
        if traits[slot].isdigit() and realization and realization.translated and realization.contributors:
            translations.add(slot)
            of_translators[tuple(realization.contributors)].add(traits[slot])
    if any(len(dates) > 1 for dates in of_translators.values()):
        translations.clear()
    return {slot: "" if slot in translations else traits[slot] for slot in same}


def _twice_transcribed(same: list[Slot], slots: dict[Slot, Candidate]) -> dict[Slot, str]:
    """A digital library repeats a text to offer it in another orthography or translation. So its only two
    texts of a title, if alike in both and not known to have appeared together, are two works."""
    texts = [slots[slot] for slot in same if slots[slot].transcription]
    twins = len(texts) == 2 and texts[0].transcription == texts[1].transcription
    apart = twins and not all(any(text.traits[1:]) for text in texts)
    return {slot: slot[0] if apart and slots[slot].transcription else "" for slot in same}


def _parted(traits: dict[Slot, str]) -> list[list[Slot]]:
    """By a trait that tells namesakes apart. Those without it follow a clear majority, or stay together."""
    ranked = Counter(filter(None, traits.values())).most_common(2)
    if len(ranked) < 2:
        return [list(traits)]
    usual = ranked[0][0] if ranked[0][1] > ranked[1][1] else ""
    parts = defaultdict(list)
    for slot, trait in traits.items():
        parts[trait or usual].append(slot)
    return list(parts.values())


def _join_the_unmarked(clusters: Clusters[Slot], same: list[Slot]) -> None:
    """Several works have this title and creator. What fits any of them equally joins none."""
    leaders = list(dict.fromkeys(map(clusters.leader, same)))
    clusters.join([leader for leader in leaders if not clusters.is_marked(leader)])
