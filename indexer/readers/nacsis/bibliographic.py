"""BOOK, PREBOOK and SERIAL records."""

from __future__ import annotations

import re

from catalog.model import Entity, Note, Publication, PublicationKind
from indexer.readers.nacsis import agents, coded, numbers, series, subjects, titles, works
from indexer.readers.nacsis.fields import Fields, Group
from indexer.readers.notes import read_note

_FUNCTIONS: dict[str, PublicationKind] = {
    "d": "distribution",
    "m": "manufacture",
    "p": "production",
    "c": "copyright",
}
_DISTRIBUTOR = re.compile(r"[(\[](?:発売|頒布|distributor)[)\]]$")
_SEVERAL_VOLUMES = re.compile(r"(?:[2-9]|[0-9]{2,4})? ?(?:冊|v\.|volumes)")
_URL = re.compile(r"https?://\S+")


def describe(entity: Entity, fields: Fields, serial: bool) -> None:
    entity.issuance = "serial" if serial else "monograph"
    titled = titles.title_statement(entity, fields)
    titles.other_titles(entity, fields)
    entity.edition = " ; ".join(fields.every("ED"))
    entity.numbering = " ; ".join(fields.every("VLYR"))
    entity.publications = [_publication(group) for group in fields.groups("PUB")]
    _physical_description(entity, fields.group("PHYS"))
    numbers.numbers(entity, fields)
    volumes = numbers.volumes(entity, fields)
    if not serial and (volumes > 1 or _is_whole(entity, fields)):
        entity.issuance = "multipart"

    named = agents.agents(entity, fields)
    entity.links += named
    works.works(entity, fields, titled, named)
    series.parents(entity, fields)
    series.history(entity, fields)
    titles.contents(entity, fields)
    subjects.subjects(entity, fields)
    subjects.classes(entity, fields)
    _notes(entity, fields)
    coded.settle(entity, fields)


def _publication(group: Group) -> Publication:
    name = group.get("PUBL", "")
    usual: PublicationKind = "distribution" if _DISTRIBUTOR.search(name) else "publication"
    kind = _FUNCTIONS.get(group.get("PUBF", ""), usual)
    return Publication(group.get("PUBP", ""), name, group.get("PUBDT", ""), kind=kind)


def _physical_description(entity: Entity, group: Group) -> None:
    entity.extent = " : ".join([group[tag] for tag in ("PHYSP", "PHYSI") if tag in group])
    entity.size = group.get("PHYSS", "")
    if "PHYSA" in group:
        entity.notes.append(Note(group["PHYSA"], "付属資料"))


def _is_whole(entity: Entity, fields: Fields) -> bool:
    """No code marks a parent record. It counts volumes, or has a publisher but no extent and no one date."""
    if entity.extent:
        return _SEVERAL_VOLUMES.match(entity.extent) is not None
    dates = [each.date for each in entity.publications]
    return bool(dates) and "VOLG" not in fields.grouped and all(not date or "-" in date for date in dates)


def _notes(entity: Entity, fields: Fields) -> None:
    titled = {(name.value, name.kind) for name in entity.variants}
    for text in fields.every("NOTE"):
        reading = read_note(text, entity.issuance)
        entity.links += reading.links
        entity.variants += [name for name in reading.variants if (name.value, name.kind) not in titled]
        if reading.note:
            entity.notes.append(reading.note)
        reading.add_types_to(entity)
    for text in fields.every("IDENT"):
        if address := _URL.search(text):
            entity.urls.append(address[0])
        else:
            entity.notes.append(Note(text, "IDENT"))
