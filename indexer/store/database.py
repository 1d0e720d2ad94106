"""The SQLite file: opening it, its format version and migrations, and the one-writer lock."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import msgspec
from filelock import FileLock, Timeout

FILE_NAME = "catalogue.sqlite"
APPLICATION_ID = 0x5444_5255  # "TDRU"
DAMAGED = ("SQLITE_CORRUPT", "SQLITE_CORRUPT_INDEX", "SQLITE_NOTADB")
RESTORE_ADVICE = (
    "Run `tadoru restore` with a backup. Without one, move the file away and load your files again."
)

# Step n takes a store from format version n to n + 1. A released step is never changed.
# Derived tables are not listed here: indexer.linking makes them again whenever their shape changes.
MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        "CREATE TABLE state (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID",
        """CREATE TABLE record (
            id TEXT NOT NULL UNIQUE, type TEXT NOT NULL, modified TEXT NOT NULL, body BLOB NOT NULL)""",
        "CREATE INDEX record_correction ON record (id) WHERE type = 'correction'",
        """CREATE TABLE deletion (
            id TEXT PRIMARY KEY, modified TEXT NOT NULL, waiting INTEGER NOT NULL) WITHOUT ROWID""",
        "CREATE TABLE load (number INTEGER PRIMARY KEY AUTOINCREMENT, started TEXT NOT NULL)",
        """CREATE TABLE set_aside (
            load INTEGER NOT NULL, file TEXT NOT NULL, position TEXT NOT NULL, record TEXT NOT NULL,
            cause TEXT NOT NULL, raw BLOB NOT NULL)""",
        "CREATE INDEX set_aside_load ON set_aside (load)",
    ),
    (
        # The records that each OAI identifier gave.
        """CREATE TABLE harvested (
            repository TEXT, name TEXT, id TEXT, gone INTEGER NOT NULL,
            PRIMARY KEY (repository, name, id)) WITHOUT ROWID""",
        "CREATE INDEX harvested_id ON harvested (id)",
    ),
    (
        # Every record belongs to a source. Those of earlier versions belong to the default one, "".
        """CREATE TABLE sourced_record (
            id TEXT NOT NULL, source TEXT NOT NULL, type TEXT NOT NULL, modified TEXT NOT NULL,
            suppressed INTEGER NOT NULL, body BLOB NOT NULL, UNIQUE (id, source))""",
        "INSERT INTO sourced_record SELECT id, '', type, modified, 0, body FROM record ORDER BY rowid",
        "DROP TABLE record",
        "ALTER TABLE sourced_record RENAME TO record",
        "CREATE INDEX record_correction ON record (id) WHERE type = 'correction'",
        "CREATE INDEX record_source ON record (source, type)",
        "CREATE INDEX record_beside ON record (id) WHERE instr(id, '~')",
        """CREATE TABLE sourced_deletion (
            id TEXT, source TEXT, modified TEXT NOT NULL, waiting INTEGER NOT NULL,
            PRIMARY KEY (id, source)) WITHOUT ROWID""",
        "INSERT INTO sourced_deletion SELECT id, '', modified, waiting FROM deletion",
        "DROP TABLE deletion",
        "ALTER TABLE sourced_deletion RENAME TO deletion",
        "ALTER TABLE harvested ADD COLUMN source TEXT NOT NULL DEFAULT ''",
        "CREATE TABLE source (name TEXT PRIMARY KEY, loaded TEXT NOT NULL) WITHOUT ROWID",
        "INSERT INTO source SELECT '', started FROM load ORDER BY number DESC LIMIT 1",
        "CREATE TABLE redirect (id TEXT PRIMARY KEY, record TEXT NOT NULL) WITHOUT ROWID",
        "CREATE INDEX redirect_record ON redirect (record)",
        # See indexer.store.copies.
        """CREATE TABLE copy (
            record TEXT, source TEXT, item TEXT, library TEXT NOT NULL, barcode TEXT NOT NULL,
            stated TEXT NOT NULL, PRIMARY KEY (record, source, item)) WITHOUT ROWID""",
        """INSERT OR REPLACE INTO copy
           SELECT id, '', json_extract(item, '$.id'), coalesce(json_extract(item, '$.holding.library'), ''),
               coalesce(json_extract(item, '$.holding.barcode'), ''),
               coalesce(json_extract(item, '$.holding.availability'), '')
           FROM (SELECT id, CAST(body AS TEXT) AS item FROM record WHERE type = 'item'
                 UNION ALL SELECT record.id, value FROM record, json_each(CAST(body AS TEXT), '$.items'))""",
        "CREATE INDEX copy_barcode ON copy (upper(ltrim(barcode, '0'))) WHERE barcode != ''",
        """CREATE TABLE status (
            source TEXT, library TEXT, name TEXT, word TEXT, as_of TEXT NOT NULL,
            PRIMARY KEY (source, library, name)) WITHOUT ROWID""",
    ),
)

Database = sqlite3.Connection

# For `WHERE id IN {LIST}`, with `listed(values)` as the parameter: one statement for any number of values.
LIST = "(SELECT value FROM json_each(?))"


class StoreError(Exception):
    """The store cannot be opened or written; the message says why."""


def listed(values: Iterable[str | int]) -> str:
    return msgspec.json.encode(list(values)).decode()


def store_path(data: str) -> Path:
    return Path(data) / FILE_NAME


def require_store(data: str) -> Path:
    path = store_path(data)
    if not path.is_file():
        raise StoreError(f"There is no catalogue in {path.parent}. Run `tadoru load`, or set TADORU_DATA.")
    if path.stat().st_size <= 1:  # SQLite would take it for a new database
        raise StoreError(f"The store {path} has been emptied. {RESTORE_ADVICE}")
    return path


@contextmanager
def writing(data: str, on_wait: Callable[[], None] = lambda: None) -> Iterator[Database]:
    """The store, created or migrated as needed, once no other process is writing to it."""
    path = store_path(data)
    with locked(data, on_wait), _explained(path), closing(connect(_created(data))) as database:
        _migrate(database, path)
        yield database


@contextmanager
def rehearsing(data: str, on_wait: Callable[[], None]) -> Iterator[Database]:
    """As `writing`, in a transaction that is taken back, and with it any migration."""
    path = store_path(data)
    with locked(data, on_wait), _explained(path), closing(connect(_created(data))) as database:
        version = _version(database, path)
        database.execute("BEGIN IMMEDIATE")
        for statements in MIGRATIONS[version:]:
            for statement in statements:
                database.execute(statement)
        yield database
        database.rollback()


@contextmanager
def locked(data: str, on_wait: Callable[[], None]) -> Iterator[None]:
    """The right to write, which one process has at a time."""
    path = store_path(data)
    with _explained(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        lock = FileLock(path.with_suffix(".lock"))
        try:
            lock.acquire(blocking=False)
        except Timeout:
            on_wait()
            lock.acquire()
    try:
        yield
    finally:
        lock.release()


@contextmanager
def reading(data: str) -> Iterator[Database]:
    """One consistent view of the store, whatever is being loaded meanwhile."""
    path = require_store(data)
    with _explained(path), closing(connect(path)) as database:
        if _version(database, path) < len(MIGRATIONS):
            with writing(data):
                pass
        database.execute("BEGIN")
        yield database


def connect(path: Path, cache_megabytes: int = 128) -> Database:
    database = sqlite3.connect(path, timeout=60)
    # A record is a few kilobytes. This comes first, because the cache's size is at once turned into pages.
    database.execute("PRAGMA page_size = 16384")
    database.execute(f"PRAGMA cache_size = -{cache_megabytes * 1024}")
    # Some builds otherwise write zeros over every page that is freed, which for a dropped table is gigabytes.
    database.execute("PRAGMA secure_delete = FAST")
    database.execute("PRAGMA threads = 2")  # for large sorts
    return database


@contextmanager
def small_cache(database: Database) -> Iterator[None]:
    """Give back the page cache's memory for a while."""
    (size,) = database.execute("PRAGMA cache_size").fetchone()
    database.execute("PRAGMA cache_size = -4096")
    try:
        yield
    finally:
        database.execute(f"PRAGMA cache_size = {size}")


