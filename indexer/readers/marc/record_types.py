"""Sends a record to the mapping for its type (leader/06), through any profile that fits it."""

from __future__ import annotations

from collections.abc import Callable

from catalog.local_fields import local_fields
from catalog.model import Record
from indexer.readers.marc.authority import map_authority
from indexer.readers.marc.bibliographic import map_bibliographic
from indexer.readers.marc.fields import NOT_MARC21, MarcRecord
from indexer.readers.marc.holdings import map_holdings
from indexer.readers.marc.local_values import has_local_values
from indexer.readers.marc.profiles.applying import map_with_profiles
from indexer.readers.marc.profiles.loading import marc_profiles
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
    if marc_profiles().may_apply(record) or (local_fields() and has_local_values(record)):
        return map_with_profiles(record, warn, _map_marc21)
    return _map_marc21(record, warn)


def _map_marc21(record: MarcRecord, warn: Warn) -> list[Record]:
    code = record.leader[6]
    mapping = MAPPINGS.get(code.lower())
    if mapping is None:
        if record.field("245") is None:
            raise BrokenRecord(f"{_named(record)} has no known type: leader/06 is {code!r}. {NOT_MARC21}")
        warn(f"leader/06 is {code!r}, which is no type of record; it was read as bibliographic")
        mapping = map_bibliographic
    return mapping(record, warn)


def _named(record: MarcRecord) -> str:
    number = record.control("001").strip()
    return f"the record numbered {number}" if number else "the record"
