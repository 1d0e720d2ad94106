"""Titles of the manifestation and of its contents (21X-24X, 505, 740)."""

from __future__ import annotations

import re

from msgspec import Struct

from catalog.model import Entity, Link, Name, Target
from catalog.text.folding import key
from indexer.readers.marc.draft import Draft, Rule
from indexer.readers.marc.fields import NOT_MARC21, Field, Subfields
from indexer.readers.marc.nonfiling import set_nonfiling
from indexer.readers.marc.punctuation import phrase, trim
from indexer.readers.reading import BrokenRecord

_KINDS = {  # 246, second indicator
    "1": "parallel",
    "4": "cover",
    "5": "副標題紙タイトル",
    "6": "caption",
    "7": "running",
    "8": "spine",
}
_ORIGINAL = re.compile("原タイトル|原書名|原題|original title|translation of", re.IGNORECASE)
_MARKS = re.compile(" ([:=]) ")
_BETWEEN_CONTENTS = re.compile(r"\s+(?:--|—|―)\s+|(?<=[.?!\w])--\s*(?=\S)")
_PIECE_NUMBER = re.compile(
    r"((?:(?i:v|vol|pt|part|no|bd|t|book|disc|ch)\.? ?|第)?[0-9]{1,3}[巻部章]?)[.:] (?=\S)"
)
_AND_MORE = re.compile(r"\[?(?:ほか|他)[0-9]*[編篇]?\]?")


class _Statement(Struct, gc=False):
    """245 in one script."""

    title: str = ""
    other: str = ""
    volume: str = ""
    part: str = ""
    responsibility: str = ""
    parallel: tuple[str, ...] = ()


_NOTHING = _Statement()


def title_statement(draft: Draft, field: Field) -> None:
    entity = draft.entity
    if entity.label:
        _add_variant(entity, _name(field, "abnp", "variant"))
        return
    japanese = draft.origin.japanese
    shown = _statement(field.subfields, japanese)
    reading = _statement(field.reading, japanese)
    romanized = _statement(field.romanized, japanese)
    entity.label, entity.reading, entity.romanized = shown.title, reading.title, romanized.title
    if field.ind2 != "0" or entity.label[:1] in "\x88\x98<¬":
        set_nonfiling(entity, field)
    entity.volume = shown.volume
    entity.responsibility = shown.responsibility
    if shown.other:
        entity.subtitle = Name(shown.other, reading.other, romanized.other)
    if shown.part:
        entity.part = Name(shown.part, reading.part, romanized.part)
    for title in shown.parallel:
        _add_variant(entity, Name(title, kind="parallel"))
    if "\x1fh" in field.text:
        draft.note(trim(field.first("h")).strip("[]<> "), "資料種別")
    if not japanese and romanized.responsibility not in ("", shown.responsibility):
        draft.note(romanized.responsibility, "責任表示のローマ字形")


def _statement(subfields: Subfields | None, japanese: bool) -> _Statement:
    if not subfields:
        return _NOTHING
    found = _Statement()
    before = ""
    for code, value in subfields:
        if code == "b" and before[-2:] == " :" and found.title and " = " not in value and not found.other:
            found.other = trim(value).lstrip(": ")  # the usual case of what `_remainder` works out
        elif code == "a" and not found.title:
            found.title = trim(value)
        elif code == "c":
            found.responsibility = _joined(found.responsibility, " ; ", value)
        elif code == "n":
            found.volume = _joined(found.volume, ". ", value)
        elif code == "p":
            found.part = _joined(found.part, ". ", value)
        elif code in "abfgks":
            _remainder(found, code, value, before.rstrip(), japanese)
        elif code != "h":
            continue
        before = value
    return found


def _remainder(found: _Statement, code: str, value: str, before: str, japanese: bool) -> None:
    """$b is other title information, a parallel title or a further work: only the punctuation tells which."""
    mark = before[-1:]
    if value[0] in "=:":
        mark, value = value[0], value[1:].lstrip()
    further_work = before.endswith(" ;") or (japanese and mark == ".") or (code == "a" and mark not in "=:")
    pieces = _MARKS.split(value)
    if not found.title or (further_work and not found.other and not found.volume):
        found.title = _joined(found.title, " ; " if mark == ";" else ". ", pieces[0])
        pieces = pieces[1:]
    else:
        pieces.insert(0, mark)
    for mark, text in zip(pieces[::2], pieces[1::2], strict=True):
        if mark in ("=", "＝"):
            found.parallel += (trim(text),)
        else:
            found.other = _joined(found.other, " : ", text)


