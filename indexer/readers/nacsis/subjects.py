"""Subjects (SH) and classes (CLS)."""

from __future__ import annotations

import re
import unicodedata

from catalog.model import Entity, Link, Name, Note, Target
from indexer.readers.links import class_link
from indexer.readers.nacsis.fields import Fields
from indexer.readers.nacsis.headings import agent_of, name_in

_NOT_A_SCHEME = re.compile("[^a-z0-9]")


def subjects(entity: Entity, fields: Fields) -> None:
    """A book on an aspect of a person is also a book on the person, so a subdivided name gives two links."""
    found: dict[tuple[str, str], Target] = {}
    for group in fields.groups("SH"):
        name, kind = name_in(group, "SHD", "SHR", "SHVR"), group.get("SHK", "").upper()
        if not name.value:
            continue
        forms = name.value, name.reading, name.romanized
        named = kind in ("A", "B", "C", "D")
        if named:
            target = agent_of(Name(*[form.partition(" -- ")[0] for form in forms]))
            if kind != "A":
                target.type = "work" if kind == "D" else "corporate_body"
            elif target.type != "family":
                target.type = "person"
            found.setdefault((kind, target.label), target)
        if not named or " -- " in name.value:
            label, reading, romanized = [form.replace(" -- ", "--") for form in forms]
            scheme = group.get("SHT", "free").lower()
            target = Target(type="subject", label=label, reading=reading, romanized=romanized)
            target.scheme = "local" if scheme == "free" else scheme
            found.setdefault((scheme, label), target)
    entity.links += [Link(target, "45", ["主題"]) for target in found.values()]


def classes(entity: Entity, fields: Fields) -> None:
    found: dict[str, Link] = {}
    for group in fields.groups("CLS"):
        scheme = _NOT_A_SCHEME.sub("", group.get("CLSK", "").lower())
        notation = unicodedata.normalize("NFKC", group.get("CLSD", ""))
        if link := class_link(scheme, notation):
            found[link.target.id] = link
        elif notation:
            entity.notes.append(Note(notation, "分類"))
    entity.links += found.values()
