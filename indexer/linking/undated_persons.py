"""Records of one name in different files that lack a year of birth, and what else shows them to be one."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence

from catalog.text.folding import key
from catalog.text.names import period_of, personal_name
from indexer.linking.clusters import Clusters
from indexer.linking.facts import Facts, Naming
from indexer.linking.heading_targets import is_bare, known_span, may_be_contemporaries
from indexer.linking.headings import is_derived

_MODERN_NAMES_FROM = 1600  # an earlier Japanese name with its reading is seldom anyone else's
_RECENT_FROM = 1868  # a period since then tells too little
_MOST_FILES = 20  # more records than this of one name cannot each be from a different file

Person = tuple[Facts, Naming]


def undated_namesakes(component: Iterable[Facts]) -> list[list[Person]]:
    """The identified persons of each name that several files have, one of them with no year of birth."""
    by_name: dict[str, list[Person]] = defaultdict(list)
    for facts in component:
        if facts.type == "person" and facts.naming and not is_derived(facts.id):
            by_name[facts.naming.name].append((facts, facts.naming))
    return [
        persons
        for persons in by_name.values()
        if len({facts.id.partition(":")[0] for facts, _ in persons}) > 1
        and not all(naming.born for _, naming in persons)
    ]


def same_persons(
    persons: Sequence[Person], titles: Mapping[str, list[str]], clusters: Clusters[str]
) -> Iterator[tuple[list[str], str]]:
    """Takes namesakes, and the titles credited to each. Gives those that are one, with the reason."""
    naming = {facts.id: each for facts, each in persons}
    evidence: dict[str, dict[str, Iterable[Hashable]]] = {
        "name_and_death": {node: [each.died] for node, each in naming.items() if each.died},
        "name_and_period": {
            node: [period]
            for node, each in naming.items()
            if (period := period_of(each.access_point)) and period[1] <= _RECENT_FROM
        },
        "name_and_title": {node: titles.get(node, ()) for node in naming},
    }
    for reason, keys in evidence.items():
        for group in _sharing(keys):
            if len(group) <= _MOST_FILES and _agree(group, naming, clusters):
                yield group, reason
    if len(persons) <= _MOST_FILES and _is_early_name(persons) and _agree(naming, naming, clusters):
        yield list(naming), "name_and_period"


def _sharing(keys: Mapping[str, Iterable[Hashable]]) -> list[list[str]]:
    having: dict[Hashable, list[str]] = defaultdict(list)
    for node, found in keys.items():
        for each in found:
            having[each].append(node)
    groups = Clusters(keys)
    for nodes in having.values():
        groups.join(nodes)
    return sorted(sorted(group) for group in groups.all() if len(group) > 1)


def _agree(group: Iterable[str], naming: Mapping[str, Naming], clusters: Clusters[str]) -> bool:
    """Their dates, with those of the records that they are already one with."""
    every = [naming[member] for node in group for member in clusters.members(node) if member in naming]
    births, deaths = {each.born for each in every} - {""}, {each.died for each in every} - {""}
    return len(births) < 2 and len(deaths) < 2 and may_be_contemporaries(every)


def _is_early_name(persons: Sequence[Person]) -> bool:
    """`紫式部, 平安中期` and `紫式部`: an early figure, and no other of that name."""
    spans = [known_span(naming) for _, naming in persons]
    if not any(spans) or any(span[0] >= _MODERN_NAMES_FROM for span in spans if span):
        return False
    if not all(span or is_bare(naming) for span, (_, naming) in zip(spans, persons, strict=True)):
        return False
    readings = {key(personal_name(facts.names[0].reading).name) for facts, _ in persons}
    is_japanese = any("一" <= character <= "鿿" for character in persons[0][1].name)
    return is_japanese and len(readings) == 1 and "" not in readings
