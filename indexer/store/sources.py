"""The sources that the store has records of."""

from collections.abc import Iterable
from typing import NamedTuple

from catalog.sources import SourceError, checked_name, shown_name
from indexer.store.database import Database


class SourceSummary(NamedTuple):
    name: str
    records: int
    copies: int
    loaded: str  # when it was last loaded: ISO 8601 in UTC, or empty if that is not known


def stored_name(database: Database, text: str) -> str:
    """As a source that is held spells it, so that a slip of the shift key does not start a second one."""
    name = checked_name(text)
    return next((held for held in names(database) if held.casefold() == name.casefold()), name)


def held_name(database: Database, text: str) -> str:
    """As `stored_name`, for a source that must be there."""
    name, held = stored_name(database, text), names(database)
    if name not in held:
        raise SourceError(
            f"No source is called {text}. There are: {', '.join(map(shown_name, held)) or 'none'}."
        )
    return name


def names(database: Database) -> list[str]:
    """Those that have records. The index is entered once for each, not read through."""
    found: list[str] = []
    query = "SELECT source FROM record WHERE source > ? ORDER BY source LIMIT 1"
    if database.execute("SELECT 1 FROM record WHERE source = '' AND type != 'correction'").fetchone():
        found.append("")
    while row := database.execute(query, (found[-1] if found else "",)).fetchone():
        found.append(row[0])
    return found


def count_records(database: Database, source: str) -> int:
    query = "SELECT count(*) FROM record WHERE source = ? AND type != 'correction'"
    return int(database.execute(query, (source,)).fetchone()[0])


def count_copies(database: Database, source: str | None = None) -> int:
    query = "SELECT count(*) FROM copy" + ("" if source is None else " WHERE source = ?")
    return int(database.execute(query, () if source is None else (source,)).fetchone()[0])


def note_load(database: Database, sources: Iterable[str], time: str) -> None:
    database.executemany("INSERT OR REPLACE INTO source VALUES (?, ?)", [(name, time) for name in sources])


def summaries(database: Database) -> list[SourceSummary]:
    loaded = dict(database.execute("SELECT name, loaded FROM source").fetchall())
    copies = dict(database.execute("SELECT source, count(*) FROM copy GROUP BY source").fetchall())
    return [
        SourceSummary(name, count_records(database, name), copies.get(name, 0), loaded.get(name, ""))
        for name in names(database)
    ]
