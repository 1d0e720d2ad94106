"""Tables that have only some of a record's rows or columns, and so must not take the record's place."""

from collections import defaultdict

from catalog.model import Entity
from indexer.linking.publications import barcodes_of, have_like_titles
from indexer.preparing import Prepared, Read, ReadStatus
from indexer.readers.reading import Problem
from indexer.sources.collisions import is_other_book
from indexer.store import copies, records
from indexer.store.combining import fullness
from indexer.store.database import Database
from indexer.store.intake import with_copies


def settle_partial_table(database: Database, batch: Prepared, source: str) -> None:
    """For a load that does not replace its source. Changes the batch."""
    books = [read.version for read in batch.records if read.version.type == "manifestation"]
    holders: dict[str, set[str]] = defaultdict(set)
    for barcode, record in copies.holders(
        database, source, (c.barcode for each in books for c in each.copies)
    ):
        holders[barcode].add(record)
    ids = {version.id for version in books}.union(*holders.values())
    held = {version.id: version for version in records.held(database, ids) if version.source == source}
    settled = []
    for read in batch.records:
        version = read.version
        others = {record for copy in version.copies for record in holders.get(copy.barcode, ())} - {
            version.id
        }
        own = held.get(version.id)
        if version.type != "manifestation" or not (own or others) or (own and own.body == version.body):
            settled.append(read)
            continue
        new = records.decode_entity(version.body)
        old = records.decode_entity(own.body) if own and own.type == "manifestation" else None
        alike = [
            each
            for record in sorted(others)
            if have_like_titles(each := records.decode_entity(held[record].body), new)
        ]
        if _is_loan(new, [old, *alike] if old and have_like_titles(old, new) else alike):
            batch.statuses.extend(
                ReadStatus(c.barcode, c.stated, c.library, read.position, b"") for c in version.copies
            )
            continue
        if old and not is_other_book(old, new) and (version.id in batch.mended or _lists_copies(new)):
            read = Read(records.version_of(_with_held_copies(new, old)), None, read.position)
        elif alike and not old:
            cause = (
                f"{alike[0].id} has a copy with the same barcode. If this corrects it, load with --replace"
            )
            batch.problems.append(Problem(batch.name, read.position, cause, False, version.id))
        settled.append(read)
    batch.records[:] = settled


def _is_loan(new: Entity, held: list[Entity]) -> bool:
    """A list of loans gives each copy's title beside its status, but no imprint or number."""
    stated = copies.copies_of(new)
    described = [each for each in held if each.publications or each.identifiers]
    barcodes = {barcode for each in described for barcode in barcodes_of(each)}
    is_bare = not (new.publications or new.identifiers)
    return is_bare and bool(stated) and all(copy.stated and copy.barcode in barcodes for copy in stated)


def _lists_copies(new: Entity) -> bool:
    """A table with no record numbers, such as a month's accessions, says nothing of the copies it lacks."""
    return new.id.startswith(f"{new.source_name}.table:") and bool(barcodes_of(new))


def _with_held_copies(new: Entity, old: Entity) -> Entity:
    """And with the held description, if that says more."""
    given = barcodes_of(new)
    items = new.items + [
        item
        for item in old.items
        if not (item.holding and item.holding.barcode in given)
        and all(item.holding != each.holding for each in new.items)
    ]
    if len(items) == len(new.items):
        return new
    described = new if fullness(new)[0] >= fullness(old)[0] else old
    described.items = []
    return with_copies(described, items)
