"""An authority record's headings: its own (1XX), variants (4XX), related ones (5XX) and equivalents (7XX)."""

from __future__ import annotations

from catalog import designators
from catalog.model import AGENT_TYPES, Link, Name, Target
from indexer.readers.marc import numbers, subjects
from indexer.readers.marc.control_numbers import Origin, authority_id, authority_identifier, cite_authority
from indexer.readers.marc.draft import Draft
from indexer.readers.marc.fields import Field, MarcRecord
from indexer.readers.marc.headings import OF_EXPRESSION, agent_of, expression_of, has_title, work_of
from indexer.readers.marc.punctuation import phrase, trim

_NAMES = ("00", "10", "11")
_WORKS = ("work", "expression")
# 008/11
_THESAURI = {
    "a": "lcsh",
    "b": "lcshac",
    "c": "mesh",
    "d": "nal",
    "k": "cash",
    "r": "aat",
    "v": "rvm",
}
# $w/0, by what the two headings are.
_OF_AGENTS = {"a": "旧称", "b": "新称", "t": "上位団体"}
_OF_BODIES = _OF_AGENTS | {"g": "上位団体", "h": "下位団体"}
_OF_WORKS = {"a": "継続前", "b": "継続後", "g": "上位", "h": "下位"}
_OF_SUBJECTS = {"a": "旧称", "b": "新称", "g": "上位語", "h": "下位語"}
_OF_VARIANTS = {"a": "旧称", "b": "新称", "d": "略称"}


def heading_of(field: Field, record: MarcRecord, origin: Origin) -> Target:
    """What a heading names, worded as a bibliographic record's access point for it would be."""
    kind = field.tag[1:]
    if kind not in (*_NAMES, "30"):
        return subjects.topic_of(field, _thesaurus(kind, record, origin))
    titled = kind == "30" or has_title(field)
    named = work_of(field) if titled else agent_of(field)
    if field.every(subjects.SUBDIVISIONS):
        return subjects.subdivided(named, field, _thesaurus(kind, record, origin))
    if titled and field.every(OF_EXPRESSION):
        return expression_of(field)
    return named


def see_from(draft: Draft, field: Field) -> None:
    kind = next(iter(_wording(field)), "") or _OF_VARIANTS.get(field.first("w")[:1], "")
    _variant(draft, heading_of(field, draft.record, draft.origin), kind)


def equivalent(draft: Draft, field: Field) -> None:
    """The heading in another file. Terms of two vocabularies are seldom quite the same, so never merge."""
    named = heading_of(field, draft.record, draft.origin)
    is_subject = draft.entity.type == "subject"
    scheme = subjects.thesaurus(field)
    _variant(draft, named, scheme.upper() if is_subject and scheme != "local" else "")
    if not is_subject and named.type == draft.entity.type:
        for text in field.every("01"):
            numbers.add(draft, authority_identifier(text))


def see_also(draft: Draft, field: Field) -> None:
    entity, origin = draft.entity, draft.origin
    target = heading_of(field, draft.record, origin)
    cite_authority(target, field, origin.from_ndl)
    if not target.id and (number := field.first("0")).isalnum():  # a bare number is one of the same file
        target.id = authority_id(origin.organization, number)
    if not target.label and not target.id:
        return
    words = _wording(field)
    code = field.first("w")[:1]
    link = Link(target)
    if "subject" in (entity.type, target.type):
        link.element = "47"
        coded, usual = _OF_SUBJECTS.get(code), "関連語"
    elif entity.type in AGENT_TYPES and target.type in AGENT_TYPES:
        bodies = entity.type == target.type == "corporate_body"
        coded, usual = (_OF_BODIES if bodies else _OF_AGENTS).get(code), ""
    elif entity.type in _WORKS and target.type in _WORKS:
        coded, usual = _OF_WORKS.get(code), "関連"
    elif entity.type in _WORKS:
        _agent_of_work(draft, link, words)
        return
    else:
        coded, usual = None, "関連"
    if coded and not any(map(designators.find, words)):
        link.designators, link.explanation = [coded], " ; ".join(words)
    else:
        link.designators = words or ([usual] if usual else [])
    if draft.is_new("5XX", target.id, target.type, target.label, field.first("a"), *link.designators):
        entity.links.append(link)


def _agent_of_work(draft: Draft, link: Link, words: list[str]) -> None:
    """NDL names a work's creator in 500 or 510. Where the heading names one, it may be traced again."""
    entity = draft.entity
    link.designators = words
    in_heading = draft.record.field("130") is None
    first = entity.links[0].target if in_heading and entity.links else None
    creator = first.creator if first and entity.type == "expression" else first
    if creator and creator.label.rstrip(".") == link.target.label.rstrip("."):
        creator.id = creator.id or link.target.id
        creator.identifiers = creator.identifiers or link.target.identifiers
        if entity.type == "work":
            entity.links[0].designators += words
            return
    if not words:
        link.element = "44.2.1" if entity.type == "expression" else "44.1.2" if in_heading else "44.1.1"
    entity.links.append(link)


def _wording(field: Field) -> list[str]:
    """The relationship in words ($i, $e), or else as a code or URI ($4). An unknown one is kept (#41.4)."""
    codes = "ij" if field.tag[1:] == "11" else "ie" if field.tag[1:] in _NAMES else "i"
    words = [word for value in field.every(codes) if (word := trim(value))]
    if any(map(designators.find, words)):
        return words
    relators = [trim(value) for value in field.every("4")]
    known = [found.term for found in map(designators.for_relator, relators) if found]
    return known or words or [each for each in relators if each]


def _variant(draft: Draft, named: Target, kind: str) -> None:
    entity = draft.entity
    same = named.label == entity.label and named.reading in ("", entity.reading)
    if named.label and not same and draft.is_new("4XX", named.label, named.reading, kind):
        entity.variants.append(Name(named.label, named.reading, named.romanized, kind))


def _thesaurus(kind: str, record: MarcRecord, origin: Origin) -> str:
    cataloguing = record.field("040")
    scheme = phrase(cataloguing.subfields, "f").lower().partition("/")[0] if cataloguing else ""
    if not scheme and origin.from_ndl:
        scheme = "ndlgft" if kind == "55" else "ndlsh"
    scheme = scheme or _THESAURI.get(record.control("008")[11:12], "local")
    # The subdivision "History" is not the heading "History".
    return f"{scheme}-subdivision" if kind[:1] == "8" else scheme
