"""Stage 0: librarians' corrections. They are records in the store, so they outlive reloads and rebuilds."""

from collections import defaultdict
from collections.abc import Iterable

from catalog.model import Correction, Entity
from indexer.linking.access_points import match_key
from indexer.linking.extraction import extract
from indexer.linking.implied import links_of
from indexer.linking.tables import Tables, in_batches
from indexer.store.records import corrections, decode_correction, encode_record, entities


class Corrections:
    """All that are in force, by the nodes that they name."""

    def __init__(self, in_force: Iterable[Correction]) -> None:
        self._naming: dict[str, list[Correction]] = defaultdict(list)
        for correction in in_force:
            for node in correction.ids:
                self._naming[node].append(correction)

    def nodes(self) -> list[str]:
        return sorted(self._naming)

    def of(self, nodes: Iterable[str], action: str) -> list[Correction]:
        found = {c.id: c for node in nodes for c in self._naming.get(node, ()) if c.action == action}
        return [found[name] for name in sorted(found)]

    def pairs(self, nodes: Iterable[str], action: str) -> list[tuple[str, str]]:
        """Those of which both ends are among the nodes."""
        if not self._naming:
            return []
        among = set(nodes)
        return [(c.ids[0], c.ids[1]) for c in self.of(among, action) if among.issuperset(c.ids)]

    def merges(self, nodes: Iterable[str]) -> list[list[str]]:
        """The two ends of each merge that names one of the nodes."""
        return [correction.ids for correction in self.of(nodes, "merge")] if self._naming else []

    def naming(self, nodes: Iterable[str]) -> list[Correction]:
        return [correction for node in nodes for correction in self._naming.get(node, ())]


def mark_corrected(tables: Tables) -> Corrections:
    """Mark as changed what a new or a withdrawn correction names."""
    database = tables.database
    in_force = {encode_record(correction) for correction in corrections(database)}
    applied = {row[0] for row in database.execute("SELECT body FROM applied")}
    named = [node for body in in_force ^ applied for node in decode_correction(body).ids]
    tables.mark("changed", named)
    tables.mark("ungrouped", named)
    database.executemany("DELETE FROM applied WHERE body = ?", [(body,) for body in applied - in_force])
    database.executemany("INSERT INTO applied VALUES (?)", [(body,) for body in in_force - applied])
    return Corrections(map(decode_correction, in_force))


def redirect_links(tables: Tables, in_force: Corrections) -> None:
    """Extract again each record whose links a correction redirects, or did."""
    nodes = in_force.nodes() if tables.all_new else tables.ids("SELECT id FROM changed")
    for batch in in_batches(nodes):
        corrected = [f.id for f in tables.facts(batch).values() if f.manual or in_force.of([f.id], "link")]
        if found := entities(tables.database, corrected).values():
            tables.put([extract(e, redirected=redirections(e, in_force.of([e.id], "link"))) for e in found])


def redirections(entity: Entity, of_links: Iterable[Correction]) -> dict[int, str]:
    """The place of each link that a correction names, with its new target."""
    targets = {match_key(c.label): c.ids[1] for c in of_links if c.ids[0] == entity.id}
    found = {}
    for place, (_, link) in enumerate(links_of(entity)):
        for name in filter(None, (link.target.label, link.target.description, link.target.id)):
            if match_key(name) in targets:
                found[place] = targets[match_key(name)]
    return found
