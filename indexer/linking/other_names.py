"""Persons with different IDs that are one person's names (#46.1), though no record links them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from catalog.model import Entity
from indexer.linking.access_points import match_key, name_key
from indexer.linking.facts import Facts, Naming
from indexer.linking.headings import is_derived
from indexer.linking.results import Identity, OtherName

_DAY = re.compile(r"\d{3,4}-\d\d-\d\d")
# These give each name an ID and refer none to another. In an authority file, silence means two persons.
_WITHOUT_REFERENCES = ("aozora:",)
_MOST_NAMES = 12  # more persons than this with one life have only a placeholder for dates

_Found = tuple[str, str, str, str]  # a node, what the other is to it, the other, and the reason


def lives_of(person: Entity, naming: Naming) -> list[str]:
    """Keys that only the names of one person are likely to share."""
    if not (naming.born and naming.died) or is_derived(person.id):
        return []
    lives = []
    if _DAY.fullmatch(person.born) and _DAY.fullmatch(person.died):
        lives.append(f"{person.born}\t{person.died}")
    if person.id.startswith(_WITHOUT_REFERENCES) and "," in person.label:
        lives.append(f"{naming.born}\t{naming.died}\t{match_key(person.label.partition(',')[0])}")
    return lives


def add_other_names(
    component: Sequence[Facts], identities: Mapping[str, Identity], kept_apart: Sequence[tuple[str, str]]
) -> None:
    """To the identity of the node that gives its entity the ID. A stated link or a correction wins."""
    persons = [
        (facts, facts.naming)
        for facts in component
        if facts.type == "person" and facts.naming and not is_derived(facts.id)
    ]
    if len(persons) < 2:
        return
    stated = [
        (facts.id, other)
        for facts in component
        for other in (*(node for _, node, _ in facts.headings), *(each.id for each in facts.citations))
        if other in identities
    ]
    settled = {frozenset(identities[node].id for node in pair) for pair in (*stated, *kept_apart)}
    for node, designator, other, reason in (*_by_variant(persons, identities), *_by_life(persons)):
        own, theirs = identities[identities[node].id], identities[other]
        if len(pair := frozenset((own.id, theirs.id))) == 2 and pair not in settled:
            settled.add(pair)
            own.other_names.append(OtherName(theirs.id, theirs.label, designator, reason))


def _by_variant(persons: list[tuple[Facts, Naming]], identities: Mapping[str, Identity]) -> Iterator[_Found]:
    """A record's variant or 本名 is the name of just one person of another file, born in the same year."""
    named: dict[tuple[str, str], list[tuple[Facts, Naming]]] = defaultdict(list)
    for facts, naming in persons:
        named[naming.name, naming.born].append((facts, naming))
    for facts, naming in persons:
        for variant in facts.names[1:] if naming.born else ():
            others = named.get((name_key(variant.value, "person"), naming.born), [])
            if len(others) > _MOST_NAMES or len({identities[other.id].id for other, _ in others}) != 1:
                continue
            deaths = {naming.died, *(theirs.died for _, theirs in others)} - {""}
            file = facts.id.partition(":")[0] + ":"
            if len(deaths) < 2 and not any(other.id.startswith(file) for other, _ in others):
                yield (
                    facts.id,
                    "本名" if variant.kind == "本名" else "別名",
                    others[0][0].id,
                    "variant_and_birth",
                )


def _by_life(persons: list[tuple[Facts, Naming]]) -> Iterator[_Found]:
    living: dict[str, list[str]] = defaultdict(list)
    for facts, naming in persons:
        for life in naming.lives:
            living[life].append(facts.id)
    for nodes in living.values():
        for one, other in combinations(nodes, 2) if len(nodes) <= _MOST_NAMES else ():
            yield one, "別名", other, "life_dates"
