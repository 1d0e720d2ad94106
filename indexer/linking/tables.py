"""Reading and writing the derived tables."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import TypeVar

from indexer.linking.extraction import Extract
from indexer.linking.facts import Facts, Role, as_grouped, decode_facts, hashed, keys_of
from indexer.linking.headings import is_derived
from indexer.linking.layout import create_tables, fingerprint
from indexer.linking.results import Identity, decode_identity, decode_joined
from indexer.sources.ids import unnamed_ids
from indexer.store.database import LIST, Database, listed, set_state, small_cache, state

_FORMS_REMEMBERED = 200_000
_PUT_NODE = "INSERT INTO node VALUES (?1, ?2, ?3) ON CONFLICT (id) DO UPDATE SET type = ?2, facts = ?3"

# A node's row in one of the tables of results: its ID, its component, and its result or None for no row.
Result = tuple[str, str | None, bytes | None]

Item = TypeVar("Item")


def in_batches(items: Iterable[Item], size: int = 500) -> Iterator[list[Item]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def hashes_of_ids(ids: Iterable[str]) -> list[int]:
    """The keys under which those that cite these records by ID are listed."""
    return [hashed(cited) for record_id in ids for cited in (record_id, *unnamed_ids(record_id))]


def _key_rows(nodes: Iterable[Facts]) -> set[tuple[int, int, str]]:
    return {
        (role, key, facts.id) for facts in nodes for role, keys in enumerate(keys_of(facts)) for key in keys
    }


def _forms(nodes: Iterable[Facts]) -> set[tuple[str, int]]:
    return {(heading, form) for facts in nodes for _, heading, form in facts.headings}


def _credits(nodes: Iterable[Facts]) -> set[tuple[str, tuple[str, ...]]]:
    """Each identified heading with a record that has it, and that record's type and titles."""
    return {
        (heading, (facts.id, facts.type, *facts.citable.titles))
        for facts in nodes
        if facts.citable
        for _, heading, _ in facts.headings
        if not is_derived(heading)
    }


def joined_records(database: Database, ids: Iterable[str]) -> dict[str, list[str]]:
    """For those that are one publication with others: all of these, the one that gives the ID first."""
    rows = database.execute(f"SELECT id, result FROM joined WHERE id IN {LIST}", (listed(ids),))
    return {node: nodes for node, result in rows if (nodes := decode_joined(result))}


class Tables:
    def __init__(self, database: Database) -> None:
        self.database = database
        # While every node is new there is no need to list which ones changed.
        self.all_new = state(database, "link") == "all"
        self._forms_held: set[int] = set()  # the hashes of some: most records repeat the headings of others
        self._citers_marked: set[int] = set()  # some titles and numbers whose citations are in `changed`

    def are_current(self) -> bool:
        return state(self.database, "fingerprint") == fingerprint()

    def reset(self) -> None:
        set_state(self.database, "fingerprint", fingerprint())
        self._forms_held.clear()
        self._citers_marked.clear()
        create_tables(self.database)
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
            citable = {key for role, key, _ in old_keys | new_keys if role == Role.CITABLE}
            citing = self.listed_under(Role.CITES, [*self._unmarked(citable), *hashes_of_ids(ids)])
            alike = {node for node in old if node in new and as_grouped(old[node]) == as_grouped(new[node])}
            self.mark("stale", ids)
            self.mark("changed", [*ids, *headings, *citing, *self._with_namesakes(old, new)])
            self.mark("ungrouped", set(ids) - alike)
        return headings

    def _with_namesakes(self, old: dict[str, Facts], new: dict[str, Facts]) -> list[str]:
        """The persons who gained or lost a title, which may tell them from their namesakes."""
        persons = {heading for heading, _ in _credits(old.values()) ^ _credits(new.values())}
        return self.ids(
            f"""SELECT id FROM identity CROSS JOIN node USING (id)
                WHERE id IN {LIST} AND component IS NOT NULL AND type = 'person'""",
            listed(persons),
        )

    def _unmarked(self, citable: set[int]) -> set[int]:
        """So that those that cite a common title are listed once a load, not once a batch."""
        if len(self._citers_marked) > _FORMS_REMEMBERED:
            self._citers_marked.clear()
        unmarked = citable - self._citers_marked
        self._citers_marked |= unmarked
        return unmarked

    def clear_changes(self) -> None:
        """Once they are linked."""
        self.database.execute("DELETE FROM changed")
        self.database.execute("DELETE FROM ungrouped")
        self._citers_marked.clear()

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

    def naming_in_a_heading(self, node: str) -> list[str]:
        return self.ids(
            f"""SELECT DISTINCT key.id FROM heading
                CROSS JOIN key ON role = {Role.USES} AND key.hash = heading.hash WHERE node = ?""",
            node,
        )

    def count_unlinked(self, nodes: Iterable[str]) -> int:
        """How many of these have no citation that leads anywhere."""
        query = f"SELECT DISTINCT source FROM cited WHERE source IN {LIST} AND target IS NOT NULL"
        return sum(len(some) - len(self.ids(query, listed(some))) for some in in_batches(nodes))

    def count_publications(self) -> int:
        """The manifestations that the index should have: joined records count once."""
        (count,) = self.database.execute("SELECT count(*) FROM node WHERE type = 'manifestation'").fetchone()
        rows = self.database.execute("SELECT id, result FROM joined")
        return int(count) - sum(node in decode_joined(result)[1:] for node, result in rows)

    def identities(self, ids: Iterable[str]) -> dict[str, Identity]:
        rows = self.database.execute(f"SELECT id, result FROM identity WHERE id IN {LIST}", (listed(ids),))
        return {node: decode_identity(result) for node, result in rows}

    def merged(self, ids: Iterable[str]) -> dict[str, list[str]]:
        """For those that are one entity with other nodes: all of these, the one that gives the ID first."""
        query = f"SELECT id, result FROM identity WHERE id IN {LIST} AND component IS NOT NULL"
        rows = self.database.execute(query, (listed(ids),))
        return {node: nodes for node, result in rows if (nodes := decode_identity(result).nodes)}

    def joined(self, ids: Iterable[str]) -> dict[str, list[str]]:
        return joined_records(self.database, ids)

    def set_results(self, table: str, results: Sequence[Result]) -> list[str]:
        """Returns the nodes whose result changed, or none while all are new."""
        database = self.database
        insert = f"INSERT OR REPLACE INTO {table} VALUES (?, ?, ?)"
        if self.all_new:
            database.executemany(insert, [row for row in results if row[2]])
            return []
        held: dict[str, Result] = {node: (node, None, None) for node, _, _ in results}
        rows = database.execute(f"SELECT * FROM {table} WHERE id IN {LIST}", (listed(held),))
        held |= {row[0]: row for row in rows}
        differing = [row for row in results if row != held[row[0]]]
        database.execute(f"DELETE FROM {table} WHERE id IN {LIST}", (listed(row[0] for row in differing),))
        database.executemany(insert, [row for row in differing if row[2]])
        return [node for node, _, result in differing if result != held[node][2]]
