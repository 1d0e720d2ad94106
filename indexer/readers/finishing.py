"""The last step of every reader: what all records must satisfy, whatever their format.

Finishing a finished record changes nothing, so an export loads back as the same records.
"""

from __future__ import annotations

import re
from urllib.parse import quote

from catalog import elements
from catalog.identifiers import content_id, entity_id, identifier
from catalog.model import OPEN_ENDED, CopyStatus, Deletion, Entity, Identifier, Record, Target
from catalog.sources import SourceError, checked_name
from indexer.readers import limits
from indexer.readers.cleaning import remove_controls
from indexer.readers.dates import years
from indexer.readers.reading import BrokenRecord

_ID = re.compile(r"[^\s:]+:\S+")
_PLAIN_ID = re.compile(r"(?!http)[a-z0-9_]{1,20}+:[!-~]{1,100}+")
_SPACE = re.compile(r"\s")
_BRACKETED = re.compile(r"[(（]([^()（）]{1,60})[)）]")
_MODIFIED = re.compile(r"[0-9]{0,14}")
_TIMESTAMP = re.compile(r"[0-9]{4}-[0-9]{2}(?:-[0-9]{2}(?:[T ][0-9]{2}:[0-9]{2}(?::[0-9]{2})?Z?)?)?")


def finish(record: Record, native: bool = False, clean: bool = False) -> None:
    """Completes a record in place. Raises BrokenRecord.

    A bad ID in `native` input is its writer's to mend; one that a reader took from a record is repaired.
    `clean` is the reader's word that the record has no control characters.
    """
    if not clean:
        remove_controls(record)
    if isinstance(record, CopyStatus):
        return
    record.id = _checked_id(record.id, native, "id")
    if native and not _MODIFIED.fullmatch(record.modified):
        if not _TIMESTAMP.fullmatch(record.modified):
            raise BrokenRecord(f"field `modified`: {record.modified!r} is not YYYYMMDDhhmmss or its start")
        record.modified = re.sub(r"\D", "", record.modified)
    if native and isinstance(record, Entity | Deletion) and record.source_name:
        try:
            record.source_name = checked_name(record.source_name)
        except SourceError as error:
            raise BrokenRecord(f"field `source_name`: {error}") from None
    if isinstance(record, Entity):
        _finish_entity(record, native, "", 0)


def _finish_entity(entity: Entity, native: bool, path: str, depth: int) -> None:
    if depth > limits.MAX_NESTING:
        raise BrokenRecord(limits.too_deep())
    if (entity.publications or entity.numbering) and entity.year is None and entity.year_end is None:
        _fill_years(entity)
    if native:
        entity.identifiers = _cleaned_identifiers(entity.identifiers)
        for field, year in (("year", entity.year), ("year_end", entity.year_end)):
            if year is not None and abs(year) > OPEN_ENDED:
                raise BrokenRecord(f"field `{path}{field}`: {year} is not a year")
    links = entity.links
    for index, link in enumerate(links):
        target = link.target
        unusual_id = target.id and not _PLAIN_ID.fullmatch(target.id)
        if unusual_id or target.creator or target.parent or (native and target.identifiers):
            _finish_target(target, native, f"{path}links[{index}].target", 0)
        links[index] = elements.complete(link, entity.type)
    for index, item in enumerate(entity.items):
        place = f"{path}items[{index}]."
        if item.type != "item":
            raise BrokenRecord(f"field `{place}type`: only an item can be in `items`, not {item.type!r}")
        if item.id.strip():
            item.id = _checked_id(item.id, native, place + "id")
        else:
            item.id = _checked_id(f"{entity.id}:item:{index + 1}", False, "")
        _finish_entity(item, native, place, depth + 1)


def _finish_target(target: Target, native: bool, path: str, depth: int) -> None:
    if depth > limits.MAX_NESTING:
        raise BrokenRecord(limits.too_deep())
    if target.id.isspace():
        target.id = ""
    if target.id:
        target.id = _checked_id(target.id, native, path + ".id")
    if native and target.identifiers:
        target.identifiers = _cleaned_identifiers(target.identifiers)
    if target.creator:
        _finish_target(target.creator, native, path + ".creator", depth + 1)
    if target.parent:
        _finish_target(target.parent, native, path + ".parent", depth + 1)


def _fill_years(entity: Entity) -> None:
    for publication in sorted(entity.publications, key=lambda stated: stated.kind != "publication"):
        entity.year, entity.year_end = years(publication.date)
        if entity.year is not None or entity.year_end is not None:
            return
    # A serial's numbering dates its first and last issues in brackets (#2.4): 1号 (1948)-12巻 (1961).
    if dates := _BRACKETED.findall(entity.numbering):
        first, last = years(dates[0])[0], years(dates[-1])[0]
        if first is not None:
            goes_on = entity.numbering.rstrip().endswith("-")
            entity.year, entity.year_end = first, OPEN_ENDED if goes_on else last if last != first else None


def _cleaned_identifiers(stated: list[Identifier]) -> list[Identifier]:
    cleaned = []
    for given in stated:
        if found := identifier(given.scheme, given.value, given.invalid):
            qualifier = " ; ".join(dict.fromkeys(filter(None, (found.qualifier, given.qualifier))))
            cleaned.append(Identifier(found.scheme, found.value, qualifier, found.invalid))
        elif given.value.strip():
            cleaned.append(Identifier(given.scheme, given.value, given.qualifier, invalid=True))
    return cleaned


def _checked_id(value: str, native: bool, field: str) -> str:
    if _PLAIN_ID.fullmatch(value):
        return value
    short = len(value) * 4 <= limits.MAX_ID_BYTES or len(value.encode()) <= limits.MAX_ID_BYTES
    if short and _ID.fullmatch(value):
        return (entity_id(value) or value) if value.startswith("http") else value
    value = value.strip()
    if native:
        if not short:
            raise BrokenRecord(f"field `{field}`: longer than {limits.MAX_ID_BYTES} bytes (MAX_ID_BYTES)")
        if not _ID.fullmatch(value):
            raise BrokenRecord(
                f"field `{field}`: {value!r} is not scheme:value without spaces, like local:12"
            )
        return _checked_id(value, native, field)
    if not value:
        raise BrokenRecord("the record has no ID")
    # Escaping, unlike dropping, keeps different IDs different.
    value = _SPACE.sub(lambda found: quote(found[0]), value)
    if not _ID.fullmatch(value):
        value = "local:" + value
    if len(value.encode()) > limits.MAX_ID_BYTES:
        return content_id(value.partition(":")[0][:32], value)
    return value
