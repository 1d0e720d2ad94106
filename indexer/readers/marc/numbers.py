"""Identifiers of the manifestation (01X-03X, #2.34)."""

from __future__ import annotations

import re

from catalog.identifiers import identifier
from catalog.model import Identifier
from indexer.readers.marc.control_numbers import own_identifier, quoted_identifier, split_number
from indexer.readers.marc.draft import Draft, Rule
from indexer.readers.marc.fields import Field
from indexer.readers.marc.punctuation import trim

_JP_NUMBER = re.compile("[1-9][0-9]{7}")
_BY_INDICATOR = {"0": "isrc", "1": "upc", "2": "ismn", "3": "ean", "4": "sici"}


def control_number(draft: Draft) -> None:
    add(draft, own_identifier(draft.origin))


def standard(scheme: str, invalid: str) -> Rule:
    return lambda draft, field: _read(draft, field, scheme, invalid)


def national_bibliography(draft: Draft, field: Field) -> None:
    source = field.first("2")
    if source == "jnb" and len(field.subfields) == 2 and _JP_NUMBER.fullmatch(number := field.first("a")):
        add(draft, Identifier("jpno", number))  # the usual case, which needs no cleaning
        return
    japanese = source == "jnb" or (not source and (draft.origin.from_ndl or field.first("a")[:2] == "JP"))
    _read(draft, field, "jpno" if japanese else "nbn", "z")


def agency_number(draft: Draft, field: Field) -> None:
    agency = field.first("2") or "CaOONL"  # the format's default: Library and Archives Canada
    for code, value in field.subfields:
        if code in "az":
            add(draft, quoted_identifier(*split_number(f"({agency}){value}"), invalid=code == "z"))


def isbn(draft: Draft, field: Field) -> None:
    _read(draft, field, "isbn", "z")
    draft.note(trim(field.first("c")), "入手条件")


def issn(draft: Draft, field: Field) -> None:
    _read(draft, field, "issn", "yzm")
    # An ISSN-L is the ISSN of one medium, shared by the others: as an ISSN it would name two records.
    if (linking := field.first("l")) and linking != field.first("a"):
        add(draft, Identifier("issn_l", trim(linking)))


def other_standard(draft: Draft, field: Field) -> None:
    source, _ = split_number(f"({field.first('2') or 'other'})")
    _read(draft, field, _BY_INDICATOR.get(field.ind1) or source or "other", "z")


def publisher_number(draft: Draft, field: Field) -> None:
    if number := trim(field.first("a")):
        add(draft, Identifier("publisher_number", number, trim(" ".join(field.every("bq")))))


def system_number(draft: Draft, field: Field) -> None:
    for code, value in field.subfields:
        if code in "az":
            add(draft, quoted_identifier(*split_number(value), invalid=code == "z"))


def _read(draft: Draft, field: Field, scheme: str, invalid: str) -> None:
    """Reads $a and the subfields of invalid numbers. $q qualifies the number before it."""
    found: list[Identifier] = []
    for code, value in field.subfields:
        if code == "a" or code in invalid:
            if number := identifier(scheme, value, code != "a"):
                found.append(number)
        elif code == "q" and found:
            qualifier = trim(value).strip("() ")
            found[-1].qualifier = " ; ".join(filter(None, (found[-1].qualifier, qualifier)))
    for number in found:
        add(draft, number)


def add(draft: Draft, number: Identifier | None) -> None:
    if number and draft.is_new(number.scheme, number.value, number.qualifier, number.invalid):
        draft.entity.identifiers.append(number)
