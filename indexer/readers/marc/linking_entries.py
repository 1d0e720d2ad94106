"""Links to other records (760-787; #43)."""

from __future__ import annotations

import re

from catalog import designators
from catalog.identifiers import identifier
from catalog.model import Link, Name, Target
from indexer.readers.marc.control_numbers import bibliographic_id, cite_record, split_number
from indexer.readers.marc.draft import Draft
from indexer.readers.marc.fields import Field
from indexer.readers.marc.punctuation import phrase, trim

_BY_TAG = {
    "760": "シリーズ",
    "762": "サブシリーズ",
    "765": "翻訳の対象",
    "767": "翻訳",
    "770": "付属",
    "772": "本体",
    "773": "上位",
    "774": "下位",
    "775": "異版",
    "776": "他媒体版",
    "777": "合冊刊行",
}
_OF_SERIALS = {"765": "原言語版", "767": "他言語版"}
_BY_INDICATOR = {
    "780": {
        "0": "継続前",  # continues
        "1": "分割前",  # continues in part
        "2": "継続前",  # supersedes
        "3": "分割前",  # supersedes in part
        "4": "合併前",  # formed by the union of
        "5": "吸収前",  # absorbed
        "6": "吸収前",  # absorbed in part
        "7": "派生前",  # separated from
    },
    "785": {
        "0": "継続後",  # continued by
        "1": "派生後",  # continued in part by
        "2": "継続後",  # superseded by
        "3": "派生後",  # superseded in part by
        "4": "吸収後",  # absorbed by
        "5": "吸収後",  # absorbed in part by
        "6": "分割後",  # split into
        "7": "合併後",  # merged with ... to form ...
        "8": "継続後",  # changed back to
    },
}
_UNSPECIFIED = {"780": "継続前", "785": "継続後"}
_MERGER_PARTNER = "合併相手"
_IDENTIFIERS = {"x": "issn", "y": "coden", "z": "isbn"}
_LIKE_AN_ISSN = re.compile(r"\d{4}-\d{3}[\dXx]")
_OF_MANIFESTATIONS = frozenset({"773", "774"})


def linking_entry(draft: Draft, field: Field) -> None:
    target = cited(draft, field)
    if not (target.label or target.id or target.identifiers):
        draft.note(phrase(field.subfields, "ibdghkmno"), "関連資料")
        return
    link = Link(target, "43.3" if field.tag in _OF_MANIFESTATIONS else "")
    term = _usual_designator(draft, field)
    wording = trim(field.first("i"))
    remarks = [phrase(field.subfields, "n")]
    if wording and (designators.find(wording) or not term):
        term = wording
    elif wording:
        remarks.insert(0, wording)
    parts = phrase(field.subfields, "g")
    if field.tag in ("760", "773", "774"):
        link.numbering = parts
    else:
        remarks.append(parts)
    link.designators = [term] if term else []
    link.explanation = " ; ".join(filter(None, remarks))
    if not designators.find(term):
        link.element = "43.1"
    if field.tag == "765" and target.label and draft.entity.issuance != "serial":
        original = Name(target.label, target.reading, target.romanized, "original")
        if original not in draft.entity.variants:
            draft.entity.variants.append(original)
    draft.entity.links.append(link)


def cited(draft: Draft, field: Field) -> Target:
    """The resource that a linking entry describes."""
    title = next((code for code in "tspa" if field.first(code)), "t")
    target = Target(
        method="structured",
        label=phrase(field.subfields, title),
        reading=phrase(field.reading, title),
        romanized=phrase(field.romanized, title),
        responsibility=phrase(field.subfields, "a") if title != "a" else "",
        description=phrase(field.subfields, "bcdhk"),
    )
    for code, value in field.subfields:
        if code in _IDENTIFIERS and (number := identifier(_IDENTIFIERS[code], value)):
            target.identifiers.append(number)
    cite_record(target, field, draft.origin)
    if field.tag == "773" and not (target.label or target.id):
        _cite_host_by_number(target, field, draft)
    return target


def _cite_host_by_number(target: Target, field: Field, draft: Draft) -> None:
    """Some systems export a bound-with's host as nothing but its control number, in $x."""
    organization, number = split_number(field.first("x"))
    only_invalid = len(target.identifiers) == 1 and target.identifiers[0].invalid
    if number and only_invalid and not _LIKE_AN_ISSN.search(number):
        target.id = bibliographic_id(organization or draft.origin.organization, number)
        target.identifiers = []


def _usual_designator(draft: Draft, field: Field) -> str:
    if field.tag == "785" and field.ind2 == "7":
        # The last of these is the result of the merger. Those before it merged alongside this serial.
        run = [each for each in draft.record.fields if each.tag == "785" and each.ind2 == "7"]
        if field is not run[-1]:
            return _MERGER_PARTNER
    if field.tag in _BY_INDICATOR:
        return _BY_INDICATOR[field.tag].get(field.ind2) or _UNSPECIFIED[field.tag]
    if draft.entity.issuance == "serial" and field.tag in _OF_SERIALS:
        return _OF_SERIALS[field.tag]
    return _BY_TAG.get(field.tag, "")
