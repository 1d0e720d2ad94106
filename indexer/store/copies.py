"""Copies in the store.

The table `copy` lists those that the records hold. The table `status` has the time at which each copy's
status was last loaded, and the word itself where a status file has given one since the record did.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from catalog.latest_statuses import Latest
from catalog.model import Entity, Holding
from catalog.statuses import means_withdrawn
from indexer.store.database import LIST, Database, listed

# A status outlives a change to its record, in which the copy's ID may change but its barcode does not.
NAME = "iif(copy.barcode = '', copy.item, copy.barcode)"
ITS_STATUS = f"status.source = copy.source AND status.library = copy.library AND status.name = {NAME}"

_NO_HOLDING = Holding()


class Copy(NamedTuple):
    item: str
    library: str
    barcode: str
    stated: str  # its status as the record has it


def has_barcode(expression: str) -> str:
    """SQL that uses the index of barcodes. Leading zeros do not count, since a spreadsheet drops them."""
    return f"copy.barcode != '' AND upper(ltrim(copy.barcode, '0')) = upper(ltrim({expression}, '0'))"


def items_of(entity: Entity) -> list[Entity]:
    """A holdings record is itself a copy."""
    return [entity, *entity.items] if entity.type == "item" else entity.items


def copies_of(entity: Entity) -> list[Copy]:
    found = []
    for item in items_of(entity):
        holding = item.holding or _NO_HOLDING
        found.append(Copy(item.id, holding.library, holding.barcode, holding.availability))
    return found


def add(database: Database, rows: Iterable[tuple[str, ...]]) -> None:
    database.executemany("INSERT OR REPLACE INTO copy VALUES (?, ?, ?, ?, ?, ?)", rows)


def holders(database: Database, source: str, barcodes: Iterable[str]) -> list[tuple[str, str]]:
    """Each of the barcodes that the source has, with a record that has it."""
    query = f"""SELECT barcode, record FROM json_each(?) CROSS JOIN copy ON {has_barcode("value")}
                WHERE +source = ? AND barcode = value"""
    return database.execute(query, (listed(set(barcodes)), source)).fetchall()


def later_statuses(database: Database, records: Iterable[str]) -> dict[str, str]:
    """By the copy's ID, the words that status files have given to the copies of these records."""
    query = f"""SELECT item, word FROM copy CROSS JOIN status ON {ITS_STATUS}
                WHERE record IN {LIST} AND barcode != '' AND word != stated"""
    return dict(database.execute(query, (listed(records),)).fetchall())


def has_later_statuses(database: Database, source: str) -> bool:
    query = "SELECT 1 FROM status WHERE source = ? AND word IS NOT NULL LIMIT 1"
    return database.execute(query, (source,)).fetchone() is not None


def restated_records(database: Database) -> set[str]:
    """Those that `later_statuses` has anything for."""
    query = f"SELECT record FROM copy CROSS JOIN status ON {ITS_STATUS} WHERE word != stated"
    return {record for (record,) in database.execute(query)}


def set_statuses(entity: Entity, words: Mapping[str, str]) -> None:
    for item in items_of(entity):
        if item.holding and item.id in words:
            item.holding.availability, item.holding.state, item.holding.as_of = words[item.id], "", ""


def set_withdrawals(entity: Entity, words: Mapping[str, str]) -> None:
    """All that a later status changes in a document: whether it has the copy."""
    for item in items_of(entity):
        if item.holding and item.id in words:
            if means_withdrawn(words[item.id]):
                item.holding.state = "withdrawn"
            elif means_withdrawn(item.holding.availability):
                item.holding.availability = ""


def by_latest_status(database: Database, source: str) -> dict[Latest | None, list[str]]:
    """The IDs of the source's copies; under None, of those that have never had a status."""
    found: dict[tuple[str, str | None] | None, list[str]] = defaultdict(list)
    for item, stated, time, word in database.execute(
        f"""SELECT item, stated, coalesce(as_of, ''), nullif(word, stated)
            FROM copy LEFT JOIN status ON {ITS_STATUS} WHERE copy.source = ?""",
        (source,),
    ):
        found[(time, word) if stated or word else None].append(item)
    return {key and Latest(*key): items for key, items in found.items()}
