"""Stage 3: what each agent, subject and series is."""

from collections.abc import Collection, Sequence
from functools import partial

import msgspec

from catalog.model import Correction
from indexer.linking.components import Component, components
from indexer.linking.corrections import Corrections
from indexer.linking.facts import Compact, Facts, Role, hashed, naming_keys
from indexer.linking.namesakes import identify
from indexer.linking.results import encode_result
from indexer.linking.rules import rules
from indexer.linking.tables import Result, Tables, in_batches
from indexer.linking.undated_persons import undated_namesakes
from indexer.store.database import LIST, listed
from indexer.workers import Workers

_EVERY_SEED = f"SELECT id FROM key WHERE role = {Role.NAMED} UNION SELECT node FROM heading"
_CHANGED_SEEDS = """
    SELECT id FROM changed UNION SELECT id FROM identity WHERE component IN (
        SELECT component FROM changed CROSS JOIN identity USING (id))"""
_GONE = """
    SELECT id FROM changed CROSS JOIN identity USING (id)
    WHERE NOT EXISTS (SELECT 1 FROM node WHERE node.id = changed.id)"""


class _Batch(Compact):
    """All that a worker needs to identify some components."""

    components: list[Component]
    headings: set[str]  # those of the nodes without a name to compare that a link has as its heading
    corrections: list[Correction]
    joined: dict[str, list[str]]
    titles: dict[str, list[str]]  # credited to each person who may be an undated namesake


def link_identities(tables: Tables, corrections: Corrections, workers: Workers) -> None:
    seeds = tables.ids(_EVERY_SEED if tables.all_new else _CHANGED_SEEDS)
    found = components(tables, seeds, _is_identified_here, partial(_namesakes, tables, corrections))
    for results in workers.map(_identities, (_batch(tables, corrections, some) for some in found)):
        store_identities(tables, results)
    store_identities(tables, [(node, None, None) for node in tables.ids(_GONE)])


def store_identities(tables: Tables, results: Sequence[Result]) -> None:
    """A changed identity makes stale its own document, the one it was merged into, and all that name it."""
    before = {} if tables.all_new else tables.merged(node for node, _, _ in results)
    changed = tables.set_results("identity", results)
    if changed:
        users = tables.users(changed)
        tables.mark("stale", [*changed, *users])
        tables.mark("changed", users)
        # Grouping asks only which nodes are one creator.
        after = tables.merged(changed)
        tables.mark(
            "ungrouped", tables.users(node for node in changed if before.get(node) != after.get(node))
        )
        # A name in a note that fitted two bodies fits one when they are merged.
        bodies = [
            f.citable for f in tables.facts(changed).values() if f.citable and f.type == "corporate_body"
        ]
        tables.mark("changed", tables.listed_under(Role.CITES, [hashed(body.titles[0]) for body in bodies]))


def _is_identified_here(facts: Facts) -> bool:
    """Works and expressions are identified together with their manifestations, in the last stage."""
    return not facts.candidates or facts.type == "manifestation"


def _namesakes(tables: Tables, corrections: Corrections, frontier: list[Facts]) -> list[Collection[str]]:
    keys = ((facts.id, key) for facts in frontier for key in naming_keys(facts))
    # To merge two books is to join their works, which the last stage does.
    merges = corrections.merges(facts.id for facts in frontier if not facts.candidates)
    ends = tables.facts(node for pair in merges for node in pair)
    merges = [pair for pair in merges if all(node in ends and not ends[node].candidates for node in pair)]
    joined = tables.joined(facts.id for facts in frontier if facts.type == "manifestation")
    return [*merges, *joined.values(), *tables.sharing(Role.NAMED, keys)]


def _batch(tables: Tables, corrections: Corrections, found: list[Component]) -> bytes:
    nameless = listed(facts.id for component in found for facts in component if facts.naming is None)
    headings = set(tables.ids(f"SELECT node FROM heading WHERE node IN {LIST}", nameless))
    nodes = (facts.id for component in found for facts in component)
    joined = tables.joined(facts.id for component in found if len(component) > 1 for facts in component)
    undated = (each for component in found if len(component) > 1 for each in undated_namesakes(component))
    titles = {facts.id: _credited_titles(tables, facts.id) for persons in undated for facts, _ in persons}
    return msgspec.msgpack.encode(_Batch(found, headings, corrections.naming(nodes), joined, titles))


def _credited_titles(tables: Tables, person: str) -> list[str]:
    """Apart from those, such as 詩集, that any two authors may share."""
    titles: set[str] = set()
    for books in in_batches(tables.naming_in_a_heading(person)):
        for facts in tables.facts(books).values():
            if facts.type == "manifestation" and facts.citable:
                titles.update(facts.citable.titles)
    return sorted(titles.difference(rules().generic_titles, rules().no_titles))


def _identities(encoded: bytes) -> list[Result]:
    batch = msgspec.msgpack.decode(encoded, type=_Batch)
    corrections = Corrections(batch.corrections)
    results: list[Result] = []
    for component in batch.components:
        if not any(each.naming or each.type == "subject" or each.id in batch.headings for each in component):
            results += [(facts.id, None, None) for facts in component]
            continue
        name = component[0].id if len(component) > 1 else None
        for node, identity in identify(component, corrections, batch.joined, batch.titles).items():
            results.append((node, name, encode_result(identity)))
    return results
