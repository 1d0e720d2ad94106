"""One description from the records that several sources have of the same thing."""

from collections.abc import Iterable, Sequence
from typing import Any

import msgspec
from msgspec.structs import astuple, replace

from catalog.designators import SERIES_DESIGNATORS
from catalog.model import Entity, Name
from catalog.text.folding import key

_ADDED_UP = ("identifiers", "variants", "urls", "notes", "sources")
_OF_THE_TITLE = ("reading", "romanized", "subtitle", "volume", "part")
_NOT_FILLED_IN = ("links", "items", "local", "year_end", "source_name", "source", "modified")

_encode = msgspec.json.Encoder().encode


def combined(versions: Sequence[Entity]) -> Entity:
    """Records with one ID, with all their copies. Their order makes no difference."""
    fullest, *others = sorted(versions, key=fullness, reverse=True)
    entity = described([fullest, *others])
    entity.links, entity.items = list(fullest.links), list(fullest.items)
    for other in others:
        given = {group for link in entity.links if (group := group_of(link.element, link.designators))}
        entity.links += [
            link
            for link in other.links
            if group_of(link.element, link.designators) not in given and link not in entity.links
        ]
        entity.items += other.items
    return entity


def fullness(entity: Entity) -> tuple[int, int, bytes, str, str]:
    """How much of a description it is, copies apart: the elements that it has, and then their length."""
    public = [note for note in entity.notes if not note.staff]
    bare = replace(entity, id="", items=[], notes=public, source=None, source_name="", modified="")
    elements = sum(map(bool, astuple(bare))) + len({link.element for link in entity.links})
    encoded = _encode(bare)
    return elements, len(encoded), encoded, entity.source_name, entity.id


def described(entities: Sequence[Entity]) -> Entity:
    """The attributes of the first, with what it lacks from the others. It has no links or copies."""
    entity = replace(entities[0], links=[], items=[])
    for other in entities[1:]:
        same_title = key(other.label) == key(entity.label)
        if entity.year is None:
            entity.year_end = other.year_end
        for field in Entity.__struct_fields__:
            ours, theirs = getattr(entity, field), getattr(other, field)
            if field in _ADDED_UP:
                setattr(entity, field, _added_up(ours, theirs))
            elif not ours and field not in _NOT_FILLED_IN and (same_title or field not in _OF_THE_TITLE):
                setattr(entity, field, theirs)
        titles = {key(entity.label), *(key(name.value) for name in entity.variants)}
        if other.label and key(other.label) not in titles:
            entity.variants.append(Name(other.label, other.reading, other.romanized, "variant"))
        entity.local = entity.local | {
            name: _added_up(entity.local.get(name, ()), values) for name, values in other.local.items()
        }
    return entity


def group_of(element: str, designators: Iterable[str]) -> str:
    """Links that each source words in its own way, so that a group is shown from one record only."""
    if element.startswith("44"):
        return "agents"
    if element in ("42.4", "42.6"):
        return element
    if not SERIES_DESIGNATORS.isdisjoint(designators):
        return "series"
    return "contents" if "下位" in designators else ""


def _added_up(ours: Iterable[Any], theirs: Iterable[Any]) -> list[Any]:
    return list({_encode(value): value for value in (*ours, *theirs)}.values())
