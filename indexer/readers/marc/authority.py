"""The MARC 21 authority format, field by field. A field that is not listed becomes a labelled note."""

from __future__ import annotations

import re

from catalog.codes import code_for
from catalog.identifiers import content_id, identifier
from catalog.model import AGENT_TYPES, Entity, Link, Note, Publication, Record, Target
from indexer.readers.marc import coded, numbers, subjects, tracings
from indexer.readers.marc.control_numbers import (
    authority_identifier,
    deletion,
    origin_of,
    own_authority_id,
    shared_identifier,
)
from indexer.readers.marc.draft import Draft, Rule, source_only
from indexer.readers.marc.fields import Field, MarcRecord, by_tag
from indexer.readers.marc.headings import work_of
from indexer.readers.marc.nonfiling import set_nonfiling
from indexer.readers.marc.punctuation import phrase, trim
from indexer.readers.marc.scripts import join_scripts
from indexer.readers.marc.source import source_of
from indexer.readers.reading import BrokenRecord, Warn

_GONE = "dsx"  # leader/05: deleted, split, replaced
_SERIES = ("a", "b", "c", "z")  # 008/12
_STAFF = {"667": "作業注記", "675": "出典 (該当なし)", "688": "適用の履歴"}
_LABELS = {
    "034": "座標",
    "260 360 663 664 666": "参照",
    "336": "表現種別",
    "368": "その他の属性",
    "370": "関連する場所",
    "371": "アドレス",
    "372": "活動分野",
    "373": "所属",
    "374": "職業",
    "375": "性別",
    "376": "家族の情報",
    "378": "展開形",
    "380": "著作の形式",
    "381": "その他の特性",
    "382": "演奏手段",
    "383": "音楽作品の番号",
    "384": "調",
    "385": "対象利用者",
    "386": "創作者の属性",
    "387": "代表表現形の特性",
    "388": "創作の時代",
    "640 641": "順序表示",
    "665": "沿革",
    "672": "関連するタイトル",
    "673": "関連しないタイトル",
    "677": "定義",
    "678": "経歴・沿革",
    "680": "注記",
    "681": "用例",
    "682": "削除の説明",
    "780 781 782 785": "細目としての形",
    "880": "",
}
_LABEL = by_tag(_LABELS)
_PLACES = {"a": "出生地", "b": "死没地", "c": "関連する国", "e": "居住地・所在地", "g": "成立場所"}
_TEXT = "abcdefghijklmnopqrxyz"
_DATE = re.compile(r"([0-9]{4})-?([0-9]{2})(?:-?([0-9]{2}))?")
_LIFE = re.compile(r"([0-9]{3,4})?-([0-9]{3,4})?")


def map_authority(record: MarcRecord, warn: Warn) -> list[Record]:
    origin = origin_of(record)
    id = own_authority_id(origin)
    modified = coded.modified(record)
    if record.leader[5] in _GONE:
        return [deletion(record, origin, id, modified)]

    join_scripts(record, origin.japanese)
    heading = next((field for field in record.fields if field.tag[0] == "1"), None)
    if heading is None or not (named := tracings.heading_of(heading, record, origin)).label:
        raise BrokenRecord("the authority record has no heading (1XX)")
    id = id or content_id("marc-auth", origin.organization, heading.tag, heading.text)
    entity = Entity(id, named.type or "subject", named.label, named.reading, named.romanized)
    if heading.tag == "130":
        set_nonfiling(entity, heading)
    entity.scheme, entity.modified = named.scheme, modified
    draft = Draft(record, origin, entity, warn)
    numbers.add(draft, shared_identifier(id))
    _from_heading(draft, heading, named)

    public = []
    for field in record.fields:
        if _is_private(field, entity):
            text = " ".join([value for _, value in field.subfields]).strip()
            label = _STAFF.get(field.tag) or _LABEL.get(field.tag) or f"MARC {field.tag}"
            entity.notes.append(Note(text, label, staff=True))
            continue
        public.append(field)
        if field is not heading:
            (_RULES.get(field.tag) or _BY_BLOCK.get(field.tag[0], _note))(draft, field)
    entity.source = source_of(record, public)
    return [entity]


def _from_heading(draft: Draft, field: Field, named: Target) -> None:
    entity = draft.entity
    if entity.type == "expression":
        entity.links.append(Link(work_of(field), "42.2"))
        for language in filter(None, [code_for("language", trim(name)) for name in field.every("l")]):
            if draft.is_new("377", language):
                entity.languages.append(language)
    elif entity.type == "work":
        fixed = draft.record.control("008")
        treated = any("642" <= each.tag <= "646" for each in draft.record.fields)
        entity.series = fixed[12:13] in _SERIES or fixed[16:17] == "a" or treated
        if named.creator:
            entity.links.append(Link(named.creator, "44.1.1"))
    elif entity.type == "person" and (life := _LIFE.fullmatch(trim(field.first("d")))):
        entity.born, entity.died = life.groups("")


