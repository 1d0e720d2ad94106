"""Edition, publication, physical description and other attributes that are transcribed as they stand."""

from __future__ import annotations

import re

from catalog.model import Note, Publication, PublicationKind
from indexer.readers.marc.draft import Draft, Rule
from indexer.readers.marc.fields import Field, Subfields
from indexer.readers.marc.punctuation import balanced, phrase, punctuated, trim

_FUNCTIONS: dict[str, PublicationKind] = {
    "0": "production",
    "2": "distribution",
    "3": "manufacture",
    "4": "copyright",
}
_FUNCTION_WORDS: dict[str, PublicationKind] = {
    **dict.fromkeys(("発売", "発売所", "頒布", "distributor", "hatsubai"), "distribution"),
    **dict.fromkeys(("印刷", "製作"), "manufacture"),
}
_FUNCTION_WORD = re.compile(rf" ?[(\[（]({'|'.join(_FUNCTION_WORDS)})[)\]）]$")
_REPRINT = re.compile("[復覆複]刻|複製|影印|facsim|reprint", re.IGNORECASE)
_PROSE = frozenset({"summary", "provenance"})
_EXTENT = {"3": "", "a": " ;", "f": "", "b": " :"}
_URL = re.compile(r"(?:https?|ftp)://\S+", re.IGNORECASE)
_ABOUT = re.compile(
    "table of contents|description|biographical|sample text|cover|review|目次|書影", re.IGNORECASE
)


def attribute(name: str, codes: str) -> Rule:
    """A field that fills one attribute. Repeated fields are joined."""

    def read(draft: Draft, field: Field) -> None:
        prose = name in _PROSE
        text = " ".join(field.every(codes)).strip() if prose else phrase(field.subfields, codes)
        before = getattr(draft.entity, name)
        if text and text != before:
            setattr(draft.entity, name, f"{before}{' ' if prose else ' ; '}{text}" if before else text)
        if name == "edition" and _REPRINT.search(text):
            draft.entity.reproduction = True

    return read


def publication(draft: Draft, field: Field) -> None:
    """260 and 264: one statement for each publisher. The date goes with the first."""
    kind = _FUNCTIONS.get(field.ind2, "publication") if field.tag == "264" else "publication"
    statements: list[Publication] = []
    readings = iter(_names(field.reading or field.romanized))
    place = date = ""
    for code, value in field.subfields:
        if code == "a":
            place = f"{place} ; {_element(value)}" if place else _element(value)
        elif code == "b":
            place = place or (statements[-1].place if statements else "")
            statement = Publication(place, _element(value), "", next(readings, ""), kind)
            if statement.name[-1:] in ")]）" and (word := _FUNCTION_WORD.search(statement.name)):
                statement.name, statement.kind = statement.name[: word.start()], _FUNCTION_WORDS[word[1]]
                statement.reading = statement.reading.rsplit(" (", 1)[0]
            statements.append(statement)
            place = ""
        elif code == "c":
            date = f"{date}, {_element(value)}" if date else _element(value)
    if place or (date and not statements):
        statements.append(Publication(place, kind=kind))
    if statements:
        statements[0].date = date
    if field.tag == "260" and field.every("efg"):
        place, name, date = (phrase(field.subfields, code).strip("() ") for code in "efg")
        statements.append(Publication(place, name, date, kind="manufacture"))
    draft.entity.publications += statements


def _names(subfields: Subfields | None) -> list[str]:
    return [_element(value) for code, value in subfields or () if code == "b"]


def _element(value: str) -> str:
    return balanced(trim(value))


def physical_description(draft: Draft, field: Field) -> None:
    entity = draft.entity
    extent = punctuated(field.subfields, _EXTENT)
    size = trim(phrase(field.subfields, "cg").rstrip(" +"))
    entity.extent = _added(entity.extent, extent.rstrip(" +"))
    entity.size = _added(entity.size, size)
    draft.note(phrase(field.subfields, "e"), "付属資料")


def _added(text: str, more: str) -> str:
    return f"{text} ; {more}" if text and more else text or more


def playing_time(draft: Draft, field: Field) -> None:
    times = (re.sub(r"^(\d\d)(\d\d)(\d\d)$", r"\1:\2:\3", time.strip()) for time in field.every("a"))
    draft.entity.duration = ", ".join(times)


def electronic_location(draft: Draft, field: Field) -> None:
    """856. A table of contents or a publisher's page is not the resource, so its address is a note."""
    entity = draft.entity
    wording = phrase(field.subfields, "3yz")
    for address in field.every("u"):
        address = address.strip().replace(" ", "%20")
        if not _URL.fullmatch(address):
            draft.warn(f"856 $u is not a web address and is kept as a note: {address[:80]!r}")
            draft.note(f"{wording} {address}".strip(), "URL")
        elif field.ind2 == "2" or _ABOUT.search(wording):
            draft.note(f"{wording} {address}".strip(), "関連資料")
        elif address not in entity.urls:
            entity.urls.append(address)
            draft.note(wording and f"{wording} {address}", "URL")
    entity.notes += [Note(text, "URL", staff=True) for text in field.every("x")]
