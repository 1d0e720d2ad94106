"""A MARC record of any type, however it was written down."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import TypeVar

from msgspec import Struct

from catalog.model import Entity
from indexer.readers.reading import BrokenRecord

MAX_FIELDS = 10_000
MAX_SUBFIELDS = 100_000
DELIMITER = "\x1f"
NOT_MARC21 = (
    "A format other than MARC 21 or UNIMARC needs a profile that says where things are (docs/profiles.md)"
)
T = TypeVar("T")
Subfields = list[tuple[str, str]]

# To Python the delimiter is white space, so \s would run an empty subfield into the next.
_subfields = re.compile(r"\x1f([^\x1f])[^\S\x1f]*+([^\x1f]++)").findall
_usual_form = re.compile(r"([^\x1f])([^\x1f])(?:\x1f6([^\x1f]*+)|(?=\x1f))(.*+)", re.DOTALL).match
_LINKAGE = re.compile(r"\x1f6([^\x1f]*)")


class Field(Struct, gc=False):
    """A data field. Once `scripts.join_scripts` has run, `subfields` is the form to show."""

    tag: str
    ind1: str
    ind2: str
    text: str  # the subfields as recorded, with their delimiters and without $6
    subfields: Subfields
    linkage: str = ""  # $6
    reading: Subfields | None = None
    romanized: Subfields | None = None
    alternates: tuple[Field, ...] = ()  # its 880 fields

    def first(self, code: str) -> str:
        for each, value in self.subfields:
            if each == code:
                return value.rstrip()
        return ""

    def every(self, codes: str) -> list[str]:
        values = []
        for code, value in self.subfields:  # quicker than a comprehension, for so few
            if code in codes:
                values.append(value)
        return values


class MarcRecord(Struct, gc=False):
    leader: str
    controls: list[tuple[str, str]]
    fields: list[Field]
    # What a profile has read from it already.
    id: str = ""  # for a record with no 001
    numbered: bool = False  # that ID is from the system's own number, not from the content
    copies: Sequence[Entity] = ()

    def control(self, tag: str) -> str:
        for each, value in self.controls:
            if each == tag:
                return value
        return ""

    def field(self, tag: str) -> Field | None:
        for field in self.fields:
            if field.tag == tag:
                return field
        return None


def assemble(leader: str, contents: Iterable[tuple[str, str]]) -> MarcRecord:
    """Makes a record from each field's tag and content: two indicators, then delimited subfields."""
    controls = []
    fields = []
    for tag, content in contents:
        if tag < "010":
            controls.append((tag, content))
            continue
        ind1, ind2, linkage, text = (_usual_form(content) or _mended(content)).groups("")
        if "\x1f6" in text:
            linkage = linkage or _LINKAGE.findall(text)[0]
            text = _LINKAGE.sub("", text)
        if subfields := _subfields(text):
            fields.append(Field(tag, ind1, ind2, text, subfields, linkage))
    return MarcRecord(leader, controls, fields)


def made_field(tag: str, indicators: str, subfields: Subfields) -> Field:
    text = "".join([DELIMITER + code + value for code, value in subfields])
    return Field(tag, indicators[0], indicators[1], text, subfields)


def regular_tag(field: Field) -> str:
    """The field's tag or, for an 880, that of the field which it repeats in another script."""
    return field.linkage.strip()[:3] if field.tag == "880" else field.tag


def remove_subfields(field: Field, codes: str) -> None:
    """From the source view too. With no codes, all of them."""
    field.subfields = [each for each in field.subfields if codes and each[0] not in codes]
    kept = [
        part for part in field.text.split(DELIMITER) if codes and part[1:].strip() and part[0] not in codes
    ]
    field.text = "".join([DELIMITER + part for part in kept])


def by_tag(table: dict[str, T]) -> dict[str, T]:
    """A field table whose rows may name several tags, such as "260 264", with one row a tag."""
    return {tag: value for tags, value in table.items() for tag in tags.split()}


def check_size(fields: int, subfields: int) -> None:
    if fields > MAX_FIELDS or subfields > MAX_SUBFIELDS:
        raise BrokenRecord(f"the record passes the limit of {MAX_FIELDS} fields or {MAX_SUBFIELDS} subfields")


def _mended(content: str) -> re.Match[str]:
    """For a field that has too few indicators, or text before its first delimiter."""
    head, _, rest = content.partition(DELIMITER)
    if len(head) > 2:
        head = head if re.match(r"[0-9 #]{2}", head) else "  " + head
        rest = f"a{head[2:]}{DELIMITER}{rest}"
    match = _usual_form(head[:2].ljust(2) + DELIMITER + rest)
    assert match
    return match
