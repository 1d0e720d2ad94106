"""The IDs of deleted records that still answer, because another source has the same publication."""

from collections.abc import Iterable, Mapping, Sequence

from indexer.store.database import LIST, Database, listed


def add(database: Database, redirects: Iterable[tuple[str, str]]) -> list[str]:
    """Takes pairs of an ID and the record that it leads to. Returns the records whose IDs change."""
    pairs = list(redirects)
    before = remove(database, [old for old, _ in pairs])
    database.executemany("INSERT OR REPLACE INTO redirect VALUES (?, ?)", pairs)
    return [*before, *(record for _, record in pairs)]


def remove(database: Database, ids: Iterable[str]) -> list[str]:
    """Returns the records that they led to."""
    rows = database.execute(f"DELETE FROM redirect WHERE id IN {LIST} RETURNING record", (listed(ids),))
    return [record for (record,) in rows]


def hand_over(database: Database, gone: Sequence[str], heirs: Mapping[str, str]) -> list[str]:
    """The ID of each record that is gone, and those that led to it, lead to its heir or to nothing."""
    led = leading_to(database, gone)
    remove(database, (old for ids in led.values() for old in ids))
    return add(
        database, ((old, heir) for record, heir in heirs.items() for old in (record, *led.get(record, ())))
    )


def leading_to(database: Database, records: Iterable[str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for old, record in database.execute(f"SELECT * FROM redirect WHERE record IN {LIST}", (listed(records),)):
        found.setdefault(record, []).append(old)
    return found
