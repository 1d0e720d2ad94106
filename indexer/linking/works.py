"""Stage 4: which manifestations are of one work. One that nothing else touches needs no row here."""

from collections.abc import Iterable

from indexer.linking.components import components
from indexer.linking.corrections import Corrections
from indexer.linking.edges import Edge
from indexer.linking.facts import Facts, Role, hashed, work_keys
from indexer.linking.grouping import Grouping, group
from indexer.linking.identities import store_identities
from indexer.linking.results import Identity
from indexer.linking.tables import Tables, decode_cited, in_batches
from indexer.store.database import LIST, listed

_EVERY_SEED = f"""
    SELECT id FROM key WHERE role = {Role.EMBODIES} AND hash IN (
        SELECT hash FROM key WHERE role = {Role.EMBODIES} GROUP BY hash HAVING count(*) > 1)
    UNION SELECT id FROM node WHERE type = 'work' OR type = 'expression'
    UNION SELECT source FROM cited WHERE target IS NOT NULL
    UNION SELECT key.id FROM identity CROSS JOIN heading ON node = identity.id
        CROSS JOIN key ON role = {Role.USES} AND key.hash = heading.hash WHERE component IS NOT NULL"""
_OLD_COMPONENTS = "SELECT component FROM changed CROSS JOIN member USING (id)"


def link_works(tables: Tables, corrections: Corrections) -> None:
    if tables.all_new:
        seeds = tables.ids(_EVERY_SEED) + corrections.nodes()
    else:
        seeds = tables.ids(
            f"SELECT id FROM changed UNION SELECT id FROM member WHERE component IN ({_OLD_COMPONENTS})"
        )
    old_works: set[str] = set()
    finder = _Neighbours(tables, corrections)
    unplaced = set() if tables.all_new else set(seeds)
    new_works: set[str] = set()
    found = components(tables, seeds, lambda facts: bool(facts.candidates), finder.of)
    for batch in in_batches((c for c in found if len(c) > 1 or c[0].type != "manifestation"), 200):
        nodes = [facts.id for component in batch for facts in component]
        old_works |= _works_of(tables, nodes)
        groupings = {
            c[0].id: group(c, finder.edges(f.id for f in c), finder.agents(c), corrections) for c in batch
        }
        _store(tables, groupings)
        unplaced.difference_update(nodes)
        new_works.update(() if tables.all_new else (work for g in groupings.values() for work in g.works))
    for nodes in in_batches(unplaced):
        old_works |= _works_of(tables, nodes)
        tables.mark("stale", tables.set_results("member", dict.fromkeys(nodes, (None, None))))
    tables.mark("stale", tables.set_results("work", dict.fromkeys(old_works - new_works, (None, None))))


def _works_of(tables: Tables, nodes: list[str]) -> set[str]:
    if tables.all_new:
        return set()
    components_before = f"SELECT component FROM member WHERE id IN {LIST}"
    return set(tables.ids(f"SELECT id FROM work WHERE component IN ({components_before})", listed(nodes)))


def _store(tables: Tables, groupings: dict[str, Grouping]) -> None:
    items = groupings.items()
    members = tables.set_results("member", {k: (name, v) for name, g in items for k, v in g.members.items()})
    works = tables.set_results("work", {k: (name, v) for name, g in items for k, v in g.works.items()})
    tables.mark("stale", members + works)
    store_identities(tables, {k: (None, v) for _, g in items for k, v in g.identities.items()})


class _Neighbours:
    """Keys name a creator as the record does, so they are tried under the creator's other nodes too."""

    def __init__(self, tables: Tables, corrections: Corrections) -> None:
        self._corrections = corrections
        self._tables = tables
        self._merged: dict[str, Identity | None] = {}

    def of(self, frontier: list[Facts]) -> list[str]:
        merged = self._identities(frontier)
        keys = {
            hashed(key)
            for facts in frontier
            for candidate in facts.candidates
            for key in work_keys(
                candidate, [n for c in candidate.creators for n in (merged[c].nodes if c in merged else [c])]
            )
        }
        ends = [end for edge in self.edges(f.id for f in frontier) if edge.joins() for end in edge[:2]]
        return (
            self._tables.listed_under(Role.EMBODIES, keys)
            + ends
            + self._corrections.merged_with(f.id for f in frontier)
        )

    def edges(self, nodes: Iterable[str]) -> list[Edge]:
        rows = self._tables.database.execute(
            """SELECT source, place, target, result FROM cited
               WHERE source IN (SELECT value FROM json_each(?1)) AND target IS NOT NULL
               UNION SELECT source, place, target, result FROM cited
               WHERE target IN (SELECT value FROM json_each(?1)) ORDER BY 1, 2""",
            (listed(nodes),),
        )
        return [Edge(source, target, decode_cited(result)) for source, _, target, result in rows]

    def agents(self, component: list[Facts]) -> dict[str, str]:
        """The entity of each creator and contributor that was merged into another."""
        return {node: identity.id for node, identity in self._identities(component).items()}

    def _identities(self, component: list[Facts]) -> dict[str, Identity]:
        nodes = {node for facts in component for candidate in facts.candidates for node in candidate.creators}
        nodes.update(
            node for facts in component if facts.realization for node in facts.realization.contributors
        )
        if len(self._merged) > 100_000:
            self._merged.clear()
        if unknown := nodes.difference(self._merged):  # `- self._merged.keys()` would read all of them
            found = self._tables.identities(unknown)
            self._merged.update((n, found[n] if n in found and found[n].nodes else None) for n in unknown)
        return {node: identity for node in nodes if (identity := self._merged[node])}
