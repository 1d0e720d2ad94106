"""One load's writes to the store, and which of two versions of a source's record is kept."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from catalog.model import Entity, Holding
from indexer.store import records
from indexer.store.combining import fullness
from indexer.store.database import LIST, Database, listed
from indexer.store.records import Key, Version, decode_entity, version_of

# Each ID whose records changed, with its only version if that is one of those given.
Changes = dict[str, Version | None]
_Seen = tuple[str, str, int, int | None, str, str]

_TEMPORARY = {
    # `before` is a digest of what was held when the load began, so that counts are net of repeats.
    "seen": """(id TEXT, source TEXT, file INTEGER, before INTEGER, type TEXT, outcome TEXT,
                PRIMARY KEY (id, source)) WITHOUT ROWID""",
    # The records that the load has changed or removed, and their copies, as they were when it began.
    "record_before": "(id TEXT, source TEXT, body BLOB, PRIMARY KEY (id, source))",
    "copy_before": """(record TEXT, source TEXT, item TEXT, library TEXT, barcode TEXT, stated TEXT,
                       PRIMARY KEY (record, source, item)) WITHOUT ROWID""",
}


class Intake:
    """The result depends on what the load's files hold, never on their order.

    The later `modified` wins. Where that does not decide, a later load wins over an earlier one, and
    within a file the later record wins. Between two files of one load a deletion wins, then the
    fuller record, which gains the other's copies.
    """

    def __init__(self, database: Database) -> None:
        self.database = database
        for name, columns in _TEMPORARY.items():
            database.execute(f"DROP TABLE IF EXISTS temp.{name}")
            database.execute(f"CREATE TEMP TABLE {name} {columns}")

    def take(self, versions: Sequence[Version], file: int) -> Changes:
        """Store what wins."""
        database = self.database
        ids = {version.id for version in versions}
        stored = {version.key: version for version in records.held(database, ids)}
        held, waiting = dict(stored), set()
        for record_id, source, modified, waits in database.execute(
            f"SELECT * FROM deletion WHERE id IN {LIST}", (listed(ids),)
        ):
            held[record_id, source] = Version(record_id, source, "deletion", modified, False, b"")
            if waits:
                waiting.add((record_id, source))
        seen = self._seen(ids)
        untouched = {key for key in stored if key not in seen or seen[key][3] == hash(stored[key].body)}

        winners: dict[Key, Version] = {}
        for new in versions:
            key = new.key
            old, earlier = held.get(key), seen.get(key)
            before = earlier[3] if earlier else hash(old.body) if old and old.body else None
            old_file = earlier[2] if earlier else None
            winner = _winner(new, old, old_file, file, key in waiting) if old else new
            if winner:
                if old is None and not new.body:
                    waiting.add(key)
                held[key] = winners[key] = winner
                seen[key] = (*key, file, before, winner.type, _outcome(winner, before))
                continue
            if key in waiting and new.body:
                waiting.discard(key)
                database.execute("UPDATE deletion SET waiting = 0 WHERE id = ? AND source = ?", key)
            if not earlier:
                seen[key] = (*key, -1, before, new.type, "superseded")

        database.executemany("INSERT OR REPLACE INTO seen VALUES (?, ?, ?, ?, ?, ?)", seen.values())
        database.executemany(
            "INSERT OR REPLACE INTO deletion VALUES (?, ?, ?, ?)",
            [
                (*key, version.modified, key in waiting)
                for key, version in winners.items()
                if not version.body
            ],
        )
        changed = [v for key, v in winners.items() if v.body != (stored[key].body if key in stored else b"")]
        self._remember([version.key for version in changed if version.key in untouched])
        self._write(changed, stored)
        sources = Counter(record_id for record_id, _ in held)
        return {version.id: version if sources[version.id] == 1 else None for version in changed}

    def amend(self, entity: Entity) -> None:
        """Put this in place of a record that the load has written."""
        version = version_of(entity)
        before = self._seen([version.id])[version.key][3]
        self.database.execute(
            "UPDATE seen SET outcome = ? WHERE id = ? AND source = ?",
            (_outcome(version, before), *version.key),
        )
        self._write([version], [version.key])

    def remove(self, keys: Sequence[Key]) -> None:
        """Unlike a source's deletion, this leaves nothing to stop the records from being loaded again."""
        self._remember(keys)
        self._write([Version(*key, "deletion", "", False, b"") for key in keys], keys)

    def take_back(self, key: Key) -> None:
        """As if a record that is new in this load had never been met."""
        self._write([Version(*key, "deletion", "", False, b"")], [key])
        self.database.execute("DELETE FROM seen WHERE id = ? AND source = ?", key)

    def is_new(self, key: Key, before_file: int) -> bool:
        """Whether an earlier file of this load brought the record."""
        query = "SELECT 1 FROM seen WHERE id = ? AND source = ? AND outcome = 'new' AND file < ?"
        return self.database.execute(query, (*key, before_file)).fetchone() is not None

    def file_of(self, key: Key) -> int:
        """The number of the file whose version of the record was kept; 0 if there is none."""
        row = self.database.execute(
            "SELECT max(file, 0) FROM seen WHERE id = ? AND source = ?", key
        ).fetchone()
        return int(row[0]) if row else 0

    def counts(self) -> tuple[Counter[str], Counter[str]]:
        """The distinct records met, by type and by outcome."""
        types: Counter[str] = Counter()
        outcomes: Counter[str] = Counter()
        for kind, outcome, count in self.database.execute(
            "SELECT type, outcome, count(*) FROM seen GROUP BY 1, 2"
        ):
            types[kind] += count
            outcomes[outcome] += count
        return types, outcomes

    def sources(self) -> list[str]:
        """Those whose records were met."""
        query = "SELECT DISTINCT source FROM seen WHERE type != 'correction'"
        return [row[0] for row in self.database.execute(query)]

    def items(self) -> Iterator[str]:
        """The IDs of the item records met."""
        return (row[0] for row in self.database.execute("SELECT id FROM seen WHERE type = 'item'"))

    def _seen(self, ids: Iterable[str]) -> dict[Key, _Seen]:
        rows = self.database.execute(f"SELECT * FROM seen WHERE id IN {LIST}", (listed(ids),))
        return {row[:2]: row for row in rows}

    def _remember(self, keys: Sequence[Key]) -> None:
        run = self.database.executemany
        bodies = "SELECT id, source, body FROM record WHERE id = ? AND source = ?"
        run(f"INSERT OR IGNORE INTO record_before {bodies}", keys)
        run("INSERT OR IGNORE INTO copy_before SELECT * FROM copy WHERE record = ? AND source = ?", keys)

    def _write(self, versions: Sequence[Version], stored: Iterable[Key]) -> None:
        run = self.database.executemany
        held = set(stored)
        written = [version for version in versions if version.body]
        run("DELETE FROM copy WHERE record = ? AND source = ?", [v.key for v in versions if v.key in held])
        run("DELETE FROM record WHERE id = ? AND source = ?", [v.key for v in versions if not v.body])
        run("DELETE FROM deletion WHERE id = ? AND source = ?", [v.key for v in written if v.key not in held])
        records.write(self.database, written)


