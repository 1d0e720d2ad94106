"""Sends a record to the mapping for its type (leader/06)."""

from __future__ import annotations

from collections.abc import Callable

from catalog.model import Record
from indexer.readers.marc.authority import map_authority
from indexer.readers.marc.bibliographic import map_bibliographic
from indexer.readers.marc.fields import MarcRecord
from indexer.readers.marc.holdings import map_holdings
from indexer.readers.reading import BrokenRecord, Warn

Mapping = Callable[[MarcRecord, Warn], list[Record]]


def _not_read(kind: str) -> Mapping:
    def set_aside(record: MarcRecord, warn: Warn) -> list[Record]:
        raise BrokenRecord(f"{_named(record)} is a MARC 21 {kind} record; these are not read")

    return set_aside


MAPPINGS: dict[str, Mapping] = {
    **dict.fromkeys("abcdefghijkmnoprt", map_bibliographic),  # b, h and n are obsolete, but still met
    **dict.fromkeys("uvxy", map_holdings),
    "z": map_authority,
    "w": _not_read("classification"),
    "q": _not_read("community information"),
}


def map_record(record: MarcRecord, warn: Warn) -> list[Record]:
    if _is_unimarc(record):
        raise BrokenRecord(f"{_named(record)} is UNIMARC (its title is in 200); convert it to MARC 21")
    code = record.leader[6]
    mapping = MAPPINGS.get(code.lower())
    if mapping is None:
        if record.field("245") is None:
            raise BrokenRecord(f"{_named(record)} has no known type: leader/06 is {code!r}")
        warn(f"leader/06 is {code!r}, which is no type of record; it was read as bibliographic")
        mapping = map_bibliographic
    return mapping(record, warn)


def _is_unimarc(record: MarcRecord) -> bool:
    """MARC 21 has no field 200 in any of its formats."""
    return record.field("245") is None and record.field("200") is not None


def _named(record: MarcRecord) -> str:
    number = record.control("001").strip()
    return f"the record numbered {number}" if number else "the record"
