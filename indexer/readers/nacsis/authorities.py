"""NAME and TITLE: persons, families, bodies and works, with their variants and see-also references."""

from __future__ import annotations

import re
import unicodedata

from catalog import designators
from catalog.identifiers import identifier
from catalog.model import Entity, EntityType, Link, Name, Note
from indexer.readers.nacsis.fields import Fields
from indexer.readers.nacsis.headings import agent_of, name_in, type_of, work_of
from indexer.readers.notes import read_note
from indexer.readers.reading import BrokenRecord

_TYPES: dict[str, EntityType] = {"p": "person", "f": "family", "c": "corporate_body", "m": "corporate_body"}
_SPAN = re.compile(r"(?:([0-9]{3,4}\??)[0-9. ]{0,7})?(?:[-;] ?(?:([0-9]{3,4}\??)[0-9.]{0,6})?)?")
_LONGEST_HISTORY = 4000
# What a note says just before or after the other body's name, and what that makes the other body.
_SUFFIX = r"[」』]? ?(?:\([^()]{0,30}\) ?)?"
_BEFORE = re.compile(r"(旧称|旧名称?|前身|新称|新名称|後身)(?:は|団体)?[ :：「『]{0,3}$")
_LABELS = {"旧": "旧称", "前": "前身団体", "新": "新称", "後": "後身団体"}
_AFTER = [
    (re.compile(_SUFFIX + pattern), term)
    for pattern, term in (
        ("(?:に|と|へと?)(?:名称を?)?(?:改称|改名|変更)", "新称"),
        ("(?:に|と|へと?|として)(?:改組|再編|移行)|の前身", "後身団体"),
        ("(?:を|から|より|が)[^。、,]{0,40}?(?:改称|改名|名称を?変更)", "旧称"),
        ("(?:を|から|より|が)[^。、,]{0,40}?(?:改組|再編|移行)|の後身|を前身", "前身団体"),
    )
]


def describe_agent(entity: Entity, fields: Fields) -> None:
    heading = _heading(fields)
    entity.label, entity.reading, entity.romanized = heading.value, heading.reading, heading.romanized
    entity.type = _TYPES.get(fields.first("TYPE").lower()) or type_of(heading.value)
    entity.variants = _variants(fields)
    _add_number(entity, fields.first("LCAID"))
    if date := fields.first("DATE"):
        if span := _SPAN.fullmatch(unicodedata.normalize("NFKC", date)):
            entity.born, entity.died = span[1] or "", span[2] or ""
        if date.strip("-") != f"{entity.born}-{entity.died}".strip("-"):
            entity.notes.append(Note(date, "日付"))
    entity.notes += [Note(place, "場所") for place in fields.every("PLACE")]
    entity.notes += [Note(text) for text in fields.every("NOTE") if not _is_source(entity, text)]
    history = "\n".join(fields.every("NOTE"))[:_LONGEST_HISTORY]
    for group in fields.groups("SAF"):
        target = agent_of(name_in(group, "SAFD", "SAFR", "SAFVR"), group.get("SAFID", ""))
        if entity.type == "corporate_body" and target.type == "person" and "," not in target.label:
            target.type = entity.type
        # SAF has no designator. Between persons it is left so, and shown as an inferred 別名.
        link = Link(target)
        if entity.type == target.type == "corporate_body" and target.label:
            _order(link, entity.label, history)
        if target.label or target.id:
            entity.links.append(link)


def describe_work(entity: Entity, fields: Fields) -> None:
    work = work_of(_heading(fields), fields.first("ID"))
    entity.type, entity.responsibility = "work", work.responsibility
    entity.label, entity.reading, entity.romanized = work.label, work.reading, work.romanized
    entity.variants = work.variants
    _add_number(entity, fields.first("LCUID"))
    if work.creator:
        entity.links.append(Link(work.creator, "44.1.1"))
    for name in _variants(fields):
        if ":" in name.value and (links := _related_works(name.value)):
            entity.links += links
        else:
            variant = work_of(name)
            entity.variants.append(Name(variant.label, variant.reading, variant.romanized))
    for group in fields.groups("SAF"):
        name = name_in(group, "SAFD", "SAFR", "SAFVR")
        word, _, rest = name.value.partition(": ")
        found = designators.find(word) if rest else None
        terms = [found.term] if found and "43.1" in found.elements else []
        name.value = rest if terms else name.value
        if name.value or "SAFID" in group:
            entity.links.append(Link(work_of(name, group.get("SAFID", "")), "43.1", terms))
    for text in fields.every("NOTE"):
        if links := _related_works(text):
            entity.links += links
        elif not _is_source(entity, text):
            entity.notes.append(Note(text))


def _heading(fields: Fields) -> Name:
    heading = name_in(fields.group("HDNG"), "HDNGD", "HDNGR", "HDNGVR")
    if not heading.value:
        raise BrokenRecord("the authority record has no heading (HDNG)")
    return heading


def _variants(fields: Fields) -> list[Name]:
    names = [name_in(group, "SFD", "SFR", "SFVR") for group in fields.groups("SF")]
    for name in names:
        name.value = name.value.lstrip("*")  # once marked the heading of another set of rules
    return [name for name in names if name.value]


def _add_number(entity: Entity, number: str) -> None:
    if found := identifier("lccn", number):
        entity.identifiers.append(found)


def _is_source(entity: Entity, text: str) -> bool:
    """Moves a note that cites a source consulted (`SRC:…`) to `sources`."""
    if cites := text.startswith("SRC:"):
        entity.sources.append(text[4:].strip())
    return cites


def _related_works(text: str) -> list[Link]:
    """A source's citation may mention a reprint, but says nothing of this work's relationships."""
    links = [] if text.startswith("SRC:") else read_note(text).links
    for link in links:
        link.element = "43.1"
    return links


def _order(link: Link, own: str, history: str) -> None:
    """Gives the link a designator if the notes say, without contradiction, which body came first."""
    name = link.target.label.partition("(")[0].strip()
    stated: dict[str, str] = {}
    for note in history.split("\n") if name and name in history else ():
        text = note.replace(own, "\0") if name in own and name != own else note
        at = text.find(name)
        if at < 0:
            continue
        end = at + len(name)
        if term := next((term for pattern, term in _AFTER if pattern.match(text, end)), ""):
            stated[term] = note
        elif label := _BEFORE.search(text, max(0, at - 12), at):
            stated[_LABELS[label[1][0]]] = note
    if stated and len({term in ("旧称", "前身団体") for term in stated}) == 1:
        term, link.explanation = next(iter(stated.items()))
        link.designators = [term]
