"""The derived tables: the nodes, the keys by which they meet, and what linking made of them."""

from hashlib import blake2b

import msgspec

from catalog.settings import config_file
from indexer.linking.facts import Role
from indexer.store.database import Database

# Raised whenever these tables, the facts or the rules of linking change; the next load derives all again.
LINKING_VERSION = 5
_CONFIG_FILES = ("designators.toml", "linking.toml", "kanji_variants.toml", "codes.toml")

# Large rows that come in no order have row IDs: they are appended, and only their index is shuffled.
_TABLES = {
    "node": "(id TEXT NOT NULL UNIQUE, type TEXT NOT NULL, facts BLOB NOT NULL)",
    "key": "(role INTEGER, hash INTEGER, id TEXT, PRIMARY KEY (role, hash, id)) WITHOUT ROWID",
    "heading": "(node TEXT NOT NULL, hash INTEGER NOT NULL, form BLOB NOT NULL, UNIQUE (node, hash))",
    # Hashes fall all over their table, so adding them as they come would rewrite all of it at each commit.
    "unsorted_key": f"(id TEXT NOT NULL, {', '.join(role.name for role in Role)})",
    "stub": "(id TEXT NOT NULL UNIQUE, body BLOB NOT NULL)",
    # `component` names the nodes that were decided together, and must be again when one of them changes.
    "joined": "(id TEXT NOT NULL UNIQUE, component TEXT NOT NULL, result BLOB NOT NULL)",
    "identity": "(id TEXT NOT NULL UNIQUE, component TEXT, result BLOB NOT NULL)",
    "cited": "(source TEXT, place INT, target TEXT, result BLOB, PRIMARY KEY (source, place)) WITHOUT ROWID",
    "cited_edition": "(source TEXT, edition TEXT, PRIMARY KEY (source, edition)) WITHOUT ROWID",
    "member": "(id TEXT NOT NULL UNIQUE, component TEXT NOT NULL, result BLOB NOT NULL)",
    "work": "(id TEXT NOT NULL UNIQUE, component TEXT NOT NULL, result BLOB NOT NULL)",
    "applied": "(body BLOB PRIMARY KEY) WITHOUT ROWID",  # the corrections that linking has seen
    "changed": "(id TEXT PRIMARY KEY) WITHOUT ROWID",  # nodes to identify and to resolve again
    "ungrouped": "(id TEXT PRIMARY KEY) WITHOUT ROWID",  # nodes to group into works again
    "stale": "(id TEXT PRIMARY KEY) WITHOUT ROWID",  # owners of documents to flatten again
}
_INDEXES = (
    "node_of_works ON node (id) WHERE type = 'work' OR type = 'expression'",
    "joined_component ON joined (component)",
    "identity_component ON identity (component) WHERE component IS NOT NULL",
    "cited_target ON cited (target)",
    "cited_edition_edition ON cited_edition (edition)",
    "member_component ON member (component)",
    "work_component ON work (component)",
)


def create_tables(database: Database) -> None:
    """Empty, in place of any that are there."""
    for name, columns in _TABLES.items():
        database.execute(f"DROP TABLE IF EXISTS {name}")
        database.execute(f"CREATE TABLE {name} {columns}")
    for index in _INDEXES:
        database.execute(f"CREATE INDEX {index}")


def fingerprint() -> str:
    """Changes with anything besides the records that the derived tables depend on."""
    depends_on = msgspec.json.encode([LINKING_VERSION, *map(config_file, _CONFIG_FILES)])
    return blake2b(depends_on, digest_size=8).hexdigest()