def _is_private(field: Field, entity: Entity) -> bool:
    tag = field.tag
    local = tag >= "900" or (tag[1:2] == "9" and tag[0] != "0")
    return tag in _STAFF or local or (tag == "371" and entity.type == "person")


def _note(draft: Draft, field: Field) -> None:
    label = _LABEL.get(field.tag, f"MARC {field.tag}")
    if field.tag[0] == "3" and field.tag != "360":  # lists of terms, with the period in $s and $t
        text = " ; ".join(map(trim, field.every(_TEXT)))
        if text and field.every("st"):
            text += f" ({field.first('s')}-{field.first('t')})"
    elif field.tag[:2] == "78":
        text = "--".join(map(trim, field.every("vxyz")))
    else:
        text = " ".join(value.strip() for value in field.every(_TEXT.replace("xyz", "stvxyz")))
    draft.note(text, label)


def _places(draft: Draft, field: Field) -> None:
    for code, value in field.subfields:
        if code in "abcefg":
            draft.note(trim(value), _PLACES.get(code, _LABEL["370"]))


def _dates(draft: Draft, field: Field) -> None:
    entity = draft.entity
    start, end = (phrase(field.subfields, code) for code in "st")
    if entity.type not in AGENT_TYPES:
        first, last = field.first("k") or start, field.first("l") or end
        if re.match("[0-9]{4}", first) and entity.type != "subject":
            entity.year = int(first[:4])
        draft.note("-".join(filter(None, (_date(first), _date(last)))), "日付")
        return
    if entity.type == "person":
        draft.note(f"{_date(start)}-{_date(end)}" if start or end else "", "活動期間")
        start = end = ""
    entity.born = _date(field.first("f") or field.first("q") or start) or entity.born
    entity.died = _date(field.first("g") or field.first("r") or end) or entity.died


def _date(text: str) -> str:
    found = _DATE.fullmatch(text)
    return "-".join(filter(None, found.groups())) if found else text


def _number(draft: Draft, field: Field) -> None:
    """016, 024 and 035. They number an authority record, so they must not pass for a publication's."""
    source = field.first("2").lower()
    for code, value in field.subfields:
        if code not in "az01":
            continue
        if code in "az" and source in ("isni", "orcid", "viaf", "wikidata"):
            number = identifier(source, value)
        else:
            bare = source not in ("", "uri") and not value.startswith(("http", "("))
            number = authority_identifier(f"({source}){value}" if bare else value)
        if number:
            number.invalid |= code == "z"
            numbers.add(draft, number)


def _class(scheme: str) -> Rule:
    single = subjects.classification(scheme)

    def read(draft: Draft, field: Field) -> None:
        if field.first("b") or field.first("z"):  # a span, or a number from a table: not a class of its own
            span = "-".join(map(trim, field.every("zab")))
            draft.note(f"{span} ({(scheme or field.first('2')).upper()})".removesuffix(" ()"), "分類")
        else:
            single(draft, field)

    return read


def _languages(draft: Draft, field: Field) -> None:
    if field.ind2 != "7":
        draft.entity.languages += [code for code in map(trim, field.every("a")) if draft.is_new("377", code)]
    draft.note(" ; ".join(field.every("al" if field.ind2 == "7" else "l")), "言語")


def _source_consulted(draft: Draft, field: Field) -> None:
    if text := " ".join(value.strip() for value in field.every("abu")):
        draft.entity.sources.append(text)


def _publisher(draft: Draft, field: Field) -> None:
    place, name, date = (phrase(field.subfields, code) for code in "abd")
    draft.entity.publications.append(Publication(place, name, date))


def _address(draft: Draft, field: Field) -> None:
    draft.entity.urls += [url.strip() for url in field.every("u")]
    draft.entity.notes += [Note(text, staff=True) for text in field.every("x")]


_TABLE: dict[str, Rule] = {
    "010": numbers.standard("lccn", invalid="z"),
    "016 024 035": _number,
    "022": numbers.issn,
    "014 019 039 040 042 043 045 049 066 072 073 075 642 644 645 646 883 884": source_only,
    "046": _dates,
    "050 053": _class("lcc"),
    "060": _class("nlm"),
    "065 084": _class(""),
    "080": _class("udc"),
    "082 083": _class("ddc"),
    "370": _places,
    "377": _languages,
    "643": _publisher,
    "670": _source_consulted,
    "780 781 782 785 788": _note,
    "856": _address,
}
_RULES = by_tag(_TABLE)
_BY_BLOCK = {"1": tracings.see_from, "4": tracings.see_from, "5": tracings.see_also, "7": tracings.equivalent}
