"""The forms of a name or a title by which it is searched."""

import re
from collections.abc import Iterable

from catalog.model import Name
from catalog.text.folding import key
from catalog.text.readings import is_kana
from indexer.linking.access_points import personal_name

_NAME_PARTS = re.compile(r"[,、\s・=＝]+")


def spellings(names: Iterable[Name]) -> list[str]:
    """Beside a kana reading the romanized form adds nothing: typed romaji is matched as kana."""
    values = []
    for name in names:
        values.append(name.value)
        if name.romanized and not name.reading:
            values.append(name.romanized)
    return values


def readings(names: Iterable[Name]) -> list[str]:
    values = (name.reading or name.romanized or (name.value if is_kana(name.value) else "") for name in names)
    return [value for value in values if value]


def name_keys(names: Iterable[Name]) -> set[str]:
    """What may be typed with no space beside a title: a name, in either order, or a part of one."""
    keys: set[str] = set()
    for name in names:
        for written in filter(None, (name.value, name.reading)):
            parts = [key(part) for part in _NAME_PARTS.split(personal_name(written).name)]
            keys.update(parts, ("".join(parts), "".join(parts[1:] + parts[:1])))
    return {found for found in keys if len(found) > 1}