def with_copies(entity: Entity, further: Iterable[Entity]) -> Entity:
    """In order of their place on the shelves, and numbered again where their IDs are only numbers."""
    items = sorted([*entity.items, *further], key=_shelf_order)
    for number, item in enumerate(items, 1):
        record, numbered, _ = item.id.rpartition(":item:")
        if numbered:
            item.id = f"{record}:item:{number}"
    return replace(entity, items=items)


def _shelf_order(item: Entity) -> tuple[str, ...]:
    holding = item.holding or Holding()
    return holding.library, holding.location, holding.call_number, holding.volume, holding.barcode


def _winner(new: Version, old: Version, old_file: int | None, file: int, waiting: bool) -> Version | None:
    """What takes the place of the old version, if anything does."""
    dated = bool(new.modified and old.modified)
    if dated:
        length = min(len(new.modified), len(old.modified))
        if new.modified[:length] != old.modified[:length]:
            return new if new.modified > old.modified else None
    if old_file == file or not new.body:
        return new
    if not old.body:
        return new if old_file is None and not dated and not waiting else None
    if old_file is None or old_file < 0:
        return new
    if (
        new.type == old.type == "manifestation"
        and new.body != old.body
        and (both := _with_both_copies(new, old))
    ):
        return both
    return new if (len(new.body), new.body) >= (len(old.body), old.body) else None


def _with_both_copies(new: Version, old: Version) -> Version | None:
    """A system may write a file for each branch. None unless their copies differ and can be told apart."""
    fuller, other = sorted(map(decode_entity, sorted((new.body, old.body))), key=fullness, reverse=True)
    ours, theirs = ({_copy_name(item) for item in entity.items} - {""} for entity in (fuller, other))
    is_told_by_barcode = any(item.holding and item.holding.barcode for item in (*fuller.items, *other.items))
    if ours == theirs or not (is_told_by_barcode or (ours and theirs and ours.isdisjoint(theirs))):
        return None
    further = [item for item in other.items if _copy_name(item) in theirs - ours]
    return version_of(with_copies(fuller, further) if further else fuller)


def _copy_name(item: Entity) -> str:
    return item.holding.barcode or item.holding.library if item.holding else ""


def _outcome(new: Version, before: int | None) -> str:
    if not new.body:
        return "not_held" if before is None else "deleted"
    return "new" if before is None else "unchanged" if before == hash(new.body) else "changed"
