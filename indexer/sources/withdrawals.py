"""What a load takes away: copies that their records no longer list, and records that it does not bring."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog.model import Entity
from catalog.statuses import is_shown
from indexer.linking.publications import barcodes_of
from indexer.readers.reading import Problem
from indexer.sources.ids import own_id
from indexer.store.copies import ITS_STATUS, NAME, has_barcode, items_of
from indexer.store.intake import Intake, with_copies
from indexer.store.records import Key, decode_entity

MOST_WITHDRAWN = 0.1  # of a source's records, or of its copies, unless the load is confirmed

_WORD = re.compile(r"[\w.-]+")
_ABSENT = """
    SELECT id, body FROM record WHERE source = ?1 AND type != 'correction'
    AND NOT EXISTS (SELECT 1 FROM seen WHERE seen.id = record.id AND seen.source = ?1)"""
_BARCODES_GONE = f"""
    SELECT record, source, item, barcode FROM copy_before AS old WHERE barcode != '' AND NOT EXISTS (
        SELECT 1 FROM copy WHERE {has_barcode("old.barcode")} AND +copy.source = old.source)"""
_OTHERS_GONE = """
    SELECT record, min(sum(barcode = ''), count(*) - (
        SELECT count(*) FROM copy WHERE copy.record = old.record AND copy.source = old.source)) AS gone
    FROM copy_before AS old GROUP BY record, source HAVING gone > 0"""
_FORGET_STATUSES = f"""
    DELETE FROM status WHERE (source, library, name) IN (
        SELECT source, library, {NAME} FROM copy_before AS copy
        EXCEPT SELECT source, library, {NAME} FROM record_before CROSS JOIN copy USING (source)
        WHERE record = id)
    AND NOT EXISTS (SELECT 1 FROM copy WHERE {has_barcode("status.name")} AND {ITS_STATUS})"""
_BODIES = """
    SELECT record.body, record_before.body FROM record CROSS JOIN record_before USING (id, source)
    WHERE id = ? AND source = ?"""
_EVERY_BODIES = """
    SELECT record.body, record_before.body FROM record_before CROSS JOIN record USING (id, source)
    WHERE type IN ('manifestation', 'item')"""


class WithdrawnCopy(NamedTuple):
    record: str
    barcode: str


class Withdrawals:
    """A record that could not be read was not withdrawn by its library, so what it may have held stays."""

    def __init__(self, intake: Intake) -> None:
        self.unfinished: list[str] = []  # the files that could not be read to their end
        self.spared = 0  # records that were not met, but may be among those set aside
        self._intake, self._database = intake, intake.database
        self._words: set[str] = set()  # of the records that were set aside

    def note(self, problem: Problem) -> None:
        if problem.cut_short and problem.file not in self.unfinished:
            self.unfinished.append(problem.file)
        if problem.set_aside:
            self._words.update(map(_compared, _WORD.findall(problem.raw.decode(errors="replace"))))
            self._words.update(_subfield_values(problem.raw))

    def restore_copies(self, every: bool) -> list[str]:
        """Put back those that a record set aside names, or `every` one. Returns the records amended."""
        if not (every or self._words):
            return []
        gone: dict[Key, set[str]] = {}
        for record, source, item, barcode in self._database.execute(_BARCODES_GONE).fetchall():
            if every or _compared(barcode) in self._words:
                gone.setdefault((record, source), set()).add(item)
        amended = []
        for key, items in gone.items():
            for now, before in self._database.execute(_BODIES, key).fetchall():
                if further := [item for item in decode_entity(before).items if item.id in items]:
                    self._intake.amend(with_copies(decode_entity(now), further))
                    amended.append(key[0])
        return amended

    def absent(self, source: str) -> list[str]:
        """The source's records that the load has not met."""
        rows = self._database.execute(_ABSENT, (source,))
        absent = []
        for record_id, body in rows:
            if self._words and self._is_named(body):
                self.spared += 1
            else:
                absent.append(record_id)
        return absent

    def copies(self) -> Iterator[WithdrawnCopy]:
        for record, _, _, barcode in self._database.execute(_BARCODES_GONE):
            yield WithdrawnCopy(record, barcode)
        for record, count in self._database.execute(_OTHERS_GONE):
            yield from [WithdrawnCopy(record, "")] * count

    def hidden(self) -> Iterator[WithdrawnCopy]:
        """The copies that patrons saw, and that their records now mark as withdrawn or suppressed."""
        for now, before in self._database.execute(_EVERY_BODIES):
            entity = decode_entity(now)
            if hidden := [copy for copy in items_of(entity) if not is_shown(copy)]:
                shown = {_name(copy) for copy in items_of(decode_entity(before)) if is_shown(copy)}
                yield from (WithdrawnCopy(entity.id, _name(copy)) for copy in hidden if _name(copy) in shown)

    def forget_statuses(self) -> set[str]:
        """Those of the copies that are gone. Returns the sources that had copies changed or removed."""
        self._database.execute(_FORGET_STATUSES)
        return {source for (source,) in self._database.execute("SELECT DISTINCT source FROM copy_before")}

    def _is_named(self, body: bytes) -> bool:
        entity = decode_entity(body)
        return any(_compared(name) in self._words for name in _names(entity))


def _name(copy: Entity) -> str:
    return (copy.holding and copy.holding.barcode) or copy.id


def _names(entity: Entity) -> Iterator[str]:
    """What a damaged record of this book may still show."""
    scheme, _, number = own_id(entity.id).partition(":")
    yield from _WORD.findall(entity.label)[:1] if scheme.endswith("table") else [number]
    yield from (identifier.value for identifier in entity.identifiers)
    yield from barcodes_of(entity)


def _subfield_values(raw: bytes) -> Iterator[str]:
    """In MARC a subfield's code runs into its value."""
    for value in re.findall(rb"[\x1f$][0-9a-z]([\w.-]+)", raw):
        yield _compared(value.decode())


def _compared(number: str) -> str:
    return number.replace("-", "").strip(".").lstrip("0").upper()
