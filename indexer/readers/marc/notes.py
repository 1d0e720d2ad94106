"""Notes (5XX), and every element that has no field of its own in the model."""

from __future__ import annotations

import re
from string import ascii_lowercase

from catalog.identifiers import identifier
from catalog.model import Entity, Link, Name, Note, Target
from catalog.text.folding import key
from indexer.readers.agent_names import is_cjk
from indexer.readers.marc.draft import Draft
from indexer.readers.marc.fields import Field
from indexer.readers.marc.punctuation import phrase
from indexer.readers.marc.source import NONPUBLIC
from indexer.readers.notes import read_note

# A field that is not here is labelled with its tag.
LABELS = {
    "017": "著作権・納本番号",
    "034": "地図の数値データ",
    "037": "入手先",
    "045": "内容の年代",
    "046": "日付",
    "052": "地理区分",
    "074": "政府刊行物番号",
    "086": "政府刊行物分類",
    "254": "楽譜の形式",
    "256": "電子的内容",
    "257": "制作国",
    "321": "過去の刊行頻度",
    "340": "材料",
    "344": "録音の特性",
    "346": "ビデオの特性",
    "347": "デジタル・ファイルの特性",
    "350": "入手条件",
    "365": "入手条件",
    "380": "著作の形式",
    "382": "演奏手段",
    "385": "対象利用者",
    "500": "",
    "501": "合刻",
    "504": "書誌・索引",
    "506": "アクセス制限",
    "507": "尺度",
    "508": "クレジット",
    "510": "参照文献",
    "511": "出演者・演奏者",
    "515": "順序表示",
    "516": "電子的内容",
    "518": "収録の日付・場所",
    "522": "対象地域",
    "524": "引用形",
    "525": "付録",
    "530": "他の形態",
    "533": "複製",
    "534": "原資料",
    "535": "原資料の所在",
    "536": "助成",
    "538": "システム要件",
    "540": "利用制限",
    "541": "直接的入手元",
    "542": "著作権",
    "545": "経歴・沿革",
    "546": "言語",
    "547": "タイトルの変化",
    "550": "刊行者",
    "555": "総目次・総索引",
    "561": "管理履歴",
    "563": "製本",
    "580": "",
    "583": "処置",
    "585": "展示",
    "586": "受賞",
    "588": "記述の基盤",
    "590": "",
    "752": "関連する場所",
    "850": "所蔵機関",
    "880": "",
}
_TEXT = "3" + ascii_lowercase
_REPRODUCED = re.compile("repr|facsim|microf|digit|複製|[復覆]刻|影印|原本|底本", re.IGNORECASE)


def note(draft: Draft, field: Field) -> None:
    entity = draft.entity
    label = LABELS.get(field.tag, f"MARC {field.tag}")
    codes = _TEXT
    if nonpublic := NONPUBLIC.get(field.tag):
        codes = "".join(code for code in _TEXT if code not in nonpublic)
        entity.notes += [Note(text, label, staff=True) for text in field.every(nonpublic)]
    text = phrase(field.subfields, codes)
    if not text:
        return
    if field.tag[0] != "5":
        draft.note(text, label)
        return
    reading = read_note(text, entity.issuance)
    if reading.links:
        entity.links += reading.links
        draft.linking_notes.append((field.tag, Note(text, label), reading.links))
    entity.variants += [name for name in reading.variants if name not in entity.variants]
    if reading.note:
        entity.notes.append(Note(reading.note.value, reading.note.label or label, reading.note.staff))
    else:
        reading.add_types_to(entity)
    if not draft.origin.japanese and (romanized := phrase(field.romanized, codes)) != text:
        draft.note(romanized, label)


def staff_note(draft: Draft, field: Field) -> None:
    label = LABELS.get(field.tag) or f"MARC {field.tag}"
    for form in (field.subfields, field.reading, field.romanized):
        if form and (text := " ".join([value for _, value in form]).strip()):
            draft.entity.notes.append(Note(text, label, staff=True))


def reproduction(draft: Draft, field: Field) -> None:
    """533: the record describes the original, and this note the copy in hand."""
    draft.entity.reproduction = True
    draft.note(phrase(field.subfields, _TEXT), LABELS["533"])


def original_version(draft: Draft, field: Field) -> None:
    """534: the record describes the copy, and this note its original."""
    title = phrase(field.subfields, "t")
    if title and _is_translated_from(draft.entity, field, title):
        if (original := Name(title, kind="original")) not in draft.entity.variants:
            draft.entity.variants.append(original)
        if field.every("abcefklmnxz"):
            draft.note(phrase(field.subfields, _TEXT), LABELS["534"])
        return
    draft.entity.reproduction = True
    numbers = [
        number
        for code, value in field.subfields
        if code in "xz" and (number := identifier("issn" if code == "x" else "isbn", value))
    ]
    if not title and not numbers:
        note(draft, field)
        return
    target = Target(
        method="structured",
        label=title,
        identifiers=numbers,
        responsibility=phrase(field.subfields, "a"),
        description=phrase(field.subfields, "bcefklm"),
    )
    draft.entity.links.append(Link(target, "43.3", ["原資料"], explanation=phrase(field.subfields, "n")))


def _is_translated_from(entity: Entity, field: Field, title: str) -> bool:
    """Some agencies give a translation's original title in 534."""
    is_translation = not set(entity.original_languages) <= set(entity.languages)
    if not is_translation or key(title) == key(entity.label) or _REPRODUCED.search(field.text):
        return False
    return not field.every("c") or bool(is_cjk(title)) != bool(is_cjk(entity.label))
