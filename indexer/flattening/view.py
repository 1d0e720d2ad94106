"""The store as one batch of documents sees it: fetched a batch at a time, and anything further on demand."""

from collections import OrderedDict, defaultdict
from collections.abc import Iterable

from msgspec import Struct

from catalog.documents import Reference
from catalog.model import Entity
from indexer.flattening.known import Known
from indexer.linking.facts import Facts, decode_facts
from indexer.linking.results import (
    Cited,
    Membership,
    Work,
    decode_cited,
    decode_identity,
    decode_membership,
    decode_work,
)
from indexer.linking.tables import joined_records
from indexer.store.copies import later_statuses, set_withdrawals
from indexer.store.database import LIST, Database, listed
from indexer.store.records import IS_SHOWN, entity_of
from indexer.store.redirects import leading_to


class Node(Struct, gc=False):
    entity: Entity
    facts: Facts


class View:
    def __init__(self, database: Database, known: OrderedDict[str, Known]) -> None:
        """`known` holds the identities that batches have met, by node, the most recent last."""
        self._database = database
        self._nodes: dict[str, tuple[list[bytes], Facts] | None] = {}  # with each source's body
        self._known = known
        self._asked: set[str] = set()  # nodes whose identity has been looked for
        self._statuses: dict[str, str] = {}  # by the copy's ID
        self._joined: dict[str, list[str]] = {}
        self._redirects: dict[str, list[str]] = {}
        self._memberships: dict[str, Membership] = {}
        self._cited: dict[str, dict[int, tuple[str | None, Cited]]] = defaultdict(dict)
        self._citing: dict[str, list[tuple[str, Cited]]] = defaultdict(list)

    def fetch(self, ids: Iterable[str]) -> None:
        wanted = [node for node in ids if node not in self._nodes]
        if not wanted:
            return
        rows, parameters = self._database.execute, (listed(wanted),)
        self._nodes.update(dict.fromkeys(wanted))
        named = set(wanted)
        for node, body, stored in rows(
            f"""SELECT node.id, coalesce(record.body, stub.body), facts
                FROM node LEFT JOIN stub USING (id) LEFT JOIN record ON record.id = node.id AND {IS_SHOWN}
                WHERE node.id IN {LIST}""",
            parameters,
        ):
            if fetched := self._nodes[node]:
                fetched[0].append(body)
                continue
            facts = decode_facts(stored)
            self._nodes[node] = [body], facts
            named.update([heading[1] for heading in facts.headings])
        for source, place, target, result in rows(f"SELECT * FROM cited WHERE source IN {LIST}", parameters):
            self._cited[source][place] = target, decode_cited(result)
            named.add(target or source)
        for source, _, target, result in rows(
            f"SELECT * FROM cited WHERE target IN {LIST} ORDER BY 1, 2", parameters
        ):
            self._citing[target].append((source, decode_cited(result)))
        for node, result in rows(f"SELECT id, result FROM member WHERE id IN {LIST}", parameters):
            self._memberships[node] = decode_membership(result)
        self._statuses |= later_statuses(self._database, wanted)
        self._joined |= joined_records(self._database, wanted)
        self._redirects |= leading_to(self._database, wanted)
        self._fetch_identities(named - self._asked)

    def node(self, node: str) -> Node | None:
        """Decoded when asked for and not kept, so that it is used and freed while the processor has it."""
        if node not in self._nodes:
            self.fetch([node])
        found = self._nodes[node]
        if found is None:
            return None
        entity = entity_of(found[0])
        if self._statuses:
            set_withdrawals(entity, self._statuses)
        return Node(entity, found[1])

    def nodes(self, ids: list[str]) -> list[Node]:
        if not ids:
            return []
        self.fetch(ids)
        return [*filter(None, map(self.node, ids))]

    def known(self, node: str) -> Known | None:
        known = self._known.get(node)
        if known is None and node not in self._asked:
            self._fetch_identities({node})
            return self._known.get(node)
        return known

    def works(self, ids: list[str]) -> dict[str, Work]:
        rows = self._database.execute(f"SELECT id, result FROM work WHERE id IN {LIST}", (listed(ids),))
        return {work: decode_work(result) for work, result in rows}

    def needed_by(self, node: str) -> list[str]:
        """The other nodes that a fetched node's documents are made from."""
        known, membership = self._known.get(node), self._memberships.get(node)
        records = [record for each in membership.embodiments for record in each.records] if membership else []
        holdings = [source for source, cited in self.citing(node) if cited.element == "42.8"]
        merged = known.identity.nodes if known and known.identity.id == node else []
        return records + holdings + merged + self._joined.get(node, [])

    # These answer for a node that has been fetched.

    def joined(self, node: str) -> list[str]:
        """The records of its publication, the one that gives the ID first."""
        return self._joined.get(node) or [node]

    def redirects(self, node: str) -> list[str]:
        """The IDs of deleted records that lead to it."""
        return [old for old in self._redirects.get(node, ()) if self.node(old) is None]

    def membership(self, node: str) -> Membership | None:
        return self._memberships.get(node)

    def cited(self, source: str) -> dict[int, tuple[str | None, Cited]]:
        return self._cited.get(source, {})

    def citing(self, target: str) -> list[tuple[str, Cited]]:
        return self._citing.get(target, [])

    def _fetch_identities(self, nodes: set[str]) -> None:
        self._asked |= nodes
        new = []
        for node in nodes:
            if node in self._known:
                self._known.move_to_end(node)
            else:
                new.append(node)
        for node, result in self._database.execute(
            f"SELECT id, result FROM identity WHERE id IN {LIST}", (listed(new),)
        ):
            identity = decode_identity(result)
            self._known[node] = Known(identity, Reference(identity.id, identity.type, identity.label))
