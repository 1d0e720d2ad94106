"""Headings: which browse list an entity is in, and the keys by which its first characters find it."""

import re
from collections.abc import Iterable

from catalog.documents import Document
from catalog.model import AGENT_TYPES, Entity, Name
from catalog.query import Or, Prefix, Query, Terms
from catalog.text.folding import key
from catalog.text.names import personal_name
from catalog.text.readings import KANA, is_kana, sound
from catalog.text.romaji import kana_spellings

INDEXES = ("names", "titles", "series", "subjects")

LONGEST_KEY = 40
# A prefix query visits every key that starts with it, and one character starts a tenth of them.
# So the shortest beginnings are terms of their own, marked with a sign that no key has.
_BEGINNING = "^"
_SPELLINGS = 3
_ARTICLE = re.compile(r"(?:the|an?|l[ae]s?|der|die|das) +(?=\w)", re.IGNORECASE)
_UNFINISHED = re.compile(r"[b-df-hj-np-tv-z]$")


def indexes_of(document: Document) -> list[str]:
    """A work is listed once: by its own document, or by its only edition's."""
    entity = document.entity
    if document.type in AGENT_TYPES:
        return ["names"]
    if document.type == "subject":
        return [] if entity.notation else ["subjects"]  # classes have their tree
    if document.type == "work":
        return ["series" if entity.series else "titles"]
    if document.type != "manifestation":
        return []
    works = document.works
    # The title of a collection is that of none of its works.
    found = ["titles"] if len(works) > 1 or any(work in document.carries for work in works) else []
    return [*found, "series"] if entity.series or "シリーズの一部" in document.relationships else found


def filed_name(entity: Entity, title: str) -> Name:
    """The entity's title, in the given form, and its readings, without what sorting passes over."""
    forms = (title, entity.reading, entity.romanized)
    if not entity.nonfiling:
        return Name(*forms)
    return Name(*(form.removeprefix(entity.nonfiling).lstrip() or form for form in forms))


def starts_of(name: Name, entity_type: str) -> set[str]:
    """The keys of a name as written, as read and in romaji; a person's from each of its parts too."""
    keys = set()
    for text in (name.value, name.reading, name.romanized):
        if not text:
            continue
        forms = [text]
        if entity_type == "person":
            parts = personal_name(text).name.replace(",", " ").replace("・", " ").split()[:6]
            forms += [" ".join(parts[at:] + parts[:at]) for at in range(len(parts))]
        elif article := _ARTICLE.match(text):
            forms.append(text[article.end() :])
        for form in forms:
            written = key(form)
            if text is name.reading:
                keys.add(_heard(form, written) if KANA.search(written) else written)
            else:
                keys.add(written)
                if (entity_type == "person" or not name.reading) and is_kana(written):
                    keys.add(_heard(form, written))
    return {each[:LONGEST_KEY] for each in keys if each}


def start_field(keys: Iterable[str]) -> list[str]:
    values: set[str] = set()
    for each in keys:
        values.update((each, _BEGINNING + each[:1], _BEGINNING + each[:2]))
        if each[:3].isascii():
            values.add(_BEGINNING + each[:3])
    return sorted(values)


def typed_starts(text: str) -> list[str]:
    """The keys that what has been typed so far may be the start of."""
    text = text[: 4 * LONGEST_KEY]
    written = key(text)
    keys = [written]
    if is_kana(written):
        keys.append(_heard(text, written))
    elif len(written) > 1 and text.strip():
        typed = [text]
        if _UNFINISHED.search(written):  # "natsum" may go on with any vowel
            typed += [text.rstrip() + vowel for vowel in "aiueo"]
        keys += [_heard(kana, key(kana)) for each in typed for kana in kana_spellings(each, _SPELLINGS)]
    return [each for each in dict.fromkeys(each[:LONGEST_KEY] for each in keys) if each]


def starting_with(keys: Iterable[str]) -> Query:
    wanted = list(keys)
    short = [each for each in wanted if len(each) <= (3 if each.isascii() else 2)]
    longer = [Prefix("start", each) for each in wanted if each not in short]
    return Or((Terms("start", tuple(_BEGINNING + each for each in short)), *longer))


def distinction(document: Document) -> str:
    """What tells it from its namesakes, where its label does not."""
    entity = document.entity
    if document.type in AGENT_TYPES:
        dated = not (entity.born or entity.died) or re.search("[0-9]{3}", document.label)
        return "" if dated else f"{entity.born}-{entity.died}"
    if document.type == "subject":
        return entity.scheme.upper()
    makers = [link.target.label for link in document.links if link.element == "44.1.1"]
    named = "; ".join(dict.fromkeys(personal_name(maker).name for maker in makers[:2]))
    parts = [name.value[:60] for name in (entity.part, entity.subtitle) if name]
    parts += [named or entity.responsibility[:60], *(each.name for each in entity.publications[:1])]
    return " · ".join(part for part in (*parts, str(entity.year or "")) if part)


def _heard(kana: str, written: str) -> str:
    """No heading opens with a particle, so は does not suggest what starts with わ."""
    heard = sound(kana)
    return written[0] + heard[1:] if written[:1] in ("は", "へ") else heard
