"""Whether the store and the index are whole, and the index shows what the store holds."""

from collections import Counter
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from catalog.engines import open_engine
from catalog.engines.interface import Count, Engine, IndexDamaged, Request
from catalog.query import Everything
from catalog.settings import Settings
from indexer.indexing import index_is_current
from indexer.linking.tables import Tables
from indexer.losses import require_store_not_lost
from indexer.store.database import MIGRATIONS, RESTORE_ADVICE, StoreError, reading, store_path
from indexer.store.integrity import damage


class Status(NamedTuple):
    store: Path
    format_version: int
    engine: str
    records: Counter[str]
    indexed: Counter[str]  # derived entities too
    difference: str  # empty when they agree
    index_is_damaged: bool


def current_status(settings: Settings) -> Status:
    with reading(settings.data) as database, closing(open_engine(settings)) as engine:
        if fault := damage(database):
            raise StoreError(f"The store {store_path(settings.data)} is damaged: {fault}. {RESTORE_ADVICE}")
        index_fault = _index_fault(engine)
        require_store_not_lost(settings, database)
        tables = Tables(database)
        records = Counter(
            dict(database.execute("SELECT type, count(*) FROM record GROUP BY type").fetchall())
        )
        indexed = Counter[str]() if index_fault else _indexed(engine)
        if index_fault:
            difference = index_fault
        elif not tables.are_current() or tables.all_new or not index_is_current(tables, engine):
            difference = "The index was not built from this store as it is now. Run `tadoru rebuild`."
        elif waiting := tables.ids("SELECT id FROM changed UNION SELECT id FROM stale"):
            difference = f"{len(waiting):,} changes are not yet searchable; the next load finishes them."
        elif tables.count_publications() != indexed["manifestation"]:
            difference = "The store and the index differ in their manifestations. Run `tadoru rebuild`."
        else:
            difference = ""
    kind = "Elasticsearch" if settings.elasticsearch_url else "embedded (Tantivy)"
    return Status(
        store_path(settings.data), len(MIGRATIONS), kind, records, indexed, difference, bool(index_fault)
    )


def _index_fault(engine: Engine) -> str:
    try:
        engine.check(thorough=True)
    except IndexDamaged as error:
        return str(error)
    return ""


def _indexed(engine: Engine) -> Counter[str]:
    return Counter(
        dict(engine.search(Request(Everything(), limit=0, counts=(Count("type"),))).counts["type"])
    )
