"""What a document is found by: its own words, and those it inherits from the entities it names."""

from collections.abc import Iterator
from functools import lru_cache

from msgspec import Struct

from catalog.designators import SERIES_DESIGNATORS
from catalog.elements import MAKING
from catalog.local_fields import local_fields
from catalog.model import AGENT_TYPES, RESOURCE_TYPES, Entity, Name
from catalog.text.names import personal_name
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


class _Texts(Struct, gc=False):
    """What a document is found by, before it is made into tokens."""

    words: dict[str, list[str]]  # by field
    sounds: dict[str, list[str]]
    named: list[tuple[Known, str, str]] = []  # each entity whose tokens it takes, and the fields for them
    name_keys: list[str] = []  # of its makers


def text_fields(drafts: list[Draft]) -> list[dict[str, object]]:
    """The values of the whole batch are tokenized together."""
    texts = [*map(_own_texts, drafts)]
    for draft, each in zip(drafts, texts, strict=True):
        if draft.document.type in RESOURCE_TYPES:
            _add_linked_texts(draft, each)
    add_tokens([known for each in texts for known, _, _ in each.named])
    written = iter(tokens_of_fields([values for each in texts for values in each.words.values() if values]))
    heard = iter(
        tokens_of_reading_fields([values for each in texts for values in each.sounds.values() if values])
    )
    return [_fields(each, written, heard) for each in texts]


def _fields(texts: _Texts, written: Iterator[str], heard: Iterator[str]) -> dict[str, object]:
    """Takes the tokens of its own fields from the front of the batch's."""
    parts = {field: [next(written)] if values else [] for field, values in texts.words.items()}
    for field, values in texts.sounds.items():
        parts[field] = [next(heard)] if values else []
    for known, field, reading_field in texts.named:
        parts[field].append(known.tokens or "")
        parts[reading_field].append(known.reading_tokens)
    fields: dict[str, object] = {
        field: joined
        for field, tokens in parts.items()
        if tokens and (joined := " ".join(filter(None, tokens)))
    }
    if texts.name_keys:
        fields["name_key"] = [*dict.fromkeys(texts.name_keys)]
    return fields


def _own_texts(draft: Draft) -> _Texts:
    document, entity = draft.document, draft.document.entity
    own = [Name(entity.label, entity.reading, entity.romanized)]
    others = [*filter(None, (entity.subtitle, entity.part)), *entity.variants]
    titles, title_readings = [*spellings(own), document.label], readings(own)
    if entity.subtitle:
        titles.append(f"{entity.label} {entity.subtitle.value}")
    further = others + draft.titles
    other_titles, other_readings = (spellings(further), readings(further)) if further else ([], [])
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
        "name": [entity.responsibility] if entity.responsibility else [],
        "subject": [],
        "series": [],
        "publisher": publishers,
        "note": [*filter(None, remarks)],
    }
    sounds = {"title_reading": title_readings, "other_reading": other_readings, "name_reading": []}
    return _Texts(words, sounds)


def _add_linked_texts(draft: Draft, texts: _Texts) -> None:
    words, sounds, named, keys = texts.words, texts.sounds, texts.named, texts.name_keys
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
            if target.responsibility or target.description:
                details = (target.responsibility, target.description)
                words["name" if field == "other_title" else "note"] += details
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
    if entity.local:
        remarks += (value for field in local_fields() if field.searched for value in field.values_in(entity))
    return remarks
