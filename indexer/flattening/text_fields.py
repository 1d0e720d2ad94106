"""What a document is found by: its own words, and those it inherits from the entities it names."""

from collections import defaultdict

from catalog.identifiers import search_key
from catalog.model import AGENT_TYPES, Entity, Name
from catalog.text.tokens import index_reading_tokens, index_tokens
from indexer.flattening.draft import Draft
from indexer.flattening.wording import (
    closed_up,
    in_both_orders,
    name_keys,
    name_spellings,
    readings,
    spellings,
)
from indexer.linking.access_points import personal_name
from indexer.linking.headings import SERIES_DESIGNATORS, is_derived

_MAKERS = ("44.1.1", "44.1.2", "44.2.1")


def text_fields(draft: Draft) -> dict[str, object]:
    """Also notes on the document which inherited forms it is found by, so that a result can say so."""
    document, entity = draft.document, draft.document.entity
    own = Name(entity.label, entity.reading, entity.romanized)
    others = [name for name in (entity.subtitle, entity.part) if name] + entity.variants
    inherited = [name for name in draft.titles if name.value != entity.label]
    document.other_titles = [name.value for name in inherited]

    words: dict[str, list[str]] = defaultdict(list)
    words["title"] = [*spellings([own]), document.label]
    if entity.subtitle:
        words["title"].append(f"{entity.label} {entity.subtitle.value}")
    if entity.type in AGENT_TYPES:  # the bare name, by which namesakes are found
        words["title"].append(personal_name(entity.label).name)
    words["other_title"] = spellings(others + inherited)
    words["name"] = [entity.responsibility]
    words["publisher"] = [publication.name for publication in entity.publications]
    words["note"] = _remarks(entity) + [remark for item in document.items for remark in _remarks(item)]
    sounds: dict[str, list[str]] = defaultdict(list)
    sounds["title_reading"] = readings([own])
    if entity.type == "person" and entity.reading:
        sounds["title_reading"].append(personal_name(entity.reading).name)
    sounds["other_reading"] = readings(others + inherited) + [
        p.reading for p in entity.publications if p.reading
    ]
    if entity.type in AGENT_TYPES:  # so that a query can name it exactly, by any of its names
        forms = [own, *others]
        words["other_title"] += in_both_orders(name_spellings(forms))
        sounds["other_reading"] += in_both_orders(readings(forms))
    words["title"] += closed_up(words["title"])
    words["other_title"] += closed_up(words["other_title"])

    ready: dict[str, list[str]] = defaultdict(list)  # tokens that were made once for the entity named
    keys: set[str] = set()
    seen: set[tuple[str, str | None]] = set()
    for link in document.links + draft.item_links:
        element, target = link.element, link.target
        if element[:2] == "42" or (entity.type in AGENT_TYPES or entity.type == "subject"):
            continue
        field = _field_for(element, link.designator)
        known = draft.named.get(target.id) if target.id and field != "note" else None
        if link.numbering and field == "series":
            words[field].append(link.numbering)
        if link.explanation:
            words["note"].append(link.explanation)
        if known is None:
            names = [Name(target.label, target.reading)]
            words[field].append(target.label)
            words["name" if field == "other_title" else "note"] += [target.responsibility, target.description]
            if field != "note":
                sounds["name_reading" if field == "name" else "other_reading"] += readings(names)
            if element in _MAKERS:
                keys |= name_keys(names)
        elif (field, target.id) not in seen and link.designator != "分類":
            seen.add((field, target.id))
            ready[field].append(known.tokens)
            ready["name_reading" if field == "name" else "other_reading"].append(known.reading_tokens)
            if element in _MAKERS:
                keys |= known.name_keys
                document.other_names += known.other_names

    for field, values in words.items():
        ready[field].append(index_tokens(filter(None, values)))
    for field, values in sounds.items():
        ready[field].append(index_reading_tokens(values))
    fields: dict[str, object] = {field: " ".join(filter(None, tokens)) for field, tokens in ready.items()}
    return fields | {"name_key": sorted(keys), "number": _numbers(draft)}


def _field_for(element: str, designator: str) -> str:
    if element[:2] == "44":
        return "name"
    if element == "45":
        return "subject"
    if designator in SERIES_DESIGNATORS or designator == "上位":
        return "series"
    return "other_title" if designator == "下位" else "note"


def _remarks(entity: Entity) -> list[str]:
    notes = [note.value for note in entity.notes if not note.staff]
    places = [publication.place for publication in entity.publications]
    return [
        *notes,
        *places,
        entity.edition,
        entity.summary,
        entity.thesis,
        entity.audience,
        entity.provenance,
    ]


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
    return sorted({search_key(number) for number in numbers if number} - {""})
