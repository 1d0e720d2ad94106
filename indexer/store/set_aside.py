"""Records that could not be read, kept as their files had them."""

from collections.abc import Iterable

from indexer.readers.reading import Problem
from indexer.store.database import Database, StoreError

LOADS_KEPT = 100


def begin_load(database: Database, started: str) -> int:
    """Number a new load, and forget the problems of loads long past."""
    number = database.execute("INSERT INTO load (started) VALUES (?)", (started,)).lastrowid or 0
    database.execute("DELETE FROM set_aside WHERE load <= ?", (number - LOADS_KEPT,))
    database.execute("DELETE FROM load WHERE number <= ?", (number - LOADS_KEPT,))
    return number


def keep(database: Database, load: int, problems: Iterable[Problem]) -> None:
    database.executemany(
        "INSERT INTO set_aside VALUES (?, ?, ?, ?, ?, ?)",
        [
            (load, _storable(p.file), p.position, _storable(p.record), _storable(p.cause), p.raw)
            for p in problems
            if p.set_aside
        ],
    )


def kept(database: Database, load: int) -> list[Problem]:
    first, last = database.execute("SELECT min(number), max(number) FROM load").fetchone()
    if first is None or not first <= load <= last:
        held = f" Loads {first} to {last} are." if first else ""
        raise StoreError(f"Load {load} is not kept.{held}")
    rows = database.execute(
        "SELECT file, position, cause, record, raw FROM set_aside WHERE load = ?", (load,)
    )
    return [Problem(file, position, cause, True, record, raw) for file, position, cause, record, raw in rows]


def _storable(text: str) -> str:
    """A file name in another encoding than the system's arrives with lone surrogates."""
    return text.encode("utf-8", "backslashreplace").decode()
