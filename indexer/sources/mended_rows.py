"""A row that was set aside and then corrected may be only one of its record's rows."""

from indexer.linking.publications import barcodes_of
from indexer.preparing import Prepared, Read
from indexer.sources.collisions import is_other_book
from indexer.store import records
from indexer.store.combining import fullness
from indexer.store.database import Database
from indexer.store.intake import with_copies


def add_held_copies(database: Database, batch: Prepared) -> None:
    """Give each such record the copies that did load, and their description if that says more."""
    if not batch.mended:
        return
    held = {version.key: version for version in records.held(database, batch.mended)}
    for place, (version, _, position) in enumerate(batch.records):
        if version.key not in held or not version.type == held[version.key].type == "manifestation":
            continue
        new, old = records.decode_entity(version.body), records.decode_entity(held[version.key].body)
        if not is_other_book(old, new):
            given = barcodes_of(new)
            copies = new.items + [
                item
                for item in old.items
                if not (item.holding and item.holding.barcode in given)
                and all(item.holding != each.holding for each in new.items)
            ]
            described = new if fullness(new)[0] >= fullness(old)[0] else old
            described.items = []
            batch.records[place] = Read(records.version_of(with_copies(described, copies)), None, position)
