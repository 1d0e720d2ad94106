"""Backing the store up and restoring it. The index is derived, so it is built again rather than saved."""

import os
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from catalog.engines import open_engine
from catalog.settings import Settings
from indexer.indexing import catch_up, derive_nodes
from indexer.linking.tables import Tables
from indexer.progress import Progress, quiet
from indexer.store.database import (
    APPLICATION_ID,
    MIGRATIONS,
    StoreError,
    connect,
    locked,
    reading,
    set_state,
    store_path,
    writing,
)
from indexer.workers import Workers

_DAMAGED = ("SQLITE_CORRUPT", "SQLITE_NOTADB")


def back_up(settings: Settings, file: Path) -> int:
    """Write the store as its last commit left it, without stopping a load. Returns the number of records."""
    live = store_path(settings.data).resolve()
    if file.resolve().parent == live.parent and file.resolve().name.startswith(f"{live.stem}."):
        raise StoreError(f"{file} is a name that the store itself uses. Choose another.")
    if file.exists() and not file.is_file():
        raise StoreError(f"{file} is not an ordinary file. Name the file to write.")
    with reading(settings.data) as database, _draft(file.parent, file) as folder:
        (count,) = database.execute("SELECT count(*) FROM record").fetchone()
        draft = folder / "backup"
        with closing(sqlite3.connect(draft)) as copy:
            database.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")  # one file, readable on read-only media
        draft.replace(file)
    return int(count)


def restore(settings: Settings, file: Path, progress: Progress = quiet) -> int:
    """Replace the store with a backup, and build its index. Returns the number of records."""
    live = store_path(settings.data)
    if not file.is_file():
        raise StoreError(f"{file}: there is no such file.")
    with closing(open_engine(settings)) as engine:
        engine.identity()  # an engine that is down stops the restore before anything changes
    with _draft(live.parent, file, create=True) as folder, Workers() as workers:
        _stage(file, store_path(str(folder)))
        with writing(str(folder)) as staged:
            derive_nodes(Tables(staged), workers, progress)
            # From the moment it is live, this store disowns any index until it has built its own.
            set_state(staged, "index", "")
            staged.commit()
            (count,) = staged.execute("SELECT count(*) FROM record").fetchone()
            with locked(settings.data, lambda: progress("waiting", 0)):
                _replace(live, staged)
                with closing(connect(live)) as database:
                    database.execute("PRAGMA journal_mode = WAL")
                    catch_up(settings, Tables(database), workers, progress)
    return int(count)


def _stage(file: Path, staged: Path) -> None:
    source = sqlite3.connect(f"{file.resolve().as_uri()}?mode=ro", uri=True)
    with closing(source), closing(sqlite3.connect(staged)) as copy:
        try:
            if source.execute("PRAGMA application_id").fetchone() != (APPLICATION_ID,):
                raise StoreError(f"{file} is not a Tadoru backup. Nothing was changed.")
            if source.execute("PRAGMA user_version").fetchone()[0] > len(MIGRATIONS):
                raise StoreError(f"{file} was written by a later Tadoru. Upgrade Tadoru.")
            source.backup(copy)
            if copy.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
                raise StoreError(f"{file} is damaged. Nothing was changed.")
        except sqlite3.DatabaseError as error:
            if error.sqlite_errorname not in _DAMAGED:
                raise
            raise StoreError(f"{file} is damaged, or not a Tadoru backup. Nothing was changed.") from None


def _replace(live: Path, staged: sqlite3.Connection) -> None:
    """In one transaction, so that a crash leaves the old store. One too damaged for that is moved aside."""
    try:
        with closing(connect(live)) as database:
            staged.backup(database)
    except sqlite3.DatabaseError as error:
        if error.sqlite_errorname not in _DAMAGED:
            raise
        for ending in ("-wal", "-shm", ""):
            with suppress(FileNotFoundError):
                os.replace(f"{live}{ending}", f"{live}.damaged{ending}")
        with closing(connect(live)) as database:
            staged.backup(database)


@contextmanager
def _draft(parent: Path, file: Path, create: bool = False) -> Iterator[Path]:
    try:
        if create:
            parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".tadoru-", dir=parent) as folder:
            yield Path(folder)
    except (OSError, sqlite3.DatabaseError) as error:
        raise StoreError(f"{file}: {error}") from error
