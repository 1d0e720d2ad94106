"""Reads a record through the profiles that fit it: one for its format, and one for its library system."""

from __future__ import annotations

from collections.abc import Callable

from catalog.model import Entity, Identifier, Note, Record
from indexer.readers.marc.bibliographic import RULES
from indexer.readers.marc.control_numbers import origin_of, record_id
from indexer.readers.marc.fields import Field, MarcRecord, regular_tag, remove_subfields
from indexer.readers.marc.local_values import take_local_values
from indexer.readers.marc.profiles.conversion import conversions_of, converted
from indexer.readers.marc.profiles.copies import read_copies
from indexer.readers.marc.profiles.encodings import with_cccii_read
from indexer.readers.marc.profiles.loading import marc_profiles
from indexer.readers.marc.profiles.places import Places, Scope
from indexer.readers.marc.profiles.schema import Profile
from indexer.readers.marc.source import dialect_source
from indexer.readers.reading import BrokenRecord, Warn

_NOT_BIBLIOGRAPHIC = "quvwxyz"  # leader/06
_STANDARD_COPIES = ("852", "863", "864", "865", "876", "877", "878")


def map_with_profiles(
    record: MarcRecord, warn: Warn, map_marc21: Callable[[MarcRecord, Warn], list[Record]]
) -> list[Record]:
    dialect = marc_profiles().dialect_of(record)
    if dialect:
        record = _checked(dialect, record, warn)
    profiles = [profile for profile in (dialect, marc_profiles().system_of(record)) if profile]
    # Before any field is taken out, since a record with no number is known by all of them.
    number = _identify(record, profiles, dialect)
    suppressed = any(profile.suppress.hold(Scope(record)) for profile in profiles)
    for profile in profiles:
        _take(record, profile.discard)
    spent = _read_copies(record, profiles, warn)
    if record.copies and any(profile.suppress_with_copies for profile in profiles):
        suppressed |= all(copy.suppressed for copy in record.copies)
    local = take_local_values(record, lambda tag: _has_rule(tag, dialect))
    record.fields = [field for field in record.fields if id(field) not in spent]
    staff_notes = [note for profile in profiles for note in _take(record, profile.staff)]
    if dialect:
        unread = [f.tag for f in record.fields if f.tag >= "900" and not conversions_of(dialect, f.tag)]
        staff_notes += _take(record, Places(list(dict.fromkeys(unread))))

    mapped = map_marc21(converted(dialect, record) if dialect else record, warn)
    for entity in mapped:
        if not isinstance(entity, Entity):
            continue
        entity.local = local
        entity.notes += staff_notes
        if number and number not in entity.identifiers:
            entity.identifiers.append(number)
        if suppressed:
            for each in (entity, *(entity.items if entity.type == "item" else ())):
                each.suppressed = True
        if dialect:
            entity.source = dialect_source(dialect.name, record)
        if entity.source:
            entity.source.profile = " + ".join(profile.name for profile in profiles)
    return mapped


def _checked(dialect: Profile, record: MarcRecord, warn: Warn) -> MarcRecord:
    code = record.leader[6]
    if dialect.record_types.get(code, code).lower() in _NOT_BIBLIOGRAPHIC:
        raise BrokenRecord(
            f"the record is {dialect.name} of type {code!r} (leader/06);"
            " a profile reads only bibliographic records of another format"
        )
    return with_cccii_read(record, warn) if dialect.cccii.hold(Scope(record)) else record


def _identify(record: MarcRecord, profiles: list[Profile], dialect: Profile | None) -> Identifier | None:
    """Settles the ID of a record that has no 001. Returns the system's own number, if it has one."""
    if record.leader[6].lower() in _NOT_BIBLIOGRAPHIC and not dialect:
        return None
    origin = origin_of(MarcRecord(record.leader, [("001", record.control("001"))], []) if dialect else record)
    if not origin.number:
        record.id = record_id(record, origin)
    for profile in reversed(profiles):
        for number in profile.record_number.values(Scope(record)):
            if not origin.number:
                record.id, record.numbered = f"{profile.id_prefix}:{''.join(number.split())}", True
            return Identifier("local", number, profile.name)
    return None


def _read_copies(record: MarcRecord, profiles: list[Profile], warn: Warn) -> set[int]:
    """Gives the record its copies, and returns the fields spent on them. A suppressed copy's go at once."""
    found = [each for profile in profiles for each in read_copies(profile, record, warn)]
    record.copies = [copy for copy, _ in found]
    hidden = {id(field) for copy, fields in found if copy.suppressed for field in fields}
    barcodes = {copy.holding.barcode for copy in record.copies if copy.suppressed and copy.holding} - {""}
    spent = {id(field) for _, fields in found for field in fields}
    linked = {field.tag + field.linkage[3:6] for _, fields in found for field in fields if field.linkage}

    def goes(field: Field) -> bool:
        if field.tag == "880":
            return field.linkage[:6] in linked
        return id(field) in hidden or (field.tag in _STANDARD_COPIES and field.first("p") in barcodes)

    record.fields = [field for field in record.fields if not goes(field)]
    return spent


def _take(record: MarcRecord, places: Places) -> list[Note]:
    """Takes what is at these places out of the record, and returns it as staff notes."""
    notes = []
    for place in places.each:
        record.controls = [each for each in record.controls if each[0] != place.tag]
        for field in record.fields:
            if regular_tag(field) == place.tag:
                if text := " ".join(place.values(field, place.codes)):
                    notes.append(Note(text, f"MARC {place.tag}", staff=True))
                remove_subfields(field, place.codes)
    record.fields = [field for field in record.fields if field.text]
    return notes


def _has_rule(tag: str, dialect: Profile | None) -> bool:
    """Whether the field becomes something other than a note."""
    return any(each.to in RULES for each in conversions_of(dialect, tag)) if dialect else tag in RULES
