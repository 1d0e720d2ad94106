"""BHOLD and SHOLD: one library's copies at one location, as an item that exemplifies a record (#42.8)."""

from __future__ import annotations

import re

from catalog.identifiers import content_id
from catalog.model import Entity, Holding, Link, Note, Target
from indexer.readers.nacsis.fields import Fields, Group, record_id
from indexer.readers.reading import BrokenRecord

_BOUND_WITH = re.compile("合綴|合冊|合本|bound with", re.IGNORECASE)


def describe(entity: Entity, fields: Fields) -> None:
    held = record_id(fields.first("BID"))
    if not held:
        raise BrokenRecord("the holdings record has no BID to say what is held")
    library = fields.first("LIBABL") or fields.first("FANO")
    location = fields.first("LOC").removeprefix("@")
    entity.type = "item"
    entity.id = entity.id or content_id("nacsis", held, fields.first("FANO") or library, location)
    entity.links.append(Link(Target(held, "manifestation"), "42.8"))
    first, *further = fields.groups("HOLD") or [{}]
    _copy(entity, {tag: values[0] for tag, values in fields.plain.items()} | first, library, location)
    for number, group in enumerate(further, 1):
        entity.items.append(Entity(f"{entity.id}:item:{number}", "item"))
        _copy(entity.items[-1], group, library, location)


def _copy(item: Entity, group: Group, library: str, location: str) -> None:
    volume = group.get("VOL") or _run(group)
    item.holding = Holding(library, location, group.get("CLN", ""), volume, group.get("RGTN", ""))
    if "*" in (group.get("HLV"), group.get("HLYR")):
        item.holding.availability = "発注中"
    if "CONT" in group:
        item.notes.append(Note("継続受入中", "受入状況"))
    for tag, label in (("CPYR", "刷年"), ("CPYNT", "")):
        if tag in group:
            item.notes.append(Note(group[tag], label))
    if text := group.get("LDF"):
        # LDF is the library's own business, but it is also the place for bound-withs (#43.4).
        if _BOUND_WITH.search(text):
            item.links.append(Link(Target(method="unstructured", description=text), "43.4"))
        else:
            item.notes.append(Note(text, "LDF", staff=True))


def _run(group: Group) -> str:
    """`1-6,8+ (1971-1982)`: the volumes held, a plus while more arrive, and their years."""
    volumes, years = (group.get(tag, "").strip("*") for tag in ("HLV", "HLYR"))
    text = volumes or years
    if text and "CONT" in group:
        text += "+"
    return f"{text} ({years})" if volumes and years else text
