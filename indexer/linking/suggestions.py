"""Works and agents that are likely one, but not surely enough to be merged without a librarian."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from catalog.model import AGENT_TYPES
from catalog.text.readings import sound
from indexer.linking.facts import Facts, decode_facts, hashed
from indexer.linking.headings import is_derived
from indexer.linking.results import decode_identity, decode_membership
from indexer.linking.work_titles import title_key
from indexer.store.database import LIST, Database, listed
from indexer.store.records import corrections

MAX_ALIKE = 3  # more than this are a series of parts, or a common name
REASONS = {
    "title": "The same title and creators, and only one has a subtitle",
    "reading": "The same creators, and titles that are read alike",
    "name": "The same name, and no dates that disagree",
    "name_reading": "Names that are read alike, and the same year of birth",
}


class Suggestion(NamedTuple):
    reason: str
    first: Facts
    second: Facts


def suggestions(database: Database) -> Iterator[Suggestion]:
    """It reads every record, so loads need not keep anything for it."""
    entities = _entities(database)
    alike: dict[tuple[str, int], list[str]] = defaultdict(list)
    for (body,) in database.execute("SELECT facts FROM node ORDER BY id"):
        facts = decode_facts(body)
        for reason, key in _keys(facts, entities):
            alike[reason, hashed(key)].append(facts.id)
    settled = {
        frozenset(entities.get(node, node) for node in correction.ids)
        for correction in corrections(database)
        if correction.action == "never_merge"
    }
    for (reason, _), nodes in alike.items():
        members = defaultdict(list)
        for node in nodes:
            members[entities.get(node, node)].append(node)
        if not 1 < len(members) <= MAX_ALIKE:
            continue
        rows = database.execute(f"SELECT id, facts FROM node WHERE id IN {LIST}", (listed(nodes),))
        held = {node: decode_facts(body) for node, body in rows}
        for pair in combinations(members, 2):
            ones, others = ([held[node] for node in members[entity]] for entity in pair)
            if frozenset(pair) not in settled and _may_be_one(ones, others):
                settled.add(frozenset(pair))
                yield Suggestion(reason, ones[0], others[0])


def _entities(database: Database) -> dict[str, str]:
    """The entity of each merged heading, and the work of each book that shares one."""
    rows = database.execute("SELECT id, result FROM identity WHERE component IS NOT NULL")
    found = {node: decode_identity(result).id or node for node, result in rows}
    for node, result in database.execute("SELECT id, result FROM member"):
        for embodiment in decode_membership(result).embodiments[:1]:
            found[node] = embodiment.work
    return found


def _keys(facts: Facts, entities: dict[str, str]) -> Iterator[tuple[str, str]]:
    reading = sound(facts.names[0].reading) if facts.names else ""
    if facts.type in AGENT_TYPES and facts.naming:
        yield "name", f"{facts.type}\t{facts.naming.name}"
        if reading and facts.naming.born:
            yield "name_reading", f"{reading}\t{facts.naming.born}"
    elif facts.type == "manifestation" and len(facts.candidates) == 1:
        (work,) = facts.candidates
        if creators := sorted({entities.get(node, node) for node in work.creators}):
            yield "title", "\t".join([title_key(work.label), *creators])
            if reading:
                yield "reading", "\t".join([reading, *creators])


def _may_be_one(ones: list[Facts], others: list[Facts]) -> bool:
    return not any(_differ(one, other) for one in ones[:MAX_ALIKE] for other in others[:MAX_ALIKE])


def _differ(one: Facts, other: Facts) -> bool:
    if one.type in AGENT_TYPES and one.naming and other.naming:
        dates = (one.naming.born, other.naming.born), (one.naming.died, other.naming.died)
        in_one_file = not is_derived(one.id) and one.id.partition(":")[0] == other.id.partition(":")[0]
        return in_one_file or any(a and b and a != b for a, b in dates)
    first, second = one.candidates[0], other.candidates[0]
    parted_on_purpose = not set(first.titles).isdisjoint(second.titles)
    subtitled = [title_key(work.label) not in work.titles for work in (first, second)]
    traits = zip(first.traits, second.traits, strict=False)
    return parted_on_purpose or all(subtitled) or any(a and b and a != b for a, b in traits)
