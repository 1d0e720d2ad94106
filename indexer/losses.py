"""Noticing that one of the store and the index is gone, from what the other still holds."""

import sqlite3
from contextlib import closing

from catalog.engines import open_engine
from catalog.engines.interface import IndexDamaged, Request
from catalog.query import Everything
from catalog.settings import Settings
from indexer.store.database import RESTORE_ADVICE, Database, StoreError, state, store_path
from indexer.store.integrity import is_blank


def require_store_not_lost(settings: Settings, database: Database) -> None:
    """An index must not be replaced with nothing because its store was emptied."""
    if is_blank(database) and index_has_documents(settings):
        raise StoreError(
            f"The store {store_path(settings.data)} has no records, though the index has: it seems to have "
            f"been emptied. The index was left as it is. {RESTORE_ADVICE}"
        )


def index_has_documents(settings: Settings) -> bool:
    try:
        with closing(open_engine(settings)) as engine:
            return engine.search(Request(Everything(), limit=0)).total > 0
    except IndexDamaged:
        return False


def was_indexed(data: str) -> bool:
    """Whether the store says that it has built an index. It never waits for a load, and migrates nothing."""
    address = f"{store_path(data).absolute().as_uri()}?mode=rw"
    try:
        with closing(sqlite3.connect(address, timeout=1, uri=True)) as database:
            return bool(state(database, "index"))
    except sqlite3.DatabaseError:
        return False