def _joined(text: str, mark: str, addition: str) -> str:
    return f"{text}{mark}{trim(addition)}" if text else trim(addition)


def variant(kind: str) -> Rule:
    return lambda draft, field: _add_variant(draft.entity, _name(field, "abnp", kind))


def varying_form(draft: Draft, field: Field) -> None:
    wording = trim(field.first("i"))
    kind = "original" if _ORIGINAL.search(wording) else wording or _KINDS.get(field.ind2, "variant")
    _add_variant(draft.entity, _name(field, "abnp", kind))


def _name(field: Field, codes: str, kind: str) -> Name:
    return Name(
        phrase(field.subfields, codes), phrase(field.reading, codes), phrase(field.romanized, codes), kind
    )


def _add_variant(entity: Entity, name: Name) -> None:
    for known in entity.variants:
        if known.value.casefold() == name.value.casefold() and name.kind in (known.kind, "variant"):
            known.reading = known.reading or name.reading
            known.romanized = known.romanized or name.romanized
            return
    if name.value:
        entity.variants.append(name)


def contents(draft: Draft, field: Field) -> None:
    """505, with or without subfields for each title."""
    links = _pieces(field.subfields)
    for form in ("reading", "romanized"):
        others = _pieces(subfields) if (subfields := getattr(field, form)) else []
        if len(others) == len(links):
            for link, other in zip(links, others, strict=True):
                setattr(link.target, form, other.target.label)
        elif others:
            draft.note(phrase(getattr(field, form), "agtr"), "内容細目")
    for link in links:
        if _AND_MORE.fullmatch(link.target.label):
            draft.note(link.target.label, "内容細目")
        elif link.target.label:
            draft.entity.links.append(link)
    if not links:
        draft.note(phrase(field.subfields, "gru"), "内容細目")


def _pieces(subfields: Subfields) -> list[Link]:
    links: list[Link] = []
    numbering = ""
    mark = "."  # the one that closes the subfield before
    for code, value in subfields:
        value = value.rstrip()
        text = trim(value.removesuffix("--"))
        if code == "t" and links and mark == "=":
            links[-1].target.variants.append(Name(text, kind="parallel"))
        elif code == "t":
            links.append(_piece(text, numbering))
            numbering = ""
        elif code == "a":
            links += [_numbered_piece(trim(each)) for each in _BETWEEN_CONTENTS.split(text)]
        elif code == "r" and links:
            links[-1].target.responsibility = text
        elif code == "g":
            if mark in "-.;" or not links:
                numbering = text
            else:
                links[-1].target.description = text  # a duration or pages, after the title
        mark = value[-1:]
    return links


def _numbered_piece(text: str) -> Link:
    number = _PIECE_NUMBER.match(text)
    return _piece(text[number.end() :], number[1]) if number else _piece(text, "")


def _piece(text: str, numbering: str) -> Link:
    title, _, responsibility = text.partition(" / ")
    target = Target(method="structured", label=title, responsibility=responsibility)
    return Link(target, "43.3", ["下位"], numbering)


def added_title(draft: Draft, field: Field) -> None:
    draft.added_titles.append(field)


def settle(draft: Draft) -> None:
    entity = draft.entity
    if draft.added_titles:
        _settle_added_titles(draft)
    if not entity.label:
        stand_ins = [name.value for name in entity.variants] + ([entity.part.value] if entity.part else [])
        if not stand_ins:
            raise BrokenRecord(f"{entity.id} has no title (245 $a). {NOT_MARC21}")
        draft.warn("the record has no title proper (245 $a); another of its titles stands in")
        entity.label = stand_ins[0]


def _settle_added_titles(draft: Draft) -> None:
    """740 gives the reading of a title in the contents, or names a further piece, or is a variant title."""
    entity = draft.entity
    listed = [link.target for link in entity.links if link.designators == ["下位"]]
    as_written = {piece.label: piece for piece in listed}
    folded: dict[str, Target] = {}
    for field in draft.added_titles:
        name = _name(field, "anp", "variant")
        piece = as_written.get(name.value)
        if piece is None and listed:
            folded = folded or {key(each.label): each for each in listed}
            piece = folded.get(key(name.value))
        if piece is None and field.ind2 == "2" and name.value:
            entity.links.append(_piece(name.value, ""))
            piece = entity.links[-1].target
        if piece is None:
            _add_variant(entity, name)
        else:
            piece.reading = piece.reading or name.reading
            piece.romanized = piece.romanized or name.romanized
