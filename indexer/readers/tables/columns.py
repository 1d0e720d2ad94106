"""What a column's name means, by config/columns.toml and the designators."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from typing import Literal, NamedTuple

import msgspec

from catalog import designators
from catalog.settings import CONFIG, SettingsError, config_file

FILE = "columns.toml"
CALL_NUMBER_MARKS = ("location_mark", "class_mark", "book_mark", "volume_mark")
SUPPRESSING_FIELDS = ("suppressed", "public", "record_suppressed", "copy_suppressed")
# A library's own list that lacks one of these has the built-in names for it, or hidden copies would show.
_ALWAYS_READ = (*CALL_NUMBER_MARKS, *SUPPRESSING_FIELDS, "acquired", "withdrawn")
FIELDS = frozenset(
    {"id", "number", "title", "title_reading", "subtitle", "volume", "part", "original_title",
     "parallel_title", "variant_title", "uniform_title", "responsibility", "author", "contributor", "role",
     "edition", "place", "publisher", "date", "year", "extent", "size", "language", "original_language",
     "issuance", "frequency", "numbering", "audience", "summary", "contents", "note", "staff_note", "url",
     "series", "series_number", "library", "location", "call_number", "barcode", "holdings", "availability",
     "provenance", *_ALWAYS_READ}
)  # fmt: skip
ITEM_FIELDS = ("library", "location", "call_number", "holdings", "barcode", "availability", "provenance")
COPY_FIELDS = frozenset({*ITEM_FIELDS, *_ALWAYS_READ})

_AGENTS = {"author": "著者", "contributor": ""}
_WITH_READINGS = frozenset({"title", "subtitle", "part", "agent", "series", "publisher"})
_LONGEST_NAME = 80
_PUNCTUATION = re.compile(r"[\W_]+")
_REMARK = re.compile(r"[(（\[【※][^(（\[【※]*$")
_FOR_STAFF = re.compile(r"非公開|非表示|内部|職員|業務|事務|管理用|司書|staff|private|internal|nonpublic")
_NUMBERED = re.compile(r"(\D+)(\d{1,2})(\D*)")
_READING = re.compile(
    r"(.+?)の?(?:[ヨよ読][ミみ](?:がな|ガナ|仮名)?|読|フリガナ|ふりがな|カナ|かな|reading|kana|yomi)"
)


class Column(NamedTuple):
    field: str
    detail: str = ""  # a scheme, a designator or a note's label
    number: int = 1  # pairs 著者2 with 著者2ヨミ and 役割2


class Names(msgspec.Struct, forbid_unknown_fields=True, kw_only=True):
    """The tables of columns.toml, which a profile has too."""

    columns: dict[str, list[str]]
    readings: dict[
        Literal["subtitle", "part", "author", "contributor", "publisher", "series"], list[str]
    ] = {}
    identifiers: dict[str, list[str]] = {}
    subjects: dict[str, list[str]] = {}
    classes: dict[str, list[str]] = {}
    designators: dict[str, list[str]] = {}
    notes: dict[str, list[str]] = {}

    def meanings(self) -> list[tuple[Column, list[str]]]:
        meanings = [
            (Column("agent", _AGENTS[field]) if field in _AGENTS else Column(field), words)
            for field, words in self.columns.items()
            if field != "class_mark"  # such a column is a class as well
        ]
        meanings += [
            (Column("agent_reading", _AGENTS[of]) if of in _AGENTS else Column(f"{of}_reading"), words)
            for of, words in self.readings.items()
        ]
        meanings += [(_designated(term) or Column("link", term), w) for term, w in self.designators.items()]
        for field, table in (
            ("identifier", self.identifiers),
            ("subject", self.subjects),
            ("class", self.classes),
            ("note", self.notes),
        ):
            meanings += [(Column(field, detail), words) for detail, words in table.items()]
        return meanings

    def by_key(self, file: str) -> dict[str, Column]:
        """Each name's meaning. Raises SettingsError."""
        if unknown := sorted(self.columns.keys() - FIELDS):
            raise SettingsError(f"{file}: {unknown[0]} is not a field; they are {', '.join(sorted(FIELDS))}")
        known: dict[str, Column] = {}
        for meaning, words in self.meanings():
            for word in words:
                if known.setdefault(header_key(word), meaning) != meaning:
                    raise SettingsError(f"{file}: {word} is listed with two meanings")
        for word in self.columns.get("class_mark", ()):
            known.setdefault(header_key(word), Column("class", "ndc"))
        known.pop("", None)
        return known


def header_key(name: str) -> str:
    return _PUNCTUATION.sub("", unicodedata.normalize("NFKC", name).casefold())


def listed_names() -> Names:
    try:
        names = msgspec.convert(config_file(FILE), Names)
    except msgspec.ValidationError as error:
        raise SettingsError(f"{FILE}: {error}") from None
    if missing := [field for field in _ALWAYS_READ if field not in names.columns]:
        taken = names.by_key(FILE)
        built_in = tomllib.loads((CONFIG / FILE).read_text("utf-8"))["columns"]
        names.columns = names.columns | {
            field: [
                word for word in built_in[field] if field == "class_mark" or header_key(word) not in taken
            ]
            for field in missing
        }
    return names


@cache
def known_columns() -> dict[str, Column]:
    return listed_names().by_key(FILE)


@cache
def class_marks() -> frozenset[str]:
    """The keys of the class columns that are part of a call number."""
    return frozenset(map(header_key, listed_names().columns["class_mark"]))


@lru_cache(maxsize=4096)
def column(name: str) -> Column | None:
    """None for a column that Tadoru has no use for."""
    if len(name) > _LONGEST_NAME:
        return None
    key = header_key(name)
    if found := known_columns().get(key) or _designated(name) or _unnumbered(key):
        return found
    if (parts := _NUMBERED.fullmatch(key)) and (found := _unnumbered(parts[1] + parts[3])):
        return found._replace(number=int(parts[2]))
    bare = _REMARK.sub("", name)  # 書名（必須）
    found = column(bare) if bare != name else None
    if found and _FOR_STAFF.search(header_key(name[len(bare) :])):
        is_prose = found.field in ("note", "summary", "contents", "provenance", "url")
        return Column("staff_note") if is_prose else found  # 備考（非公開）
    return found


def _unnumbered(key: str) -> Column | None:
    if found := _plain(key):
        return found
    if (parts := _READING.fullmatch(key)) and (found := _plain(parts[1])) and found.field in _WITH_READINGS:
        return found._replace(field=found.field + "_reading")
    return None


def _plain(key: str) -> Column | None:
    known = known_columns()
    singular = key.removesuffix("s")
    return known.get(key) or known.get(singular) or _designated(singular.removesuffix("名"))


def _designated(word: str) -> Column | None:
    found = designators.find(word)
    if found and found.element.startswith("43"):
        return Column("link", word if designators.split_qualifier(word)[1] else found.term)
    if found and found.is_role:
        return Column("agent", found.term)
    terms = designators.role_terms(word)
    return Column("agent", terms[0]) if terms else None
