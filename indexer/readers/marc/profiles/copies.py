"""Copies from the fields that a profile names.

Only the subfields that it names are kept. So a borrower is never stored, wherever the system put one.
"""

from __future__ import annotations

import re
from collections import defaultdict

from catalog.model import Entity, Holding, Note
from indexer.readers.marc.duplicate_copies import join_copies
from indexer.readers.marc.fields import Field, MarcRecord
from indexer.readers.marc.profiles.dates import is_blank, iso_date
from indexer.readers.marc.profiles.places import Places, Scope
from indexer.readers.marc.profiles.schema import Copies, Profile, Status
from indexer.readers.reading import Warn

_TEXTUAL_HOLDINGS = ("866", "867", "868")


def read_copies(profile: Profile, record: MarcRecord, warn: Warn) -> list[tuple[Entity, list[Field]]]:
    """Each copy, with the fields that are spent on it."""
    groups = _groups(record, profile.holdings_number) if profile.holdings_number else {}
    found: list[tuple[Entity, list[Field]]] = []
    read: set[int] = set()
    listed: dict[int, list[Entity]] = defaultdict(list)  # by group, the copies of earlier tables
    for table in profile.copies:
        new = []
        for field in record.fields:
            if field.tag != table.tag or id(field) in read:
                continue
            group = groups.get(id(field))
            scope = Scope(record, field, group)
            if not table.when.allow(scope):
                continue
            read.add(id(field))
            copy = _copy(profile, table, scope, warn)
            spent = [field, *(each for tag in _TEXTUAL_HOLDINGS for each in (group or {}).get(tag, ()))]
            if group and copy.suppressed:
                spent += [each for tag, fields in group.items() if tag != field.tag for each in fields]
            earlier = listed[id(group)] if group else []
            if earlier and len(join_copies(earlier, [copy], together=True)) == len(earlier):
                next(fields for each, fields in found if each is earlier[0]).extend(spent)
            elif copy.holding != Holding():
                found.append((copy, spent))
                new.append((id(group), copy))
        for key, copy in new:
            listed[key].append(copy)
    return found


def _groups(record: MarcRecord, number: str) -> dict[int, dict[str, list[Field]]]:
    """For each field of an embedded holdings record, all the fields of that record by tag."""
    by_number: dict[object, dict[str, list[Field]]] = defaultdict(dict)
    groups = {}
    location: object = None
    for field in record.fields:
        key: object = next((each for each in field.every("80") if re.fullmatch(number, each.strip())), None)
        if field.tag == "852":
            location = key = key or id(field)
        elif not key and "853" <= field.tag <= "878" and field.tag not in ("856", "857"):
            key = location
        groups[id(field)] = by_number[key or id(field)]
        groups[id(field)].setdefault(field.tag, []).append(field)
    return groups


def _copy(profile: Profile, table: Copies, scope: Scope, warn: Warn) -> Entity:
    library, location = table.library.text(scope), table.location.text(scope)
    holding = Holding(
        library=profile.libraries.get(library, library),
        location=profile.locations.get(location, location),
        call_number=table.call_number.text(scope),
        volume=table.volume.text(scope),
        barcode=next(iter(_first_values(table.barcode, scope)), ""),
        availability=_status(profile, table, scope),
    )
    if not is_blank(acquired := table.acquired.text(scope)):
        holding.acquired = iso_date(acquired, profile.date_order)
        if not holding.acquired:
            warn(
                f"{table.tag}: the date acquired, {acquired[:40]!r}, was left out. It is no date in the order"
                f" {profile.date_order}, which `date_order` in the profile {profile.name} sets"
            )
    if not is_blank(withdrawn := table.withdrawn.text(scope)):
        holding.withdrawn = iso_date(withdrawn, profile.date_order) or withdrawn
    public = list(dict.fromkeys(table.public_notes.values(scope)))
    notes = [Note(text) for text in public]
    for place in table.staff_notes.each:
        for field in place.fields(scope):
            notes += [
                Note(value.strip(), f"MARC {field.tag} ${code}", staff=True)
                for code, value in field.subfields
                if code in place.codes and not (public and value.strip().endswith(tuple(public)))
            ]
    return Entity("", "item", holding=holding, notes=notes, suppressed=table.suppress.hold(scope))


def _first_values(places: Places, scope: Scope) -> list[str]:
    """A copy that was labelled anew has its barcodes in one repeated subfield; joined they would be none."""
    for place in places.each:
        if len(place.codes) == 1:
            if values := [
                value for field in place.fields(scope) for value in place.values(field, place.codes)
            ]:
                return values
        elif text := place.text(scope):
            return [text]
    return []


def _status(profile: Profile, table: Copies, scope: Scope) -> str:
    """The word of the first rule that has one."""
    for status in table.status:
        assert isinstance(status, Status)
        if not status.when.each:
            return status.word or ""
        words = profile.words(status)
        for value in status.when.values(scope):
            word = words.get(value, status.word if words or status.word is not None else value)
            if word is not None:
                return word
    return ""
