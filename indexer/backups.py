"""Backing the store up and restoring it. The index is derived, so it is built again rather than saved."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from catalog.engines import open_engine
from catalog.settings import Settings
from indexer.indexing import catch_up, derive_nodes
from indexer.linking.tables import Tables
from indexer.losses import index_has_documents
from indexer.output import replacing
from indexer.progress import Progress, quiet
from indexer.store.database import (
    APPLICATION_ID,
    DAMAGED,
    MIGRATIONS,
    RESTORE_ADVICE,
    Database,
    StoreError,
    connect,
    locked,
    reading,
    set_state,
    store_path,
    writing,
)
from indexer.store.integrity import damage, is_blank
from indexer.workers import Workers
from indexer.working_folders import remove_abandoned, working_folder

_PAGES_A_STEP = 2048


def back_up(settings: Settings, file: Path) -> int:
    """Write the store as its last commit left it, without stopping a load. Returns the number of records."""
    live = store_path(settings.data)
    remove_abandoned(live.parent)
    try:
        with replacing(file, settings.data) as draft, _naming(file), closing(connect(draft)) as copy:
            with reading(settings.data) as database:
                _count(database)  # begins the one view that every step copies from
                with _naming(file):
                    _copy(database, copy)
            if fault := damage(copy):
                raise StoreError(f"The store {live} is damaged: {fault}. {RESTORE_ADVICE}")
            copy.execute("PRAGMA journal_mode = DELETE")  # one file, readable on read-only media
            if is_blank(copy):
                raise StoreError(
                    f"The store {live} has no records, and may have been emptied. {RESTORE_ADVICE}"
                )
            if held := _records_at_risk(copy, file):
                raise StoreError(
                    f"The store {live} seems to have been emptied: its records number {_count(copy):,}, and "
                    f"those of {file} {held:,}. Run `tadoru restore` with that file or, if the store is "
                    "right, back up under another name."
                )
            return _count(copy)
    except StoreError as error:
        kept = f"{file} was left as it is" if os.path.exists(file) else "No backup was written"
        raise StoreError(f"{str(error).rstrip('.')}. {kept}.") from error


def restore(settings: Settings, file: Path, progress: Progress = quiet) -> int:
    """Replace the store with a backup, and build its index. Returns the number of records."""
    live = store_path(settings.data)
    for folder in (live.parent, file.parent):
        remove_abandoned(folder)
    if not os.path.isfile(file):
        raise StoreError(f"{file}: there is no such file.")
    with closing(open_engine(settings)) as engine:
        engine.identity()  # an engine that is down stops the restore before anything changes
    with _staging_folder(live.parent) as folder, Workers() as workers:
        _stage(settings, file, store_path(str(folder)))
        with writing(str(folder)) as staged:
            derive_nodes(Tables(staged), workers, progress)
            # From the moment it is live, this store disowns any index until it has built its own.
            set_state(staged, "index", "")
            staged.commit()
            count = _count(staged)
            with locked(settings.data, lambda: progress("waiting", 0)):
                _replace(live, staged)
                with closing(connect(live)) as database:
                    database.execute("PRAGMA journal_mode = WAL")
                    catch_up(settings, Tables(database), workers, progress)
    return count


def _records_at_risk(copy: Database, earlier: Path) -> int:
    """An earlier backup's records, if the store is empty, or was begun anew and has under half as many."""
    first_load = "SELECT started FROM load WHERE number = 1"
    count, begun = _count(copy), copy.execute(first_load).fetchone()
    try:
        with closing(_read_only(earlier)) as backup:
            if count and begun in (None, backup.execute(first_load).fetchone()):
                return 0
            held = _count(backup)
    except (sqlite3.DatabaseError, UnicodeDecodeError):  # there is none, or it is no good
        return 0
    return held if 2 * count < held else 0


def _stage(settings: Settings, file: Path, staged: Path) -> None:
    unchanged = "Nothing was changed. Restore another backup."
    with _naming(file), closing(_read_only(file)) as source, closing(connect(staged)) as copy:
        try:
            source.execute("BEGIN")
            if source.execute("PRAGMA application_id").fetchone() != (APPLICATION_ID,):
                raise StoreError(f"{file} is not a Tadoru backup. Nothing was changed.")
            if source.execute("PRAGMA user_version").fetchone()[0] > len(MIGRATIONS):
                raise StoreError(f"{file} was written by a later Tadoru. Upgrade Tadoru.")
            with _naming(staged.parent.parent):
                _copy(source, copy)
        except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
            if not _is_damage(error):
                raise
            raise StoreError(f"{file} is damaged, or not a Tadoru backup. {unchanged}") from None
        if fault := damage(copy):
            raise StoreError(f"{file} is damaged: {fault}. {unchanged}")
        if is_blank(copy) or (not _count(copy) and index_has_documents(settings)):
            raise StoreError(f"{file} has no records. {unchanged}")


def _replace(live: Path, staged: Database) -> None:
    """In one transaction, so that a crash leaves the old store. One too damaged for that is moved aside."""
    try:
        # Not `connect`, which would leave a file that it fails on open.
        with closing(sqlite3.connect(live, timeout=60)) as database:
            database.execute("SELECT count(*) FROM sqlite_master")
            staged.backup(database)
    except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
        # A garbled header can also make the file seem read-only, or of an unknown format.
        name = getattr(error, "sqlite_errorname", "")
        garbled = name in ("SQLITE_READONLY", "SQLITE_ERROR") and os.access(live, os.W_OK)
        if not (garbled or _is_damage(error)):
            raise
        for ending in ("-wal", "-shm", ""):
            with suppress(FileNotFoundError):
                os.replace(f"{live}{ending}", f"{live}.damaged{ending}")
        with closing(connect(live)) as database:
            staged.backup(database)


def _copy(source: Database, target: Database) -> None:
    """In steps, between which Python can act on a signal."""
    source.backup(target, pages=_PAGES_A_STEP, progress=lambda status, remaining, total: None)


def _count(database: Database) -> int:
    return int(database.execute("SELECT count(*) FROM record").fetchone()[0])


def _read_only(file: Path) -> Database:
    return sqlite3.connect(f"{file.resolve().as_uri()}?mode=ro", uri=True)


def _is_damage(error: Exception) -> bool:
    """SQLite's message may quote the garbage, which then fails to decode."""
    return isinstance(error, UnicodeDecodeError) or getattr(error, "sqlite_errorname", "") in DAMAGED


@contextmanager
def _staging_folder(data: Path) -> Iterator[Path]:
    try:
        data.mkdir(parents=True, exist_ok=True)
        with working_folder(data) as folder:
            yield folder
    except (OSError, sqlite3.DatabaseError) as error:
        raise StoreError(f"{data}: {error}") from error


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """Blames this path for a failure other than damage, which is the fault of what is being read."""
    try:
        yield
    except sqlite3.DatabaseError as error:
        if _is_damage(error):
            raise
        if getattr(error, "sqlite_errorname", "") == "SQLITE_FULL":
            raise StoreError(f"The disk of {path} is full. Make room and run the command again.") from error
        raise StoreError(f"{path}: {error}") from error
