"""Brings the index up to date with the store. A run that was cut short is finished by the next."""

import ctypes
import sys
from contextlib import closing
from functools import partial
from uuid import uuid4

import msgspec

from catalog import statuses
from catalog.engines import open_engine
from catalog.engines.interface import Engine, Request
from catalog.facets import facets
from catalog.identifiers import content_id
from catalog.latest_statuses import OWNER_PREFIX
from catalog.local_fields import local_fields
from catalog.query import Everything
from catalog.schema import INDEX_VERSION
from catalog.settings import Settings, config_file
from indexer.flattening.batches import flatten
from indexer.linking.extraction import Extract, extract
from indexer.linking.stages import link
from indexer.linking.tables import Tables, in_batches
from indexer.losses import require_store_not_lost
from indexer.progress import Progress
from indexer.store.database import set_state, small_cache, state, store_path
from indexer.store.records import entity_of, every_shown
from indexer.workers import Workers

OWNERS_A_BATCH = 250
# In the order of loading, which is the order of the store's pages.
_EVERY_OWNER = f"""
    SELECT id FROM (SELECT id FROM node ORDER BY rowid)
    UNION ALL SELECT id FROM work WHERE id NOT IN (SELECT id FROM node)
    UNION ALL SELECT '{OWNER_PREFIX}' || name FROM source"""


def derive_nodes(tables: Tables, workers: Workers, progress: Progress) -> None:
    """Start the derived tables afresh from the records, in one transaction."""
    database = tables.database
    (total,) = database.execute("SELECT count(*) FROM record").fetchone()
    tables.reset()
    done = 0
    for extracts in workers.map(_extracts, in_batches(every_shown(database))):
        tables.put(extracts)
        done += len(extracts)
        progress("deriving", done / total)


def catch_up(settings: Settings, tables: Tables, workers: Workers, progress: Progress) -> None:
    database = tables.database
    require_store_not_lost(settings, database)
    progress("linking", 0)
    link(tables, workers)
    database.commit()
    # From here on the store is only read through, and the engine's writer needs the memory.
    with small_cache(database), closing(open_engine(settings)) as engine:
        _return_freed_memory()
        fresh = not index_is_current(tables, engine)
        owners = _EVERY_OWNER if fresh else "SELECT id FROM stale"
        (total,) = database.execute(f"SELECT count(*) FROM ({owners})").fetchone()
        if not (fresh or total):
            return
        if not fresh:
            # If this run is cut short the index will have moved on, but only in its stale owners.
            set_state(database, "index_seal", "")
            database.commit()
        done = 0
        with engine.writing(fresh=fresh) as writer:
            batches = in_batches((owner for (owner,) in database.execute(owners)), OWNERS_A_BATCH)
            for flattened, rows in workers.map(
                partial(flatten, store_path(settings.data).resolve(), uuid4().hex), batches
            ):
                writer.replace(flattened, rows)
                done += len(flattened)
                progress("indexing", done / total)
        set_state(database, "index", _index_name(engine))
        set_state(database, "index_seal", _seal(engine))
    database.execute("DELETE FROM stale")
    database.commit()


def index_is_current(tables: Tables, engine: Engine) -> bool:
    """Whether the engine has the index that the store last wrote, so that only stale owners differ."""
    if engine.identity() is None or state(tables.database, "index") != _index_name(engine):
        return False
    return state(tables.database, "index_seal") in ("", _seal(engine))


def _return_freed_memory() -> None:
    """The GNU C library keeps what one thread has freed, where the engine's threads cannot use it."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def _seal(engine: Engine) -> str:
    """Differs if another copy of the store has written to the index, or if documents were lost."""
    return f"{engine.version()} {engine.search(Request(Everything(), limit=0)).total}"


def _index_name(engine: Engine) -> str:
    declared = msgspec.json.encode([facets(), local_fields(), config_file(statuses.FILE)]).decode()
    return content_id("index", engine.identity() or "", str(INDEX_VERSION), declared)


def _extracts(records: list[list[bytes]]) -> list[Extract]:
    return [extract(entity_of(bodies)) for bodies in records]
