"""Joins each field with its 880 fields, and decides which form is shown.

JAPAN/MARC records the Japanese text in the field and its readings in 880. Libraries abroad do the reverse:
romanization in the field and the Japanese text in 880. Either way the original script is the one to show.
"""

from __future__ import annotations

import re

from indexer.readers.agent_names import has_kanji, is_cjk
from indexer.readers.marc.fields import Field, MarcRecord

_LINKAGE = re.compile(r"\s*([0-9]{3})(?:-([0-9]+))?")
_SEQUENCE = re.compile(r"([0-9]+)\.?([0-9])(?![0-9.])")  # $8: the link's number, then the place in it
_has_kana = re.compile("[ぁ-ゖァ-ヺｦ-ﾝ]").search
# Letters from Greek onwards, without the blocks of Latin letters, marks and punctuation among them.
_has_other_script = re.compile(
    "[\u0370-\u1aaf\u1f00-\u1fff\u3041-\u30fa\u3105-\ud7ff\uf900-\ufdff\ufe70-\ufefc\uff66-\uffdc"
    "\U00020000-\U0003ffff]"
).search
# A record has one of each of these as a rule, so an 880 belongs to it whatever its occurrence number says.
_SINGLE = frozenset({"100", "110", "111", "130", "240", "245", "250", "260", "264"})


def join_scripts(record: MarcRecord, japanese: bool) -> None:
    """`japanese`: catalogued in Japan, so that kana beside a Latin title is its reading, not the title."""
    fields = []
    alternates = []
    linked = {}  # by what a tidy $6 in their 880s begins with
    for field in record.fields:
        if field.tag == "880":
            alternates.append(field)
        else:
            fields.append(field)
            if linkage := field.linkage:
                tidy = len(linkage) == 6 and linkage[4:] != "00"
                linked[field.tag + linkage[3:6]] = field if tidy else None
    record.fields = fields
    if not alternates and (title := record.field("245")) and not title.text.isascii():
        record.fields = _without_transcriptions(fields)
    for alternate in alternates:
        partner = linked.get(alternate.linkage.partition("/")[0]) or _partner(alternate, fields)
        if partner is None:
            fields.append(alternate)
        else:
            partner.alternates += (alternate,)
            _place(partner, alternate, japanese)


def _without_transcriptions(fields: list[Field]) -> list[Field]:
    """Some systems have no 880, and repeat a Japanese field in kana and in romaji straight after it."""
    kept: list[Field] = []
    before = None
    for field in fields:
        if before and field.tag == before.tag and not before.text.isascii() and _transcribes(field, before):
            before.alternates += (field,)
            _place(before, field, True)
        else:
            kept.append(before := field)
    return kept


def _transcribes(field: Field, before: Field) -> bool:
    """The two must be tied by $8 or $6, unless the field is one that a record cannot repeat."""
    if field.tag >= "850" or has_kanji(field.first("a")) or not is_cjk(before.first("a")):
        return False
    if before.reading if _has_kana(field.text) else before.romanized:
        return False
    ours, theirs = (_SEQUENCE.match(each.first("8")) for each in (field, before))
    if ours and theirs:
        return ours[1] == theirs[1] and ours[2] > theirs[2]
    occurrence = _parsed(field.linkage)[1]
    return field.tag == "245" or (bool(occurrence) and occurrence == _parsed(before.linkage)[1])


def _partner(alternate: Field, fields: list[Field]) -> Field | None:
    """For an untidy $6. An 880 that has no partner takes the tag that it names, and stands by itself."""
    tag, occurrence = _parsed(alternate.linkage)
    if tag < "010":
        return None
    namesakes = [field for field in fields if field.tag == tag]
    for field in namesakes:
        if occurrence and _parsed(field.linkage)[1] == occurrence:
            return field
    if tag in _SINGLE:
        namesakes = [field for field in namesakes if tag != "264" or field.ind2 == alternate.ind2]
        if len(namesakes) == 1:
            return namesakes[0]
    alternate.tag = tag
    return None


def _parsed(linkage: str) -> tuple[str, str]:
    match = _LINKAGE.match(linkage)
    return (match[1], (match[2] or "").lstrip("0")) if match else ("", "")


def _is_mostly_latin(text: str) -> bool:
    """A romanized title may still hold a character or two that it is about."""
    letters = [letter for letter in text if letter.isalpha()]
    return sum(map(str.isascii, letters)) * 3 > len(letters) * 2


def _place(field: Field, alternate: Field, japanese: bool) -> None:
    text = alternate.text
    if text.isascii() or not _has_other_script(text) or (japanese and _is_marked_latin(alternate)):
        if japanese and alternate.linkage.endswith("$1"):  # the reading of a Latin word is that word
            field.reading = alternate.subfields
        else:
            field.romanized = alternate.subfields
        return
    if japanese and not has_kanji(text):
        field.reading = alternate.subfields
        return
    shown = "".join([value for _, value in field.subfields])
    if not _has_other_script(shown) or (not japanese and _is_mostly_latin(shown)):
        field.romanized = field.subfields
    elif has_kanji(text) and _has_kana(shown) and not has_kanji(shown):
        field.reading = field.subfields
    else:
        field.reading = field.reading or alternate.subfields
        return
    # An 880 often leaves out what is the same in any script: dates, relators, numbers.
    present = {code for code, _ in alternate.subfields}
    field.subfields = alternate.subfields + [each for each in field.subfields if each[0] not in present]


def _is_marked_latin(alternate: Field) -> bool:
    """A romanized form may keep a Greek letter or a symbol, and is no reading for that."""
    return alternate.linkage.endswith("(B") and not _has_kana(alternate.text)
