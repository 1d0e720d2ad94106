"""Table profiles: what the columns of one library system's export hold."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from fnmatch import fnmatchcase
from functools import cache
from typing import Annotated, Any

import msgspec

from catalog.settings import SettingsError, profile_files
from indexer.readers.tables.cells import one_a_line
from indexer.readers.tables.columns import Column, Names, column, header_key

_Text = Annotated[str, msgspec.Meta(pattern=r"\S")]
_Columns = Annotated[list[_Text], msgspec.Meta(min_length=1)]
_LISTS = frozenset(
    {"agent", "agent_reading", "publisher", "publisher_reading", "subject", "class", "identifier", "language",
     "series", "series_reading", "series_number", "contents", "link", "barcode"}
)  # fmt: skip


class _Settings(Names, kw_only=True):
    format: str
    name: _Text
    detect: Annotated[list[_Columns], msgspec.Meta(min_length=1)]
    unless_titled: bool = False
    separator: str = ""
    role_separator: str = ""
    call_number_separator: str = ""
    staff_only: list[str] = []
    ignored: list[str] = []
    values: dict[str, dict[str, str]] = {}


class Profile:
    def __init__(self, settings: _Settings, file: str) -> None:
        self.name = settings.name
        self.role_separator = settings.role_separator
        self._settings = settings
        self._known = settings.by_key(file)
        self._signs = [set(map(_folded, names)) for names in settings.detect]
        self._left_out = list(map(_folded, settings.staff_only + settings.ignored))
        self._ranks = {
            header_key(word): rank for _, words in settings.meanings() for rank, word in enumerate(words)
        }
        self._values = {
            header_key(name): {_folded(value): word for value, word in words.items()}
            for name, words in settings.values.items()
        }
        self.class_marks = frozenset(map(header_key, settings.columns.get("class_mark", ())))
        for name in settings.staff_only:
            if self._known.get(header_key(name), Column("staff_note")).field != "staff_note":
                raise SettingsError(f"{file}: {name} is in staff_only, and also in a field that patrons see")

    def detects(self, names: Sequence[str]) -> bool:
        present = set(map(_folded, names))
        if not any(signs <= present for signs in self._signs):
            return False
        others = (column(name) for name in names if header_key(name) not in self._known)
        return not (self._settings.unless_titled and any(each and each.field == "title" for each in others))

    def column(self, name: str) -> Column | None:
        """What the profile says of a column; failing that, what columns.toml says."""
        return self._known.get(header_key(name)) or (None if self.leaves_out(name) else column(name))

    def leaves_out(self, name: str) -> bool:
        folded = _folded(name)
        return any(folded == pattern or fnmatchcase(folded, pattern) for pattern in self._left_out)

    def rank(self, name: str) -> int:
        """Of two columns for one field, the one listed first counts."""
        return self._ranks.get(header_key(name), 0)

    def words(self, name: str) -> dict[str, str]:
        """The replacements for a column's values, as `value` takes them."""
        return self._values.get(header_key(name), {})

    def listed(self, text: str) -> str:
        separator = self._settings.separator
        return one_a_line(text, separator) if separator else text

    def value(self, known: Column, words: dict[str, str], text: str) -> str:
        """A cell as a table without a profile would have it."""
        settings = self._settings
        if words:
            text = words.get(_folded(text), text)
        if known.field == "call_number" and settings.call_number_separator:
            return " ".join(text.replace(settings.call_number_separator, " ").split())
        if known.field not in _LISTS:
            return text
        text = self.listed(text)
        if known.field == "series":  # a full stop may come before the separator
            text = text.replace(".\n", "\n")
        if known.field == "publisher" and self.role_separator:
            text = "\n".join(line.partition(self.role_separator)[0] for line in text.split("\n"))
        return text if text.strip() else ""


@cache
def table_profiles() -> tuple[Profile, ...]:
    """The library's own first. Raises SettingsError."""
    profiles = []
    for path, content in profile_files().items():
        if content["format"] == "table":
            try:
                settings = msgspec.convert(_in_full(content), _Settings)
            except msgspec.ValidationError as error:
                raise SettingsError(f"{path}: {error}") from None
            profiles.append(Profile(settings, str(path)))
    return tuple(profiles)


def profile_for(names: Sequence[str]) -> Profile | None:
    return next((profile for profile in table_profiles() if profile.detects(names)), None)


def _in_full(content: dict[str, Any]) -> dict[str, Any]:
    """One name may stand for a list of them, and one list in `detect` for several."""
    full = {"columns": {}, **content}
    for table in Names.__struct_fields__:
        if isinstance(listed := full.get(table), dict):
            full[table] = {key: [names] if isinstance(names, str) else names for key, names in listed.items()}
    if isinstance(signs := full.get("detect"), list) and signs and isinstance(signs[0], str):
        full["detect"] = [signs]
    return full


def _folded(text: str) -> str:
    """Punctuation is kept: `original_title` is a sign of a system, and `Original title` is not."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())
