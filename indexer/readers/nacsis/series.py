"""Wholes and sequences (#43.1): a book's parents (PTBL), a serial's parent (VT:PT) and its history (BHNT)."""

from __future__ import annotations

from catalog import designators
from catalog.model import Entity, Link, Name, Target
from indexer.readers import limits
from indexer.readers.links import series_named
from indexer.readers.nacsis.fields import Fields, record_id
from indexer.readers.nacsis.headings import name_in
from indexer.readers.reading import BrokenRecord
from indexer.readers.statements import split_statement

# A code that ends in F points to a forerunner, and one in S to a successor.
_HISTORY = {"CF": "継続前", "CS": "継続後", "AF": "吸収前", "AS": "吸収後", "SF": "派生前", "SS": "派生後"}


def parents(entity: Entity, fields: Fields) -> None:
    """The link goes to the lowest level, whose `parent` leads up to the top. Only the top has a record."""
    for group in fields.groups("PTBL"):
        target = _series(name_in(group, "PTBTR", "PTBTRR", "PTBTRVR"))
        target.id = record_id(group.get("PTBID", ""))
        if not (target.label or target.id):
            continue
        numbering, *levels = f" {group.get('PTBNO', '')}".split(" . ")
        if "||" in numbering:  # only a title has a reading
            numbering, levels = "", [numbering, *levels]
        if len(levels) > limits.MAX_NESTING:
            raise BrokenRecord(f"PTBL: {limits.too_deep()}")
        for level in levels:
            text, number = _numbered(level)
            lower = _series(Name(*[part.strip() for part in text.split("||")[:3]]))
            if lower.label:
                lower.parent, lower.numbering = target, numbering.strip()
                target, numbering = lower, number
        entity.links.append(Link(target, "43.1", ["シリーズ"], numbering.strip()))


def parent_of_serial(name: Name) -> Link:
    title, numbering = _numbered(name.value)
    target = _series(Name(title, name.reading.partition(" ; ")[0], name.romanized.partition(" ; ")[0]))
    return Link(target, "43.1", ["シリーズ"], numbering)


def history(entity: Entity, fields: Fields) -> None:
    for group in fields.groups("BHNT"):
        title, _, responsibility = group.get("BHTR", "").partition("||")[0].partition(" / ")
        target = Target(record_id(group.get("BHBID", "")), method="structured", responsibility=responsibility)
        target.label = title.partition(" = ")[0].strip()
        code = group.get("BHK", "")
        term = _HISTORY.get(code.upper()) or (found.term if (found := designators.find(code)) else "")
        if target.label or target.id:
            entity.links.append(
                Link(target, "43.1", [term] if term else [], explanation="" if term else code)
            )


def _numbered(text: str) -> tuple[str, str]:
    """Sets the number apart. A semicolon also parts one statement of responsibility from the next."""
    start = max(text.rfind("||"), 0)
    if start or " / " not in text:
        end = text.find(" ; ", start)
    else:
        end = text.rfind(" ; ")
        last = text[end + 3 :]
        if end < text.find(" / ") or any(roles for _, roles in split_statement(last)):
            end = -1
    return (text, "") if end < 0 else (text[:end], text[end + 3 :].strip())


def _series(name: Name) -> Target:
    target = series_named(name.value)
    target.reading, target.romanized = name.reading.partition(" = ")[0], name.romanized.partition(" = ")[0]
    return target
