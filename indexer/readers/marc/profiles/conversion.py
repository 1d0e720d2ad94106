"""Turns a record of another format into MARC 21, by a profile's `fields`."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from indexer.readers.marc.fields import Field, MarcRecord, Subfields, made_field
from indexer.readers.marc.nonfiling import indicator_for
from indexer.readers.marc.profiles.places import Scope
from indexer.readers.marc.profiles.schema import Conversion, Destinations, Profile
from indexer.readers.marc.punctuation import trim

_KEPT_CONTROLS = ("001", "005")  # the others mean something else in each format
_FORMS = ("reading", "romanized")


def conversions_of(profile: Profile, tag: str) -> list[Conversion]:
    return [each for each in profile.fields if tag in each.tags and tag in each.tags.split()]


def converted(profile: Profile, record: MarcRecord) -> MarcRecord:
    fields = [made_field("040", "  ", [("b", "jpn")])] if profile.japanese else []
    readings = []
    for field in record.fields:
        scope = Scope(record, field)
        conversion = next(
            (each for each in conversions_of(profile, field.tag) if each.when.allow(scope)), None
        )
        if conversion is None:
            continue
        subfields = _subfields(profile, conversion, conversion.subfields, field)
        if subfields:
            present = {code for code, _ in subfields}
            subfields += [each for each in conversion.defaults.items() if each[0] not in present]
        result = made_field(conversion.to, conversion.indicators.replace("#", " "), subfields)
        if conversion.to == "245":  # the profile removes the marks
            result.ind2 = indicator_for(field.first("a")) or result.ind2
        for form in _FORMS:
            setattr(result, form, _subfields(profile, conversion, getattr(conversion, form), field) or None)
        if subfields:
            fields.append(result)
        elif not conversion.subfields:
            readings.append(result)
    _add_readings(fields, readings)
    controls = [each for each in record.controls if each[0] in _KEPT_CONTROLS]
    if profile.coded:
        controls.append(("008", _fixed_data(profile, record)))
    leader = record.leader
    leader = leader[:6] + profile.record_types.get(leader[6], leader[6]) + leader[7:17] + "   4500"
    return MarcRecord(leader, controls, fields, record.id, record.numbered, record.copies)


def _subfields(
    profile: Profile, conversion: Conversion, given: Destinations | str, field: Field
) -> Subfields:
    destinations = profile.destinations(given)
    if not destinations:
        return []
    result: Subfields = []
    for key, value in _keyed(field) if any(len(key) > 1 for key in destinations) else field.subfields:
        if not (to := destinations.get(key)):
            continue
        value = (re.sub(profile.remove, "", value) if profile.remove else value).strip()
        if to.code in conversion.lists:
            value = profile.lists[conversion.lists[to.code]].get(value.rstrip("."), value)
        if not value:
            continue
        if to.bracketed and value[0] not in "(（":
            value = f"({trim(value)})"
        earlier = [at for at, (code, _) in enumerate(result) if code == to.code]
        if to.joins and earlier:
            result[earlier[-1]] = (to.code, _marked(result[earlier[-1]][1], to.mark) + value)
            continue
        if result and not to.joins:
            result[-1] = (result[-1][0], _marked(result[-1][1], to.mark))
        result.append((to.code, value))
    if result and not conversion.to.startswith("5"):  # the rules for numbers expect no closing full stop
        result[-1] = (result[-1][0], trim(result[-1][1]))
    return [each for each in result if each[1]]


def _marked(text: str, mark: str) -> str:
    """Some cataloguers type the punctuation that their format leaves to the computer."""
    return text.removesuffix(mark.strip()).rstrip() + mark if mark else text


def _keyed(field: Field) -> Iterator[tuple[str, str]]:
    """The subfields. In UNIMARC $1 embeds a whole field, whose subfields are then called `200$a`."""
    embedded = ""
    for code, value in field.subfields:
        if code == "1":
            embedded = value[:3] + "$"
            yield value[:3], value[3:]
        else:
            yield embedded + code, value


def _add_readings(fields: list[Field], readings: list[Field]) -> None:
    """A field that holds only readings gives them to the field of its tag that has the same rank."""
    ranks: Counter[tuple[str, str]] = Counter()
    for reading in readings:
        partners = [field for field in fields if field.tag == reading.tag]
        for form in _FORMS:
            if subfields := getattr(reading, form):
                if (rank := ranks[reading.tag, form]) < len(partners):
                    setattr(partners[rank], form, subfields)
                ranks[reading.tag, form] += 1


def _fixed_data(profile: Profile, record: MarcRecord) -> str:
    characters = [" "] * 40
    for coded in profile.coded:
        value = coded.at.text(Scope(record))
        value = coded.words.get(value, "") if coded.words else value
        for at, character in zip(coded.positions, value, strict=False):
            characters[at] = character
    return "".join(characters)
