"""The MARC 21 bibliographic format, field by field. A field that is not listed becomes a labelled note."""

from __future__ import annotations

from catalog.model import Entity, Record
from indexer.readers.marc import (
    agents,
    coded,
    description,
    items,
    linking_entries,
    linking_notes,
    notes,
    numbers,
    series,
    subjects,
    titles,
    works,
)
from indexer.readers.marc.control_numbers import deletion, origin_of, record_id
from indexer.readers.marc.draft import Draft, Rule, source_only
from indexer.readers.marc.fields import MarcRecord, by_tag
from indexer.readers.marc.scripts import join_scripts
from indexer.readers.marc.source import PRIVACY_INDICATOR, is_private, source_of
from indexer.readers.reading import Warn

_TABLE: dict[str, Rule] = {
    "010": numbers.standard("lccn", invalid="z"),
    "015": numbers.national_bibliography,
    "016": numbers.agency_number,
    "020": numbers.isbn,
    "022": numbers.issn,
    "024": numbers.other_standard,
    "027": numbers.standard("report", invalid="z"),
    "028": numbers.publisher_number,
    "030": numbers.standard("coden", invalid="z"),
    "035": numbers.system_number,
    "019 029 039 040 042 043 044 049 066 263 891": source_only,
    "041": coded.languages,
    "050": subjects.classification("lcc"),
    "060": subjects.classification("nlm"),
    "080": subjects.classification("udc"),
    "082 083": subjects.classification("ddc"),
    "084": subjects.classification(""),
    "088": numbers.standard("report", invalid="z"),
    "090 092 096 099": items.call_number,
    "100 110 111": agents.agent,
    "130 240": works.uniform_title,
    "210": titles.variant("abbreviated"),
    "222": titles.variant("key"),
    "242": titles.variant("variant"),
    "243": titles.variant("uniform"),
    "245": titles.title_statement,
    "246": titles.varying_form,
    "247": titles.variant("earlier"),
    "250": description.attribute("edition", "ab"),
    "255": description.attribute("scale", "a"),
    "260 264": description.publication,
    "300": description.physical_description,
    "306": description.playing_time,
    "310": description.attribute("frequency", "ab"),
    "336": coded.term("content_type"),
    "337": coded.term("media_type"),
    "338": coded.term("carrier_type"),
    "362": description.attribute("numbering", "a"),
    "440 490": series.series,
    "502": description.attribute("thesis", "abcdgo"),
    "505": titles.contents,
    "520": description.attribute("summary", "ab"),
    "521": description.attribute("audience", "a"),
    "533": notes.reproduction,
    "534": notes.original_version,
    "561": description.attribute("provenance", "3a"),
    "600 610 611 630": subjects.named_subject,
    "647 648 650 651 655 656 657 662 690 691": subjects.topic,
    "653": subjects.index_terms,
    "700 710 711 720": agents.agent,
    "730": works.added_work,
    "740": titles.added_title,
    "760 762 765 767 770 772 773 774 775 776 777 780 785 786 787": linking_entries.linking_entry,
    "800 810 811 830": series.series,
    "856": description.electronic_location,
}
RULES = by_tag(_TABLE) | items.RULES
_PUBLIC = frozenset(RULES) - PRIVACY_INDICATOR


def map_bibliographic(record: MarcRecord, warn: Warn) -> list[Record]:
    origin = origin_of(record)
    id = record_id(record, origin)
    modified = coded.modified(record)
    if record.leader[5] == "d":
        return [deletion(record, origin, id, modified)]

    join_scripts(record, origin.japanese)
    entity = Entity(id, "manifestation", issuance=coded.issuance(record), modified=modified)
    draft = Draft(record, origin, entity, warn)
    numbers.control_number(draft)
    public = []
    for field in record.fields:
        if field.tag not in _PUBLIC and is_private(field):
            notes.staff_note(draft, field)
        else:
            public.append(field)
            RULES.get(field.tag, notes.note)(draft, field)

    linking_notes.settle(draft)
    titles.settle(draft)
    items.settle(draft)
    agents.settle(draft)
    series.settle(draft)
    coded.settle(draft)
    entity.source = source_of(record, public)
    return [entity]
