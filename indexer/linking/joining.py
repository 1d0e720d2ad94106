"""Stage 2: which records of different sources are of one publication, by a number that they share."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import combinations

from catalog.model import Entity
from indexer.linking.clusters import Clusters
from indexer.linking.components import Component, components
from indexer.linking.corrections import Corrections
from indexer.linking.facts import Facts, Role, hashed
from indexer.linking.namesakes import precedence
from indexer.linking.publications import agree, description_of
from indexer.linking.results import encode_result
from indexer.linking.tables import Result, Tables, hashes_of_ids, in_batches
from indexer.sources.ids import own_id
from indexer.store import records, sources
from indexer.store.database import LIST, listed

# Each of these numbers is given to one record. Any other, such as an ISBN, may be on several books.
_NATIONAL = ("ndl", "nacsis", "jpno")
_CHANGED_SEEDS = """
    SELECT id FROM changed UNION SELECT id FROM joined WHERE component IN (
        SELECT component FROM changed CROSS JOIN joined USING (id))"""


def join_records(tables: Tables, corrections: Corrections) -> None:
    seeds = _seeds(tables)
    unjoined = set() if tables.all_new else set(seeds)
    for found in components(tables, seeds, _is_a_book, lambda frontier: _ties(tables, frontier)):
        results = _results(tables, corrections, [component for component in found if len(component) > 1])
        unjoined.difference_update(node for node, _, _ in results)
        _store(tables, results)
    for nodes in in_batches(unjoined):
        _store(tables, [(node, None, None) for node in nodes])


def _seeds(tables: Tables) -> list[str]:
    """At least one record of every publication that may have to be joined, or to come apart."""
    database = tables.database
    names = sources.names(database)
    beside = tables.ids("SELECT id FROM record WHERE instr(id, '~')")
    if not tables.all_new:
        may_join = len(names) > 1 or beside or tables.ids("SELECT id FROM joined LIMIT 1")
        return tables.ids(_CHANGED_SEEDS) if may_join else []
    smaller = sorted(names, key=lambda name: sources.count_records(database, name))[:-1] if names[1:] else []
    query = f"SELECT id FROM record WHERE source IN {LIST} AND type = 'manifestation'"
    return [*dict.fromkeys(tables.ids(query, listed(smaller)) + beside)]


def _is_a_book(facts: Facts) -> bool:
    return facts.type == "manifestation" and facts.citable is not None


def _numbers(facts: Facts) -> list[str]:
    return [facts.id, *facts.citable.numbers] if facts.citable else []


def _ties(tables: Tables, frontier: list[Facts]) -> list[Collection[str]]:
    """A number may be another record's ID."""
    pairs = [(facts.id, number) for facts in frontier for number in _numbers(facts)]
    held = set(tables.ids(f"SELECT id FROM node WHERE id IN {LIST}", listed(number for _, number in pairs)))
    by_id = [pair for pair in pairs if pair[0] != pair[1] and pair[1] in held]
    return [*tables.sharing(Role.CITABLE, pairs), *by_id]


def _results(tables: Tables, corrections: Corrections, found: list[Component]) -> list[Result]:
    """A record that joins none has a row too, since a change to it may join or part the others."""
    nodes = [facts.id for component in found for facts in component]
    origins: dict[str, set[str]] = defaultdict(set)
    query = f"SELECT id, source FROM record WHERE id IN {LIST} AND {records.IS_SHOWN}"
    for node, source in tables.database.execute(query, (listed(nodes),)):
        # A record that was kept beside another came from a source that nobody named.
        origins[node].add(source + node.removeprefix(own_id(node)))
    found = [each for each in found if _are_several(origins[facts.id] for facts in each)]
    entities = records.entities(tables.database, (facts.id for each in found for facts in each))
    results: list[Result] = []
    for component in found:
        facts = {each.id: each for each in component}
        for cluster in _publications(component, entities, origins, corrections):
            joined = sorted(cluster, key=lambda node: precedence(facts[node])) if len(cluster) > 1 else []
            results += [(node, component[0].id, encode_result(joined)) for node in cluster]
    return results


def _publications(
    component: Component, entities: dict[str, Entity], origins: dict[str, set[str]], corrections: Corrections
) -> list[list[str]]:
    described = {facts.id: description_of(entities[facts.id]) for facts in component}
    clusters = Clusters(described)
    national: dict[str, list[str]] = defaultdict(list)
    other: dict[str, list[str]] = defaultdict(list)
    for facts in component:
        by_scheme: dict[str, set[str]] = defaultdict(set)
        for number in _numbers(facts):
            if number == own_id(number):
                by_scheme[number.partition(":")[0]].add(number)
        for scheme, numbers in by_scheme.items():
            # A record with several numbers of one kind is of a set, and they are its volumes'.
            is_national = scheme in _NATIONAL and len(numbers) == 1
            for number in numbers:
                (national if is_national else other)[number].append(facts.id)
            if is_national:
                clusters.mark(facts.id, scheme, *numbers)
    for pair in corrections.pairs(described, "never_merge"):
        clusters.keep_apart(*pair)

    def join(nodes: list[str]) -> bool:
        return _are_several(origins[node] for node in nodes) and clusters.join(nodes)

    for _, nodes in sorted(national.items()):
        volumes = {described[node].volume for node in nodes}
        if len(volumes - {""}) > 1 or not join(nodes):  # NACSIS-CAT has one number for all of a set
            for volume in sorted(volumes):
                join([node for node in nodes if described[node].volume == volume])
    for node, description in described.items():
        if len(description.isbns) == 1:  # so that a record of a set does not draw its volumes together
            clusters.mark(node, "isbn", description.isbns)
    for number, nodes in sorted(other.items()):
        nodes = nodes + national.get(number, [])
        # Records that a national number has joined need not agree again.
        distinct = {described[node]: clusters.leader(node) for node in nodes}
        if all(distinct[a] == distinct[b] or agree(a, b) for a, b in combinations(distinct, 2)):
            yielding = {first for first, _ in corrections.pairs(nodes, "never_merge")}
            if not join(nodes) and yielding:
                join([node for node in nodes if node not in yielding])
    return clusters.all()


def _are_several(origins: Iterable[set[str]]) -> bool:
    """A source that has two records for one number has kept them apart on purpose."""
    return len(set().union(*origins)) > 1


def _store(tables: Tables, results: list[Result]) -> None:
    """Whatever led to one of the records of a publication leads to its first."""
    if tables.all_new:
        tables.set_results("joined", results)
        return
    before = tables.joined(node for node, _, _ in results)
    tables.set_results("joined", results)
    after = tables.joined(node for node, _, _ in results)
    differing = {node for node in before.keys() | after.keys() if before.get(node) != after.get(node)}
    keys = hashes_of_ids(differing)
    for facts in tables.facts(differing).values():
        keys += map(hashed, facts.citable.titles + facts.citable.numbers) if facts.citable else ()
    citing = tables.listed_under(Role.CITES, keys)
    tables.mark("changed", [*differing, *citing, *tables.users(after)])
    tables.mark("ungrouped", differing)
    tables.mark("stale", differing)
