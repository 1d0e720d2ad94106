"""The forms of a name or a title by which it is searched."""

import re
from collections.abc import Iterable

from catalog.model import Name
from catalog.text.folding import key
from catalog.text.names import name_orders, personal_name
from catalog.text.readings import is_kana, sound

_NAME_PARTS = re.compile(r"[,、\s・=＝]+")
_FOREIGN = re.compile("[ァ-ヴA-Za-zÀ-ž]")
_NOT_ROMAJI = re.compile(r"[lqxv]|c(?!h)|[bdfgjkmprstwz]\b", re.IGNORECASE)
_LATIN_JOINT = re.compile("[-/.－／．](?<=[A-Za-zＡ-Ｚａ-ｚ].)(?=[A-Za-zＡ-Ｚａ-ｚ])")
_FIRST_KANJI = "\u3400"


def spellings(names: Iterable[Name]) -> list[str]:
    """Beside a kana reading the romanized form adds nothing: typed romaji is matched as kana."""
    values = []
    for name in names:
        values.append(name.value)
        if name.romanized and not name.reading:
            values.append(name.romanized)
    return values


def readings(names: Iterable[Name]) -> list[str]:
    return [heard for name in names if (heard := name.reading or name.romanized or own_reading(name.value))]


def own_reading(written: str) -> str:
    return written if is_kana(written) else ""


def name_spellings(names: Iterable[Name]) -> list[str]:
    """Also as a foreign name is written outside a catalogue: フランツ・カフカ, and Kafka."""
    values = []
    for name in names:
        values.append(name.value)
        foreign = _FOREIGN.match(name.value)
        if foreign:
            values += name_orders(name.value)[1:]
        if name.romanized and (foreign or not name.reading or _NOT_ROMAJI.search(name.romanized)):
            values.append(name.romanized)
    return values


def in_both_orders(values: Iterable[str]) -> list[str]:
    return [order for value in values for order in name_orders(value)]


def closed_up(titles: list[str]) -> list[str]:
    """TCP/IP is also typed tcpip, and e-mail email."""
    if not _LATIN_JOINT.search(" ".join(titles)):
        return []
    return [_LATIN_JOINT.sub("", title) for title in titles if _LATIN_JOINT.search(title)]


def name_keys(names: Iterable[Name]) -> list[str]:
    """What may be typed with no space beside a title: a name, in either order, or a part of one."""
    keys: set[str] = set()
    for name in names:
        keys |= _keys(name.value)
        if name.reading:
            heard = _keys(name.reading)
            keys.update(heard, map(sound, heard))
    return sorted([found for found in keys if len(found) > 1 or found >= _FIRST_KANJI])


def _keys(written: str) -> set[str]:
    name = personal_name(written).name
    pieces = _NAME_PARTS.split(name)
    parts = [*map(key, pieces)]
    surname, given = parts[0], parts[1:]
    before, comma, after = name.partition(",")
    if comma and name != ", ".join(pieces):  # a surname may have several parts
        surname, given = key(before), [*map(key, _NAME_PARTS.split(after.strip()))]
    keys = {surname, "".join(parts), "".join(given) + surname}
    for each in given:  # of several given names, people may know only one: コナン・ドイル
        keys.add(each + surname)
    for part in parts:
        if len(part) > 1:
            keys.add(part)
    return keys
