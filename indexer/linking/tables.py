"""The derived tables: the nodes, the keys by which they meet, and what linking made of them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from hashlib import blake2b
from itertools import islice
from typing import TypeVar

import msgspec

from catalog.settings import config_file
from indexer.linking.extraction import Extract
from indexer.linking.facts import Facts, Role, as_grouped, decode_facts, hashed, keys_of, unsourced
from indexer.linking.results import Cited, Identity, Membership, Work
from indexer.store.database import LIST, Database, listed, set_state, small_cache, state

# Raised whenever these tables, the facts or the rules of linking change; the next load derives all again.
LINKING_VERSION = 4
_CONFIG_FILES = ("designators.toml", "linking.toml", "kanji_variants.toml", "codes.toml")
_FORMS_REMEMBERED = 200_000

# Large rows that come in no order have row IDs: they are appended, and only their index is shuffled.
_TABLES = {
    "node": "(id TEXT NOT NULL UNIQUE, type TEXT NOT NULL, facts BLOB NOT NULL)",
    "key": "(role INTEGER, hash INTEGER, id TEXT, PRIMARY KEY (role, hash, id)) WITHOUT ROWID",
    "heading": "(node TEXT NOT NULL, hash INTEGER NOT NULL, form BLOB NOT NULL, UNIQUE (node, hash))",
    # Hashes fall all over their table, so adding them as they come would rewrite all of it at each commit.
    "unsorted_key": f"(id TEXT NOT NULL, {', '.join(role.name for role in Role)})",
    "stub": "(id TEXT NOT NULL UNIQUE, body BLOB NOT NULL)",
    # `component` names the nodes that were decided together, and must be again when one of them changes.
    "identity": "(id TEXT NOT NULL UNIQUE, component TEXT, result BLOB NOT NULL)",
    "cited": "(source TEXT, place INT, target TEXT, result BLOB, PRIMARY KEY (source, place)) WITHOUT ROWID",
    "member": "(id TEXT NOT NULL UNIQUE, component TEXT NOT NULL, result BLOB NOT NULL)",
    "work": "(id TEXT NOT NULL UNIQUE, component TEXT NOT NULL, result BLOB NOT NULL)",
    "applied": "(body BLOB PRIMARY KEY) WITHOUT ROWID",  # the corrections that linking has seen
    "changed": "(id TEXT PRIMARY KEY) WITHOUT ROWID",  # nodes to identify and to resolve again
    "ungrouped": "(id TEXT PRIMARY KEY) WITHOUT ROWID",  # nodes to group into works again
    "stale": "(id TEXT PRIMARY KEY) WITHOUT ROWID",  # owners of documents to flatten again
}
_INDEXES = (
    "node_of_works ON node (id) WHERE type = 'work' OR type = 'expression'",
    "identity_component ON identity (component) WHERE component IS NOT NULL",
    "cited_target ON cited (target)",
    "member_component ON member (component)",
    "work_component ON work (component)",
)
_PUT_NODE = "INSERT INTO node VALUES (?1, ?2, ?3) ON CONFLICT (id) DO UPDATE SET type = ?2, facts = ?3"

encode_result = msgspec.msgpack.Encoder().encode
decode_identity = msgspec.msgpack.Decoder(Identity).decode
decode_cited = msgspec.msgpack.Decoder(Cited).decode
decode_membership = msgspec.msgpack.Decoder(Membership).decode
decode_work = msgspec.msgpack.Decoder(Work).decode

# A node's row in `identity`, `member` or `work`: its ID, its component, and its result or None for no row.
Result = tuple[str, str | None, bytes | None]

Item = TypeVar("Item")


def in_batches(items: Iterable[Item], size: int = 500) -> Iterator[list[Item]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def fingerprint() -> str:
    """Changes with anything besides the records that the derived tables depend on."""
    depends_on = msgspec.json.encode([LINKING_VERSION, *map(config_file, _CONFIG_FILES)])
    return blake2b(depends_on, digest_size=8).hexdigest()


def _key_rows(nodes: Iterable[Facts]) -> set[tuple[int, int, str]]:
    return {
        (role, key, facts.id) for facts in nodes for role, keys in enumerate(keys_of(facts)) for key in keys
    }


def _forms(nodes: Iterable[Facts]) -> set[tuple[str, int]]:
    return {(heading, form) for facts in nodes for _, heading, form in facts.headings}


class Tables:
    def __init__(self, database: Database) -> None:
        self.database = database
        # While every node is new there is no need to list which ones changed.
        self.all_new = state(database, "link") == "all"
        self._forms_held: set[int] = set()  # the hashes of some: most records repeat the headings of others

    def are_current(self) -> bool:
        return state(self.database, "fingerprint") == fingerprint()

    def reset(self) -> None:
        set_state(self.database, "fingerprint", fingerprint())
        self._forms_held.clear()
        for name, columns in _TABLES.items():
            self.database.execute(f"DROP TABLE IF EXISTS {name}")
            self.database.execute(f"CREATE TABLE {name} {columns}")
        for index in _INDEXES:
            self.database.execute(f"CREATE INDEX {index}")
        self.set_all_new(True)

    def set_all_new(self, all_new: bool) -> None:
        self.all_new = all_new
        set_state(self.database, "link", "all" if all_new else "changed")

    def put(self, extracts: Sequence[Extract], gone: Sequence[str] = ()) -> set[str]:
        """Replace and remove nodes. Returns the headings that gained or lost a form."""
        database = self.database
        ids = [extract.id for extract in extracts] + list(gone)
        old = self.facts(ids)
        database.execute(f"DELETE FROM node WHERE id IN {LIST}", (listed(gone),))
        database.executemany(_PUT_NODE, [extract[:3] for extract in extracts])
        headings = self._add_forms(extracts)
        if self.all_new and not old:
            rows = [(extract.id, *extract.keys) for extract in extracts]
            database.executemany(f"INSERT INTO unsorted_key VALUES (?{', ?' * len(Role)})", rows)
            return headings

        self.sort_keys()
        new = {extract.id: decode_facts(extract.facts) for extract in extracts}
        old_keys, new_keys = _key_rows(old.values()), _key_rows(new.values())
        database.executemany("DELETE FROM key WHERE role = ? AND hash = ? AND id = ?", old_keys - new_keys)
        database.executemany("INSERT INTO key VALUES (?, ?, ?)", new_keys - old_keys)
        headings |= self._drop_forms(_forms(old.values()) - _forms(new.values()))
        if not self.all_new:
            self.mark("stale", ids)
            self.mark("changed", [*ids, *headings])
            citable = [key for role, key, _ in old_keys | new_keys if role == Role.CITABLE]
            names = map(hashed, [*ids, *map(unsourced, ids)])
            self.mark("changed", self.listed_under(Role.CITES, [*citable, *names]))
            alike = {
                node for node in old.keys() & new.keys() if as_grouped(old[node]) == as_grouped(new[node])
            }
            self.mark("ungrouped", set(ids) - alike)
        return headings

    def _add_forms(self, extracts: Sequence[Extract]) -> set[str]:
        held = self._forms_held
        if len(held) > _FORMS_REMEMBERED:
            held.clear()
        insert = self.database.cursor().execute
        gained = set()
        for extract in extracts:
            for row in extract.forms:
                if row[1] not in held:
                    held.add(row[1])
                    if insert("INSERT OR IGNORE INTO heading VALUES (?, ?, ?)", row).rowcount:
                        gained.add(row[0])
        return gained

    def _drop_forms(self, forms: Iterable[tuple[str, int]]) -> set[str]:
        """Those that no node uses any longer."""
        unused = f"""DELETE FROM heading WHERE node = ?1 AND hash = ?2
                     AND NOT EXISTS (SELECT 1 FROM key WHERE role = {Role.USES} AND hash = ?2)"""
        lost = [form for form in forms if self.database.execute(unused, form).rowcount]
        self._forms_held.difference_update(key for _, key in lost)
        return {node for node, _ in lost}

    def sort_keys(self) -> None:
        """Before any key is looked up or removed."""
        if not self.ids("SELECT id FROM unsorted_key LIMIT 1"):
            return
        # SQLite sorts runs as long as its page cache, and short ones take half the time.
        with small_cache(self.database):
            for role in Role:
                self.database.execute(
                    f"""INSERT INTO key SELECT {role}, value, unsorted_key.id
                        FROM unsorted_key, json_each({role.name})
                        WHERE {role.name} IS NOT NULL ORDER BY 2, 3"""
                )
        self.database.execute("DELETE FROM unsorted_key")

    def mark(self, table: str, ids: Iterable[str]) -> None:
        """List nodes as `changed`, `ungrouped` or `stale`."""
        if not self.all_new:
            self.database.execute(
                f"INSERT OR IGNORE INTO {table} SELECT value FROM json_each(?)", (listed(ids),)
            )

    def ids(self, query: str, *parameters: object) -> list[str]:
        return [row[0] for row in self.database.execute(query, parameters)]

    def facts(self, ids: Iterable[str]) -> dict[str, Facts]:
        rows = self.database.execute(f"SELECT id, facts FROM node WHERE id IN {LIST}", (listed(ids),))
        return {node: decode_facts(facts) for node, facts in rows}

    def listed_under(self, role: Role, hashes: Iterable[int]) -> list[str]:
        return self.ids(f"SELECT DISTINCT id FROM key WHERE role = {role} AND hash IN {LIST}", listed(hashes))

    def sharing(self, role: Role, keys: Iterable[tuple[str, str]]) -> list[set[str]]:
        """Takes pairs of a node and a key. Gives the nodes that meet at each key, if there are several."""
        meeting: dict[int, set[str]] = defaultdict(set)
        for node, key in keys:
            meeting[hashed(key)].add(node)
        query = f"SELECT hash, id FROM key WHERE role = {role} AND hash IN {LIST}"
        for number, node in self.database.execute(query, (listed(meeting),)):
            meeting[number].add(node)
        return [nodes for nodes in meeting.values() if len(nodes) > 1]

    def users(self, nodes: Iterable[str]) -> list[str]:
        """The nodes whose links name one of these."""
        return self.ids(
            f"""SELECT key.id FROM heading CROSS JOIN key ON role = {Role.USES} AND key.hash = heading.hash
                WHERE node IN (SELECT value FROM json_each(?1))
                UNION SELECT source FROM cited WHERE target IN (SELECT value FROM json_each(?1))""",
            listed(nodes),
        )

    def count_unlinked(self, nodes: Iterable[str]) -> int:
        """How many of these have no citation that leads anywhere."""
        query = f"SELECT DISTINCT source FROM cited WHERE source IN {LIST} AND target IS NOT NULL"
        return sum(len(some) - len(self.ids(query, listed(some))) for some in in_batches(nodes))

    def identities(self, ids: Iterable[str]) -> dict[str, Identity]:
        rows = self.database.execute(f"SELECT id, result FROM identity WHERE id IN {LIST}", (listed(ids),))
        return {node: decode_identity(result) for node, result in rows}

    def merged(self, ids: Iterable[str]) -> dict[str, list[str]]:
        """For those that are one entity with other nodes: all of these, the one that gives the ID first."""
        query = f"SELECT id, result FROM identity WHERE id IN {LIST} AND component IS NOT NULL"
        rows = self.database.execute(query, (listed(ids),))
        return {node: nodes for node, result in rows if (nodes := decode_identity(result).nodes)}

    def set_results(self, table: str, results: Sequence[Result]) -> list[str]:
        """Returns the nodes whose result changed."""
        database = self.database
        if self.all_new:
            database.executemany(
                f"INSERT OR REPLACE INTO {table} VALUES (?, ?, ?)", [r for r in results if r[2]]
            )
            return []
        ids = listed(node for node, _, _ in results)
        old = {row[0]: row for row in database.execute(f"SELECT * FROM {table} WHERE id IN {LIST}", (ids,))}
        pairs = [(old.get(row[0], (row[0], None, None)), row) for row in results]
        differing = [new for held, new in pairs if new != held]
        database.execute(f"DELETE FROM {table} WHERE id IN {LIST}", (listed(r[0] for r in differing),))
        database.executemany(
            f"INSERT OR REPLACE INTO {table} VALUES (?, ?, ?)", [r for r in differing if r[2]]
        )
        return [new[0] for held, new in pairs if new[2] != held[2]]
