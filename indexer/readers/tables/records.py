"""Makes manifestations of the rows that share a key."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TypeVar

import msgspec

from catalog.codes import code_for
from catalog.identifiers import content_id
from catalog.model import Entity, Issuance, Name, Note, Publication, Record, Source
from indexer.readers.dates import years
from indexer.readers.notes import read_note
from indexer.readers.reading import BrokenRecord, CutShort, Warn
from indexer.readers.tables import aozora, cells, copies, identity, links, statuses
from indexer.readers.tables.columns import Column
from indexer.readers.tables.grouping import decode_rows
from indexer.readers.tables.layouts import Values, layout_of

T = TypeVar("T")

_TITLE_KINDS = {"original_title": "original", "parallel_title": "parallel", "variant_title": "variant"}
_LINKS = frozenset({"subject", "class", "series", "contents", "link", "uniform_title"})
_SIZE = re.compile(r"(.*?) ?; ?([^;]*[cm]m\b.*)")
_PAGES = re.compile(r"\d+(?:[. ]\d{3})?")
_MONTH_NAME = re.compile(r"[A-Z][a-z]{2}-\d\d|\d\d?-[A-Z][a-z]{2}|#+")


def map_rows(raw: bytes, warn: Warn) -> list[Record]:
    piece = decode_rows(raw)
    if piece.fault:
        raise (CutShort if piece.cut_short else BrokenRecord)(piece.fault)
    part = piece.table[0]
    if (first := layout_of(part.columns)).is_status:
        return [*statuses.copy_statuses(Values(first, part.rows[0]))]
    rows = [(layout_of(part.columns), row) for part in piece.table for row in part.rows]
    if all(layout.is_aozora and aozora.text_id(layout.names, row) for layout, row in rows):
        return [aozora.read_text([aozora.named(layout.names, row) for layout, row in rows])]
    by_title = _by_title([Values(layout, row) for layout, row in rows])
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
    entity.responsibility = entity.responsibility or links.statement(rows)
    entity.suppressed = copies.is_suppressed(rows)
    lines: list[str] = []
    for values in rows:
        hidden = not entity.suppressed and copies.is_hidden(values)
        _repeatable(entity, values, hidden, warn)
        _local_fields(entity, values, hidden)
        lines += _source_lines(values, hidden)
    entity.links = _distinct(entity.links)
    entity.notes = _distinct(entity.notes)
    entity.variants = _distinct(entity.variants)
    entity.identifiers = _distinct(entity.identifiers)
    entity.urls = _distinct(entity.urls)
    creator = next((link.target for link in entity.links if "著者" in link.designators), None)
    for link in entity.links:
        if link.element == "42.4":
            link.target.creator = creator
    copies.add_items(entity, rows, warn)
    profile = rows[0].layout.profile
    entity.source = Source("Table", "\n".join(dict.fromkeys(lines)), profile.name if profile else "")
    return entity


def _source_lines(values: Values, hidden: bool) -> list[str]:
    """Patrons see these, so they hold nothing of a copy, which may be withdrawn later."""
    layout, row = values.layout, values.row
    places = layout.shown
    if hidden:
        places = [at for at in places if (known := layout.meanings[at]) and not _is_remark(known)]
    return [f"{layout.names[place]}: {row[place]}" for place in places if row[place]]


def _is_remark(known: Column) -> bool:
    return known.field == "note" and not known.detail


def _local_fields(entity: Entity, values: Values, hidden: bool) -> None:
    """Those on the row of a hidden copy count only if it is the row that describes the book."""
    if hidden and "title" not in values.first:
        return
    for place, name in values.layout.local:
        if found := cells.several(values.listed_at(place)):
            entity.local[name] = list(dict.fromkeys(entity.local.get(name, []) + found))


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
        reading = first.get("publisher_reading", "").partition("\n")[0]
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


def _repeatable(entity: Entity, values: Values, hidden: bool, warn: Warn) -> None:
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
        elif field == "staff_note" or (hidden and _is_remark(known)):
            entity.notes.append(Note(text, staff=True))
        elif field == "note" and known.detail:
            entity.notes.append(Note(text, known.detail))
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


def _distinct(values: Iterable[T]) -> list[T]:
    return list({msgspec.json.encode(value): value for value in values}.values())
