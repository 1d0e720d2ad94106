"""The title and statement of responsibility (TR), other titles (VT) and contents (CW)."""

from __future__ import annotations

from typing import NamedTuple

from catalog.model import Entity, Link, Name, Target
from indexer.readers.nacsis.fields import Fields
from indexer.readers.nacsis.headings import name_in
from indexer.readers.nacsis.series import parent_of_serial
from indexer.readers.notes import read_note
from indexer.readers.reading import BrokenRecord

_KINDS = {
    "OR": "original",
    "AB": "abbreviated",
    "KT": "key",
    "CL": "colophon",
    "CP": "caption",
    "CV": "cover",
    "ET": "earlier",
    "LT": "later",
    "RT": "running",
    "ST": "spine",
    "UT": "uniform",
}


class Titled(NamedTuple):
    """One of the works that a TR names."""

    title: Name
    responsibility: str


def title_statement(entity: Entity, fields: Fields) -> list[Titled]:
    """Returns the works of a book that has no collective title, and nothing for any other."""
    stated = name_in(fields.group("TR"), "TRD", "TRR", "TRVR")
    if not stated.value:
        raise BrokenRecord("the record has no title (TR)")
    if entity.issuance != "serial" and (works := _several_works(stated)):
        entity.label = " . ".join([work.title.value for work in works])
        entity.reading, entity.romanized = stated.reading, stated.romanized
        statements = [work.responsibility for work in works if work.responsibility]
        entity.responsibility = " ; ".join(dict.fromkeys(statements))
        return works
    titles, _, responsibility = stated.value.partition(" / ")
    own, *parallel = titles.split(" = ")
    # `title / responsibility = parallel title / its responsibility`
    first, *others = responsibility.split(" = ")
    statements = [first]
    for other in others:
        title, slash, statement = other.partition(" / ")
        parallel += [title] if slash else []
        statements.append(statement if slash else other)
    entity.responsibility = " = ".join(statements).strip()
    label, _, subtitle = own.partition(" : ")
    entity.label = label.strip() or stated.value
    reading, *parallel_readings = stated.reading.split(" = ")
    entity.reading, _, subtitle_reading = reading.partition(" : ")
    entity.romanized, _, subtitle_romanized = stated.romanized.partition(" = ")[0].partition(" : ")
    if subtitle:
        entity.subtitle = Name(subtitle.strip(), subtitle_reading, subtitle_romanized)
    readings = _aligned(parallel_readings, len(parallel))
    entity.variants += [Name(t.strip(), r, kind="parallel") for t, r in zip(parallel, readings, strict=True)]
    return []


def _several_works(stated: Name) -> list[Titled]:
    """`A / a著 . B / b著`, and `A ; B / a著` for works of one author."""
    parts = stated.value.split(" . ")
    if " / " not in parts[0]:  # before any responsibility, a full stop leads to a dependent title
        parts = [stated.value]
    found = []
    for part in parts:
        titles, _, responsibility = part.partition(" / ")
        listed = [titles] if " : " in titles or " = " in titles else titles.split(" ; ")
        found += [(title.strip(), responsibility.strip()) for title in listed if title.strip()]
    if len(found) < 2:
        return []
    readings, romanized = (
        _aligned(text.replace(" ; ", " . ").split(" . "), len(found))
        for text in (stated.reading, stated.romanized)
    )
    return [Titled(Name(title, readings[at], romanized[at]), by) for at, (title, by) in enumerate(found)]


def _aligned(readings: list[str], count: int) -> list[str]:
    return readings if len(readings) == count else [""] * count


def other_titles(entity: Entity, fields: Fields) -> None:
    for group in fields.groups("VT"):
        name, code = name_in(group, "VTD", "VTR", "VTVR"), group.get("VTK", "").upper()
        if not name.value:
            continue
        if code == "PT":
            entity.links.append(parent_of_serial(name))
            continue
        # `Guide : …` is a title with other title information; a designator touches its colon.
        label, colon, _ = name.value.replace("：", ":").partition(":")
        if colon and code not in _KINDS and not label.endswith(" "):
            reading = read_note(name.value, entity.issuance)
            if reading.links and reading.links[0].designators:
                entity.links += reading.links
                entity.variants += reading.variants
                continue
        name.kind = _KINDS.get(code, "variant")
        if code == "OR":
            name.value = name.value.partition(" / ")[0]
        entity.variants.append(name)


def contents(entity: Entity, fields: Fields) -> None:
    for group in fields.groups("CW"):
        name = name_in(group, "CWT", "CWR", "CWVR")
        if name.value:
            target = Target(method="structured", label=name.value, responsibility=group.get("CWA", ""))
            target.reading, target.romanized = name.reading, name.romanized
            entity.links.append(Link(target, "43.3", ["下位"]))