def state(database: Database, name: str) -> str:
    row = database.execute("SELECT value FROM state WHERE name = ?", (name,)).fetchone()
    return str(row[0]) if row else ""


def set_state(database: Database, name: str, value: str) -> None:
    database.execute("INSERT OR REPLACE INTO state VALUES (?, ?)", (name, value))


def _created(data: str) -> Path:
    """A new store appears in one step, so that a file of no bytes is always one that lost its content."""
    path = store_path(data)
    if not path.exists():
        draft = path.with_suffix(".new")
        for left in (draft, Path(f"{path}-wal"), Path(f"{path}-shm")):
            left.unlink(missing_ok=True)
        with closing(connect(draft)) as database:
            database.execute("PRAGMA journal_mode = WAL")
        draft.replace(path.resolve())
    return require_store(data)


def _version(database: Database, path: Path) -> int:
    (version,) = database.execute("PRAGMA user_version").fetchone()
    (application,) = database.execute("PRAGMA application_id").fetchone()
    if application != APPLICATION_ID and database.execute("SELECT 1 FROM sqlite_master").fetchone():
        raise StoreError(f"{path} is not a Tadoru store.")
    if version > len(MIGRATIONS):
        raise StoreError(
            f"{path} has format version {version}, and this Tadoru reads up to {len(MIGRATIONS)}. "
            "Upgrade Tadoru."
        )
    return int(version)


def _migrate(database: Database, path: Path) -> None:
    version = _version(database, path)
    database.execute("PRAGMA journal_mode = WAL")
    # Above what a load writes between two commits: to overwrite the log is cheaper than to grow it again.
    database.execute(f"PRAGMA journal_size_limit = {512 * 2**20}")
    for number, statements in enumerate(MIGRATIONS[version:], version + 1):
        database.execute("BEGIN IMMEDIATE")
        for statement in statements:
            database.execute(statement)
        database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        database.execute(f"PRAGMA user_version = {number}")
        database.commit()


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        raise StoreError(f"{path} seems to be damaged ({error}). {RESTORE_ADVICE}") from error
    except (sqlite3.DatabaseError, OSError) as error:
        if isinstance(error, sqlite3.ProgrammingError | sqlite3.IntegrityError):
            raise
        if getattr(error, "sqlite_errorname", "") in DAMAGED:
            raise StoreError(f"{path}: {error}. The store is damaged. {RESTORE_ADVICE}") from error
        if getattr(error, "sqlite_errorname", "") == "SQLITE_FULL":
            raise StoreError(
                f"The disk of {path}, or that of temporary files, is full. "
                "Make room and run the command again."
            ) from error
        raise StoreError(f"{path}: {error}") from error
