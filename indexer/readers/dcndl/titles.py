"""Titles and series statements, which these records give as one string with ISBD punctuation."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import zip_longest

from catalog import designators
from catalog.model import Entity, Link, Name, Target
from indexer.readers.agent_names import is_form_of, name_key
from indexer.readers.citations import trimmed
from indexer.readers.links import series_named
from indexer.readers.statements import split_statement

_MARKS = re.compile(" ([:=]) ")


def set_title(entity: Entity, title: Name, creators: Iterable[str] = ()) -> None:
    """`title : other title information = parallel title / responsibility`."""
    if " / " in title.value:
        proper, _, statement = title.value.partition(" / ")
        if _is_statement(statement, creators):
            entity.responsibility = trimmed(statement)
            title = Name(proper, title.reading.partition(" / ")[0], title.romanized.partition(" / ")[0])
    entity.label, other, parallel = _parts(title.value)
    entity.variants += [Name(each, kind="parallel") for each in parallel]
    entity.reading, other_reading, _ = _parts(title.reading)
    entity.romanized, other_romanized, _ = _parts(title.romanized)
    if other:
        entity.subtitle = Name(other, other_reading, other_romanized)
    elif other_reading:
        entity.reading = title.reading


def _is_statement(text: str, creators: Iterable[str]) -> bool:
    """A slash may belong to the title, so what follows it must have a role word or name a creator."""
    credits = split_statement(trimmed(text))
    if any(designators.find(role) for _, roles in credits for role in roles):
        return True
    return any(
        name_key(creator) == name_key(name) or is_form_of(creator, name)
        for creator in creators
        for name, _ in credits
    )


def add_variants(entity: Entity, names: list[Name]) -> None:
    """Each title once. One that is known to be the original title is not also a mere variant."""
    held = {name.value: name for name in entity.variants}
    for name in names:
        same = held.get(name.value)
        if same and name.kind != "variant" and same.kind not in ("variant", name.kind):
            same = None
        if same:
            same.reading = same.reading or name.reading
            same.kind = name.kind if same.kind == "variant" else same.kind
        elif name.kind != "variant" or name.value != entity.label or name.reading not in ("", entity.reading):
            entity.variants.append(name)
            held[name.value] = name


def series_link(statement: Name) -> Link:
    """`series ; number. subseries ; number`. The link goes to the lowest level (#43.1)."""
    link = None
    readings = _levels(statement.reading)
    levels = _levels(statement.value)
    for (title, numbering), (reading, _) in zip_longest(levels, readings[: len(levels)], fillvalue=("", "")):
        target = series_named(title)
        target.reading = reading.partition(" = ")[0]
        if link:
            target.parent, target.numbering = link.target, link.numbering
        link = Link(target, "43.1", ["シリーズ"], numbering)
    return link or Link(Target(type="work", label=statement.value), "43.1", ["シリーズ"])


def _levels(text: str) -> list[tuple[str, str]]:
    """A full stop parts two levels only after a number: elsewhere it may end an abbreviation."""
    levels = []
    for level in re.split(r"(?<=[0-9])\. (?=\[?[^\x00-\x7f])", text, maxsplit=4) if " ; " in text else [text]:
        title, _, numbering = level.partition(" ; ")
        if title.strip():
            levels.append((title.strip(), numbering.strip()))
    return levels


def _parts(text: str) -> tuple[str, str, list[str]]:
    title, *rest = _MARKS.split(text)
    other: list[str] = []
    parallel: list[str] = []
    for mark, piece in zip(rest[::2], rest[1::2], strict=True):
        (parallel if mark == "=" else other).append(piece)
    return title, " : ".join(other), parallel
