"""A NACSIS-CAT record as fields and groups, whichever form it was written in."""

from __future__ import annotations

import re
import unicodedata
from itertools import pairwise

from catalog.model import Source

Group = dict[str, str]

NCID = re.compile("[A-Z]{2}[0-9]{7}[0-9X]")
_HOLDINGS_ID = re.compile("C[A-Z][0-9]{9}[0-9X]")
_PRIVATE = frozenset({"REM", "LDF", "LTR"})
_ESCAPE = re.compile("◆U([0-9A-Fa-f]{4,6})◆")
_KATAKANA = re.compile("[ァ-ヿ]{2}")


class Fields:
    """Values are trimmed and never empty. A member that repeats in its group has a line for each value."""

    def __init__(self) -> None:
        self.plain: dict[str, list[str]] = {}
        self.grouped: dict[str, list[Group]] = {}
        self._public: list[str] = []

    def add(self, tag: str, value: str) -> None:
        if value := value.strip():
            self.plain.setdefault(tag, []).append(value)
            if tag not in _PRIVATE:
                self._public.append(f"{tag}={value}")

    def add_group(self, name: str, members: list[tuple[str, str]]) -> None:
        kept = [(tag, text) for tag, value in members if (text := value.strip())]
        if not kept:
            return
        group = dict(kept)
        if len(group) < len(kept):
            repeated: dict[str, list[str]] = {}
            for tag, value in kept:
                repeated.setdefault(tag, []).append(value)
            group = {tag: "\n".join(values) for tag, values in repeated.items()}
        self.grouped.setdefault(name, []).append(group)
        self._public += [f"<{name}>", *[f"{t}={v}" for t, v in kept if t not in _PRIVATE], f"</{name}>"]

    def first(self, tag: str) -> str:
        values = self.plain.get(tag)
        return values[0] if values else ""

    def every(self, tag: str) -> list[str]:
        return self.plain.get(tag, [])

    def group(self, name: str) -> Group:
        groups = self.grouped.get(name)
        return groups[0] if groups else {}

    def groups(self, name: str) -> list[Group]:
        return self.grouped.get(name, [])

    def source(self) -> Source:
        """In group form, without search keys or what is for the library's own staff."""
        return Source("NACSIS-CAT", "\n".join(self._public))


def record_id(number: str) -> str:
    """The entity ID for a record number. Converters write a library's own numbers, which are not NII's."""
    number = number.strip("<> ")
    if not number.isascii():
        number = unicodedata.normalize("NFKC", number)
    if NCID.fullmatch(upper := number.upper()) or _HOLDINGS_ID.fullmatch(upper):
        return f"nacsis:{upper}"
    return f"local:{number}" if number else ""


def unescaped(text: str) -> str:
    """`◆U20B9F◆` as its character. A 大漢和 number (`◆D12345◆`) stays as written."""
    return _ESCAPE.sub(_character, text) if "◆" in text else text


def _character(escape: re.Match[str]) -> str:
    code = int(escape[1], 16)
    return chr(code) if 0xA0 <= code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF else escape[0]


def unwrapped(lines: list[str], reading: bool = False) -> str:
    """One value from its lines. Japanese wraps anywhere; other text and readings wrap at a space."""
    parts = [lines[0].strip()]
    for before, line in pairwise(lines):
        reading = reading or "||" in before
        joint = before.rstrip()[-1:] + line.lstrip()[:1]
        tight = min(joint, default="") >= "\u3000"
        if "||" in (before[-2:], line.lstrip()[:2], joint):
            parts.append(line.strip())
        else:
            parts.append(("" if tight and not (reading and _KATAKANA.match(joint)) else " ") + line.strip())
    return "".join(parts)
