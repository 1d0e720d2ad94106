"""Stage 5: which manifestations are of one work. One that nothing else touches needs no row here."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

import msgspec

from catalog.model import Correction
from indexer.linking.components import Component, components
from indexer.linking.corrections import Corrections
from indexer.linking.edges import Edge
from indexer.linking.facts import Compact, Facts, Role, work_keys
from indexer.linking.grouping import group
from indexer.linking.identities import store_identities
from indexer.linking.results import Cited, decode_cited, decode_identity, encode_result
from indexer.linking.tables import Result, Tables, in_batches
from indexer.store.database import LIST, listed
from indexer.workers import Workers

_AGENTS_REMEMBERED = 100_000
_SAME_PUBLICATION = Cited("42.6", [], "identifier")  # and so of one work and one expression
_TIED_BY_KEY_OR_LINK = f"""
    SELECT id FROM key WHERE role = {Role.EMBODIES} AND hash IN (
        SELECT hash FROM key WHERE role = {Role.EMBODIES} GROUP BY hash HAVING count(*) > 1)
    UNION SELECT id FROM node WHERE type = 'work' OR type = 'expression'
    UNION SELECT source FROM cited WHERE target IS NOT NULL UNION SELECT id FROM joined"""
_CHANGED_SEEDS = """
    SELECT id FROM ungrouped UNION SELECT id FROM member WHERE component IN (
        SELECT component FROM ungrouped CROSS JOIN member USING (id))"""


class _Batch(Compact):
    """All that a worker needs to group some components."""

    components: list[Component]
    edges: list[Edge]
    agents: dict[str, str]  # the entity of each creator and contributor that was merged with another
    corrections: list[Correction]


class _Results(NamedTuple):
    members: list[Result]
    works: list[Result]
    identities: list[Result]


def link_works(tables: Tables, corrections: Corrections, workers: Workers) -> None:
    seeds = _every_seed(tables, corrections) if tables.all_new else tables.ids(_CHANGED_SEEDS)
    finder = _Finder(tables, corrections)
    found = components(tables, seeds, lambda facts: bool(facts.candidates), finder.ties)
    unplaced = set() if tables.all_new else set(seeds)
    old_works: set[str] = set()
    new_works: set[str] = set()
    for members, works, identities in workers.map(_grouped, map(finder.batch, found)):
        if not tables.all_new:
            nodes = [node for node, _, _ in members]
            unplaced.difference_update(nodes)
            old_works |= _works_of(tables, nodes)
            new_works.update(work for work, _, _ in works)
        tables.mark("stale", tables.set_results("member", members) + tables.set_results("work", works))
        store_identities(tables, identities)
    for nodes in in_batches(unplaced):
        old_works |= _works_of(tables, nodes)
        tables.mark("stale", tables.set_results("member", [(node, None, None) for node in nodes]))
    tables.mark("stale", tables.set_results("work", [(work, None, None) for work in old_works - new_works]))


def _every_seed(tables: Tables, corrections: Corrections) -> list[str]:
    """At least one node of every component but a lone manifestation."""
    namesakes = tables.database.execute("SELECT id, result FROM identity WHERE component IS NOT NULL")
    # Two books that name one creator by different nodes share no key, but one of the nodes was merged away.
    merged_away = [node for node, result in namesakes if decode_identity(result).id not in (node, "")]
    return sorted({*tables.ids(_TIED_BY_KEY_OR_LINK), *tables.users(merged_away), *corrections.nodes()})


def _works_of(tables: Tables, nodes: list[str]) -> set[str]:
    components_before = f"SELECT component FROM member WHERE id IN {LIST}"
    return set(tables.ids(f"SELECT id FROM work WHERE component IN ({components_before})", listed(nodes)))


def _grouped(encoded: bytes) -> _Results:
    batch = msgspec.msgpack.decode(encoded, type=_Batch)
    corrections = Corrections(batch.corrections)
    names = {facts.id: component[0].id for component in batch.components for facts in component}
    edges = defaultdict(list)
    for edge in batch.edges:
        for touched in {names.get(edge.source), names.get(edge.target)}:
            edges[touched].append(edge)
    results = _Results([], [], [])
    for component in batch.components:
        name = component[0].id
        members, works, identities = group(component, edges[name], batch.agents, corrections)
        results.members.extend([(node, name, encode_result(found)) for node, found in members.items()])
        results.works.extend([(work, name, encode_result(found)) for work, found in works.items()])
        results.identities.extend([(node, None, encode_result(found)) for node, found in identities.items()])
    return results


class _Finder:
    """Looks up what grouping needs besides the nodes' own facts."""

    def __init__(self, tables: Tables, corrections: Corrections) -> None:
        self._corrections = corrections
        self._tables = tables
        self._agents: dict[str, list[str] | None] = {}

    def ties(self, frontier: list[Facts]) -> list[Collection[str]]:
        """Keys name a creator as the record does, so they are tried under the creator's other nodes too."""
        merged = self._merged(frontier)
        keys = (
            (facts.id, key)
            for facts in frontier
            for candidate in facts.candidates
            for key in work_keys(candidate, [n for c in candidate.creators for n in merged.get(c, [c])])
        )
        nodes = [facts.id for facts in frontier]
        return [
            *self._tables.sharing(Role.EMBODIES, keys),
            *(edge[:2] for edge in self._edges(nodes) if edge.joins()),
            *self._corrections.merges(nodes),
        ]

    def batch(self, found: list[Component]) -> bytes:
        found = [
            component for component in found if len(component) > 1 or component[0].type != "manifestation"
        ]
        every = [facts for component in found for facts in component]
        nodes = [facts.id for facts in every]
        agents = {node: same[0] for node, same in self._merged(every).items()}
        return msgspec.msgpack.encode(
            _Batch(found, self._edges(nodes), agents, self._corrections.naming(nodes))
        )

    def _edges(self, nodes: list[str]) -> list[Edge]:
        rows = self._tables.database.execute(
            """SELECT source, place, target, result FROM cited
               WHERE source IN (SELECT value FROM json_each(?1)) AND target IS NOT NULL
               UNION SELECT source, place, target, result FROM cited
               WHERE target IN (SELECT value FROM json_each(?1)) ORDER BY 1, 2""",
            (listed(nodes),),
        )
        edges = [Edge(source, target, decode_cited(result)) for source, _, target, result in rows]
        joined = sorted({tuple(records) for records in self._tables.joined(nodes).values()})
        return edges + [
            Edge(other, first, _SAME_PUBLICATION) for first, *others in joined for other in others
        ]

    def _merged(self, books: list[Facts]) -> dict[str, list[str]]:
        """Those of their creators and contributors that are one entity with another node."""
        nodes = {node for facts in books for candidate in facts.candidates for node in candidate.creators}
        nodes.update(node for facts in books if facts.realization for node in facts.realization.contributors)
        if len(self._agents) > _AGENTS_REMEMBERED:
            self._agents.clear()
        if unknown := nodes.difference(self._agents):  # `- self._agents.keys()` would read all of them
            self._agents |= dict.fromkeys(unknown) | self._tables.merged(unknown)
        return {node: same for node in nodes if (same := self._agents[node])}
