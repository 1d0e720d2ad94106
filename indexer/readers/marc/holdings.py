"""The MARC 21 holdings format. A record is an item (#42.8), and lists any further copies."""

from __future__ import annotations

from catalog.identifiers import content_id
from catalog.model import Entity, Holding, Link, Record, Target
from indexer.readers.marc import coded, description, items, notes
from indexer.readers.marc.control_numbers import bibliographic_id, deletion, origin_of, split_number
from indexer.readers.marc.draft import Draft
from indexer.readers.marc.duplicate_copies import join_copies
from indexer.readers.marc.fields import MarcRecord
from indexer.readers.marc.punctuation import phrase
from indexer.readers.marc.scripts import join_scripts
from indexer.readers.marc.source import is_private, source_of
from indexer.readers.reading import BrokenRecord, Warn

_RULES = {
    **items.RULES,
    "561": description.attribute("provenance", "3a"),
    "856": description.electronic_location,
}
_LABELS = {"562": "個別資料の特徴", "843": "複製", "844": "名称", "845": "利用制限"}


def map_holdings(record: MarcRecord, warn: Warn) -> list[Record]:
    origin = origin_of(record)
    # Systems number holdings and bibliographic records apart, so that the two may have the same 001.
    scheme = f"{origin.organization or 'marc'}-holdings"
    id = f"{scheme}:{origin.number}"
    modified = coded.modified(record)
    if record.leader[5] == "d":
        return [deletion(record, origin, id, modified)]
    exemplified = _bibliographic_ids(record)
    if not exemplified:
        raise BrokenRecord("the holdings record has no 004 to say which bibliographic record it belongs to")
    if not origin.number:
        id = content_id(scheme, *exemplified, *(field.tag + field.text for field in record.fields))

    join_scripts(record, origin.japanese)
    entity = Entity(id, "item", holding=Holding(), modified=modified)
    draft = Draft(record, origin, entity, warn)
    public = []
    for field in record.fields:
        if is_private(field):
            notes.staff_note(draft, field)
            continue
        public.append(field)
        if rule := _RULES.get(field.tag):
            rule(draft, field)
        elif field.tag in _LABELS:
            draft.note(phrase(field.subfields, "3abcdefn"), _LABELS[field.tag])
        elif field.tag >= "100":  # what comes before is about the record
            notes.note(draft, field)

    if record.copies:
        entity.items = join_copies(record.copies, entity.items)
    if entity.items:
        entity.items.sort(key=lambda copy: copy.suppressed)  # the record stands for one that patrons may see
        first = entity.items.pop(0)
        entity.suppressed = first.suppressed
        entity.holding = first.holding
        entity.notes += first.notes
    for number, copy in enumerate(entity.items, 1):
        copy.id = f"{id}:item:{number}"
    entity.links[:0] = [Link(Target(each, "manifestation"), "42.8") for each in exemplified]
    entity.source = source_of(record, public)
    return [entity]


def _bibliographic_ids(record: MarcRecord) -> list[str]:
    """By the rule that gives that record its own ID. Volumes bound together have a 004 or a 014 each."""
    cited = [value for tag, value in record.controls if tag == "004" and value.strip()]
    if not cited:
        linkage = [field for field in record.fields if field.tag == "014" and field.ind1 == "1"]
        cited = [f"({f.first('b')}){f.first('a')}".removeprefix("()") for f in linkage]
    ids = []
    for organization, number in map(split_number, cited):
        if number:
            controls = [("001", number), ("003", organization or record.control("003"))]
            origin = origin_of(MarcRecord(record.leader, controls, record.fields))
            ids.append(bibliographic_id(origin.organization, number))
    return list(dict.fromkeys(ids))
