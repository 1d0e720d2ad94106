"""Records in the store, and which of two versions of one record is kept."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import msgspec

from catalog.model import Correction, Deletion, Entity
from indexer.store.database import LIST, Database, listed

encode_record = msgspec.json.Encoder().encode
decode_entity = msgspec.json.Decoder(Entity).decode
decode_correction = msgspec.json.Decoder(Correction).decode

ENTITIES = "(SELECT rowid, * FROM record WHERE type != 'correction')"
_PUT = """INSERT INTO record VALUES (?1, ?2, ?3, ?4)
          ON CONFLICT (id) DO UPDATE SET type = ?2, modified = ?3, body = ?4"""


class Version(NamedTuple):
    """A record as it is stored. A deletion has no body."""

    id: str
    type: str
    modified: str
    body: bytes


class Intake:
    """One load's writes. The result depends on what its files hold, never on their order.

    The later `modified` wins. Where that does not decide, a later load wins over an earlier one, and
    within a file the later record wins. Between two files of one load a deletion wins, then the
    fuller record.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        database.execute("DROP TABLE IF EXISTS temp.seen")
        # `before` is a digest of what was held when the load began, so that counts are net of repeats.
        database.execute(
            """CREATE TEMP TABLE seen (
                id TEXT PRIMARY KEY, file INTEGER, before INTEGER, type TEXT, outcome TEXT) WITHOUT ROWID"""
        )

    def take(self, versions: Sequence[Version], file: int) -> dict[str, int]:
        """Store what wins. Maps each ID whose record changed to the winner's place in `versions`."""
        database = self._database
        ids = (listed({version.id for version in versions}),)
        rows = database.execute(f"SELECT id, type, modified, body FROM record WHERE id IN {LIST}", ids)
        held = {row[0]: Version(*row) for row in rows}
        stored = {record_id: version.body for record_id, version in held.items()}
        waiting = set()
        for record_id, modified, waits in database.execute(f"SELECT * FROM deletion WHERE id IN {LIST}", ids):
            held[record_id] = Version(record_id, "deletion", modified, b"")
            if waits:
                waiting.add(record_id)
        rows = database.execute(f"SELECT id, file, before, type, outcome FROM seen WHERE id IN {LIST}", ids)
        seen = {row[0]: row for row in rows}

        winners: dict[str, int] = {}
        for place, new in enumerate(versions):
            old, earlier = held.get(new.id), seen.get(new.id)
            before = earlier[2] if earlier else hash(old.body) if old and old.body else None
            if old is None or _wins(new, old, earlier[1] if earlier else None, file, new.id in waiting):
                if old is None and not new.body:
                    waiting.add(new.id)
                held[new.id] = new
                winners[new.id] = place
                seen[new.id] = (new.id, file, before, new.type, _outcome(new, before))
                continue
            if new.id in waiting and new.body:
                waiting.discard(new.id)
                database.execute("UPDATE deletion SET waiting = 0 WHERE id = ?", (new.id,))
            if not earlier:
                seen[new.id] = (new.id, -1, before, new.type, "superseded")

        database.executemany("INSERT OR REPLACE INTO seen VALUES (?, ?, ?, ?, ?)", seen.values())
        deletions = [versions[place] for place in winners.values() if not versions[place].body]
        database.executemany(
            "INSERT OR REPLACE INTO deletion VALUES (?, ?, ?)",
            [(version.id, version.modified, version.id in waiting) for version in deletions],
        )
        changes = {
            key: place for key, place in winners.items() if versions[place].body != stored.get(key, b"")
        }
        written = [versions[place] for place in changes.values() if versions[place].body]
        remove(database, [version.id for version in deletions])
        database.execute(f"DELETE FROM deletion WHERE id IN {LIST}", (listed(v.id for v in written),))
        database.executemany(_PUT, written)
        return changes

    def counts(self) -> tuple[Counter[str], Counter[str]]:
        """The distinct records met, by type and by outcome."""
        types: Counter[str] = Counter()
        outcomes: Counter[str] = Counter()
        for kind, outcome, count in self._database.execute(
            "SELECT type, outcome, count(*) FROM seen GROUP BY 1, 2"
        ):
            types[kind] += count
            outcomes[outcome] += count
        return types, outcomes

    def items(self) -> Iterator[str]:
        """The IDs of the item records met."""
        return (row[0] for row in self._database.execute("SELECT id FROM seen WHERE type = 'item'"))


def _wins(new: Version, old: Version, old_file: int | None, file: int, waiting: bool) -> bool:
    dated = bool(new.modified and old.modified)
    if dated:
        length = min(len(new.modified), len(old.modified))
        if new.modified[:length] != old.modified[:length]:
            return new.modified > old.modified
    if old_file == file:
        return True
    if not new.body:
        return True
    if not old.body:
        return old_file is None and not dated and not waiting
    return old_file is None or old_file < 0 or (len(new.body), new.body) >= (len(old.body), old.body)


def _outcome(new: Version, before: int | None) -> str:
    if not new.body:
        return "not_held" if before is None else "deleted"
    return "new" if before is None else "unchanged" if before == hash(new.body) else "changed"


def remove(database: Database, ids: Sequence[str]) -> list[str]:
    """Returns those that were held."""
    parameters = (listed(ids),)
    held = [row[0] for row in database.execute(f"SELECT id FROM record WHERE id IN {LIST}", parameters)]
    database.execute(f"DELETE FROM record WHERE id IN {LIST}", parameters)
    return held


def corrections(database: Database) -> list[Correction]:
    rows = database.execute("SELECT body FROM record WHERE type = 'correction' ORDER BY id")
    return [decode_correction(body) for (body,) in rows]


def put_correction(database: Database, correction: Correction) -> None:
    version = Version(correction.id, correction.type, correction.modified, encode_record(correction))
    database.execute("DELETE FROM deletion WHERE id = ?", (correction.id,))
    database.execute(_PUT, version)


def exported(database: Database) -> Iterator[bytes]:
    """The native format's lines, in order of ID: records, then deletions that could still meet one."""
    for (body,) in database.execute("SELECT body FROM record ORDER BY id"):
        yield body + b"\n"
    for record_id, modified in database.execute(
        "SELECT id, modified FROM deletion WHERE waiting OR modified != ''"
    ):
        yield encode_record(Deletion(record_id, "deletion", modified)) + b"\n"
