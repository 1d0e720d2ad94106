"""Makes manifestations of the rows that share a key."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TypeVar

import msgspec

from catalog.codes import code_for
from catalog.identifiers import content_id
from catalog.model import Entity, Holding, Issuance, Name, Note, Publication, Record, Source
from indexer.readers.dates import years
from indexer.readers.notes import read_note
from indexer.readers.reading import BrokenRecord, Warn
from indexer.readers.tables import aozora, cells, identity, links
from indexer.readers.tables.cells import Row
from indexer.readers.tables.columns import ITEM_FIELDS, column
from indexer.readers.tables.identity import Values

T = TypeVar("T")

_ROWS = msgspec.json.Decoder(list[Row])
_TITLE_KINDS = {"original_title": "original", "parallel_title": "parallel", "variant_title": "variant"}
_LINKS = frozenset({"subject", "class", "series", "contents", "link", "uniform_title"})
_SIZE = re.compile(r"(.*?) ?; ?([^;]*[cm]m\b.*)")
_PAGES = re.compile(r"\d+(?:[. ]\d{3})?")
_MONTH_NAME = re.compile(r"[A-Z][a-z]{2}-\d\d|\d\d?-[A-Z][a-z]{2}|#+")


def map_rows(raw: bytes, warn: Warn) -> list[Record]:
    rows = _ROWS.decode(raw)
    if all(map(aozora.is_text, rows)):
        return [aozora.read_text(rows)]
    by_title = _by_title([Values(row) for row in rows])
    records: list[Record] = []
    for title, group in sorted(by_title.items()):
        if stated := identity.stated_id(group[0]):
            if records:
                warn(f"rows with different titles have this ID; {group[0].get('title')} is a record apart")
            record_id = content_id(identity.SCHEME, stated, title) if records else stated
        elif number := identity.row_number(group[0]):
            record_id = content_id(identity.SCHEME, number, title)
        else:
            record_id = identity.described_id(group[0])
        records.append(_manifestation(record_id, group, warn))
    return records


def _by_title(rows: list[Values]) -> dict[str, list[Values]]:
    """Rows without a title go with the one above. Each list begins with a row that has it."""
    titled = next((values for values in rows if "title" in values.first), None)
    if titled is None:
        raise BrokenRecord("the row has no title")
    title = identity.title_key(titled)
    groups = {title: [titled]}
    for values in rows:
        if values is not titled:
            title = identity.title_key(values) or title
            groups.setdefault(title, []).append(values)
    return groups


def _manifestation(record_id: str, rows: list[Values], warn: Warn) -> Entity:
    first = {field: value for values in reversed(rows) for field, value in values.first.items()}
    entity = Entity(record_id, "manifestation")
    _titles(entity, first)
    _description(entity, first, warn)
    for field in ("id", "number"):
        if cells.is_rounded(first.get(field, "")):
            warn(cells.rounded("the ID", first[field]))
    entity.links = links.agents(rows)
    if not entity.responsibility:
        credited = (text for values in rows for known, text in values.cells if known.field == "agent")
        stated = _distinct(part for text in credited for part in cells.several(text))
        if any(links.has_role(part) for part in stated):
            entity.responsibility = " ; ".join(stated)
    for values in rows:
        _repeatable(entity, values, warn)
    entity.links = _distinct(entity.links)
    entity.notes = _distinct(entity.notes)
    entity.variants = _distinct(entity.variants)
    entity.identifiers = _distinct(entity.identifiers)
    entity.urls = _distinct(entity.urls)
    creator = next((link.target for link in entity.links if "著者" in link.designators), None)
    for link in entity.links:
        if link.element == "42.4":
            link.target.creator = creator
    _items(entity, rows, warn)
    lines = (
        f"{name}: {value}"
        for values in rows
        for name, value in values.row
        if (known := column(name)) and known.field != "staff_note"
    )
    entity.source = Source("Table", "\n".join(dict.fromkeys(lines)))
    return entity


def _titles(entity: Entity, first: dict[str, str]) -> None:
    title, reading = " ".join(first["title"].split("\n")), first.get("title_reading", "")
    subtitle, subtitle_reading = first.get("subtitle", ""), first.get("subtitle_reading", "")
    if not subtitle and " : " in title:
        title, _, subtitle = title.partition(" : ")
        reading, _, subtitle_reading = reading.partition(" : ")
    entity.label, entity.reading = title, reading
    if subtitle:
        entity.subtitle = Name(subtitle, subtitle_reading)
    if "part" in first:
        entity.part = Name(first["part"], first.get("part_reading", ""))
    entity.volume = cells.plain_number(first.get("volume", ""))


def _description(entity: Entity, first: dict[str, str], warn: Warn) -> None:
    for field in ("responsibility", "edition", "numbering", "frequency", "audience", "summary", "size"):
        setattr(entity, field, first.get(field, ""))
    extent = cells.plain_number(first.get("extent", ""))
    if not entity.size and (found := _SIZE.fullmatch(extent)):
        extent, entity.size = found.groups()
    entity.extent = re.sub(r"\D", "", extent) + "p" if _PAGES.fullmatch(extent) else extent

    date = cells.date_text(first.get("date") or first.get("year", ""))
    entity.year, entity.year_end = years(date)
    if entity.year is None and entity.year_end is None:
        entity.year, entity.year_end = years(cells.date_text(first.get("year", "")))
        if _MONTH_NAME.fullmatch(date):
            warn(f"the date {date} has no sure year: Excel shortened it. Format the column as text")
    publishers = cells.several(first.get("publisher", "")) or [""]
    if date or publishers[0] or "place" in first:
        reading = first.get("publisher_reading", "")
        entity.publications = [Publication(first.get("place", ""), publishers[0], date, reading)]
        entity.publications += [Publication(name=name) for name in publishers[1:]]

    entity.languages = _languages(first.get("language", ""))
    entity.original_languages = _languages(first.get("original_language", ""))
    if kind := first.get("issuance"):
        if issuance := code_for("issuance", kind):
            entity.issuance = msgspec.convert(issuance, Issuance)
        else:
            entity.notes.append(Note(kind, "資料種別"))
    elif "frequency" in first or "numbering" in first:
        entity.issuance = "serial"


def _languages(text: str) -> list[str]:
    return [code_for("language", word) or word for word in cells.several(text, words=True)] if text else []


def _repeatable(entity: Entity, values: Values, warn: Warn) -> None:
    for known, text in values.cells:
        field = known.field
        if field in _LINKS:
            entity.links += links.cell_links(values, known, text)
        elif field == "identifier":
            entity.identifiers += cells.identifiers(known.detail, text, warn)
        elif field in _TITLE_KINDS:
            entity.variants.append(Name(text, kind=_TITLE_KINDS[field]))
        elif field == "url":
            entity.urls += text.split()
        elif field == "staff_note" or (field == "note" and known.detail):
            entity.notes.append(Note(text, known.detail, staff=field == "staff_note"))
        elif field == "note":
            for line in re.split(r"\n|\|\|", text):
                _note(entity, line)
        elif field in ("title", "subtitle") and text != values.get(field):  # 書名2
            entity.variants.append(Name(text, values.beside(field + "_reading", known), kind="variant"))
        elif field == "publisher" and text != values.get(field):
            entity.publications = _distinct([*entity.publications, Publication(name=text)])


def _note(entity: Entity, text: str) -> None:
    reading = read_note(text, entity.issuance)
    if reading.note:
        entity.notes.append(reading.note)
    entity.links += reading.links
    entity.variants += reading.variants
    reading.add_types_to(entity)


def _items(entity: Entity, rows: list[Values], warn: Warn) -> None:
    """Sorted, so that an item's ID does not depend on the order of the rows."""
    volumes = _distinct(values.get("volume") for values in rows if "volume" in values.first)
    is_set = len(set(map(cells.plain_number, volumes))) > 1
    if is_set:
        entity.volume, entity.issuance = "", entity.issuance or "multipart"
    copies = set()
    for values in rows:
        library, location, _, held, barcodes, availability, provenance = map(values.get, ITEM_FIELDS)
        call_number = " ".join(text for known, text in values.cells if known.field == "call_number")
        held = held or (values.get("volume") if is_set else "")
        for barcode in cells.several(cells.plain_number(barcodes), words=True) or [""]:
            if cells.is_rounded(barcode):
                warn(cells.rounded("the barcode", barcode))
                barcode = ""
            copies.add((library, location, call_number, held, barcode, availability, provenance))
    for number, copy in enumerate(sorted(filter(any, copies)), 1):
        item = Entity(f"{entity.id}:item:{number}", "item", holding=Holding(*copy[:6]), provenance=copy[6])
        entity.items.append(item)


def _distinct(values: Iterable[T]) -> list[T]:
    return list({msgspec.json.encode(value): value for value in values}.values())
