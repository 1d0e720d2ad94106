"""What a document is found by: its own words, and those it inherits from the entities it names."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from catalog.elements import MAKING
from catalog.identifiers import search_key
from catalog.model import AGENT_TYPES, RESOURCE_TYPES, Entity, Name
from catalog.text.tokens import tokens_of_fields, tokens_of_reading_fields
from indexer.flattening.draft import Draft
from indexer.flattening.known import Known, add_tokens
from indexer.flattening.wording import (
    closed_up,
    in_both_orders,
    name_keys,
    name_spellings,
    own_reading,
    readings,
    spellings,
)
from indexer.linking.access_points import personal_name
from indexer.linking.headings import SERIES_DESIGNATORS, is_derived


class _Texts(NamedTuple):
    words: dict[str, list[str]]  # by field
    sounds: dict[str, list[str]]
    named: list[tuple[Known, str, str]]  # each entity whose tokens it takes, and the fields for them


def text_fields(drafts: list[Draft]) -> list[dict[str, object]]:
    texts = [*map(_own_texts, drafts)]
    keys = [*map(_add_linked_texts, drafts, texts)]
    add_tokens([known for each in texts for known, _, _ in each.named])
    found: list[dict[str, Any]] = [{} for _ in drafts]
    _fill(found, [each.words for each in texts], tokens_of_fields)
    _fill(found, [each.sounds for each in texts], tokens_of_reading_fields)
    for fields, each, names, draft in zip(found, texts, keys, drafts, strict=True):
        for known, field, reading_field in each.named:
            for name, tokens in ((field, known.tokens), (reading_field, known.reading_tokens)):
                if tokens:
                    fields[name] = f"{fields[name]} {tokens}" if name in fields else tokens
        fields["name_key"], fields["number"] = names, _numbers(draft)
    return found


def _fill(
    found: list[dict[str, str]],
    texts: list[dict[str, list[str]]],
    tokenize: Callable[[list[list[str]]], list[str]],
) -> None:
    """Tokenize these fields of all the documents in one call."""
    filled = [
        (fields, name, values)
        for fields, each in zip(found, texts, strict=True)
        for name, values in each.items()
        if any(values)
    ]
    for (fields, name, _), tokens in zip(filled, tokenize([values for _, _, values in filled]), strict=True):
        if tokens:
            fields[name] = tokens


def _own_texts(draft: Draft) -> _Texts:
    document, entity = draft.document, draft.document.entity
    own = [Name(entity.label, entity.reading, entity.romanized)]
    others = [*filter(None, (entity.subtitle, entity.part)), *entity.variants]
    titles, title_readings = [*spellings(own), document.label], readings(own)
    if entity.subtitle:
        titles.append(f"{entity.label} {entity.subtitle.value}")
    other_titles, other_readings = spellings(others + draft.titles), readings(others + draft.titles)
    publishers = []
    for publication in entity.publications:
        publishers.append(publication.name)
        if publication.reading:
            other_readings.append(publication.reading)
    if entity.type in AGENT_TYPES:
        titles.append(personal_name(entity.label).name)  # the bare name, by which namesakes are found
        if entity.type == "person" and entity.reading:
            title_readings.append(personal_name(entity.reading).name)
        # So that a query can name it exactly, by any of its names.
        other_titles += in_both_orders(name_spellings(own + others))
        other_readings += in_both_orders(readings(own + others))
    remarks = _remarks(entity)
    for item in document.items:
        remarks += _remarks(item)
    words = {
        "title": titles + closed_up(titles),
        "other_title": other_titles + closed_up(other_titles),
        "name": [entity.responsibility],
        "subject": [],
        "series": [],
        "publisher": publishers,
        "note": remarks,
    }
    sounds = {"title_reading": title_readings, "other_reading": other_readings, "name_reading": []}
    return _Texts(words, sounds, [])


def _add_linked_texts(draft: Draft, texts: _Texts) -> list[str]:
    """Add those of the links' targets, and return the keys of its makers' names."""
    if draft.document.entity.type not in RESOURCE_TYPES:
        return []
    words, sounds, named = texts
    keys: list[str] = []
    seen: set[tuple[str, str | None]] = set()
    for link in draft.document.links + draft.item_links:
        field, reading_field = _fields_for(link.element, link.designator)
        if not field:
            continue
        target = link.target
        if link.numbering and field == "series":
            words[field].append(link.numbering)
        if link.explanation:
            words["note"].append(link.explanation)
        known = draft.named.get(target.id) if target.id and field != "note" else None
        if known is None:
            words[field].append(target.label)
            words["name" if field == "other_title" else "note"] += (target.responsibility, target.description)
            if reading_field and (reading := target.reading or own_reading(target.label)):
                sounds[reading_field].append(reading)
            if link.element in MAKING:
                keys += name_keys([Name(target.label, target.reading)])
        elif link.designator != "分類":
            if (field, target.id) not in seen:
                seen.add((field, target.id))
                named.append((known, field, reading_field))
            if link.element in MAKING:
                keys += known.making().name_keys
    return [*dict.fromkeys(keys)]


@lru_cache(maxsize=1024)
def _fields_for(element: str, designator: str) -> tuple[str, str]:
    """Where the words of such a link's target go, and where its readings do; either may be nowhere."""
    if element[:2] == "42":
        return "", ""
    if element[:2] == "44":
        return "name", "name_reading"
    if element == "45":
        return "subject", "other_reading"
    if designator in SERIES_DESIGNATORS or designator == "上位":
        return "series", "other_reading"
    return ("other_title", "other_reading") if designator == "下位" else ("note", "")


def _remarks(entity: Entity) -> list[str]:
    remarks = []
    for note in entity.notes:
        if not note.staff:
            remarks.append(note.value)
    for publication in entity.publications:
        remarks.append(publication.place)
    remarks += (entity.edition, entity.summary, entity.thesis, entity.audience, entity.provenance)
    return remarks


def _numbers(draft: Draft) -> list[str]:
    document = draft.document
    numbers = [document.entity.notation]
    for entity_id in (document.id, *document.aliases):
        if not is_derived(entity_id):
            numbers += (entity_id, entity_id.partition(":")[2])
    for entity in (document.entity, *document.items):
        numbers += [identifier.value for identifier in entity.identifiers]
        if entity.holding:
            numbers += (entity.holding.call_number, entity.holding.barcode)
    return [*filter(None, dict.fromkeys(map(search_key, filter(None, numbers))))]
