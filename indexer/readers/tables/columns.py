"""What a column's name means, by config/columns.toml and the designators."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

import msgspec

from catalog import designators
from catalog.settings import SettingsError, config_file

FILE = "columns.toml"
FIELDS = frozenset(
    {"id", "number", "title", "title_reading", "subtitle", "volume", "part", "original_title",
     "parallel_title", "variant_title", "uniform_title", "responsibility", "author", "contributor", "role",
     "edition", "place", "publisher", "date", "year", "extent", "size", "language", "original_language",
     "issuance", "frequency", "numbering", "audience", "summary", "contents", "note", "staff_note", "url",
     "series", "series_number", "library", "location", "call_number", "barcode", "holdings", "availability",
     "provenance"}
)  # fmt: skip
ITEM_FIELDS = ("library", "location", "call_number", "holdings", "barcode", "availability", "provenance")

_AGENTS = {"author": "著者", "contributor": ""}
_WITH_READINGS = frozenset({"title", "subtitle", "part", "agent", "series", "publisher"})
_LONGEST_NAME = 80
_PUNCTUATION = re.compile(r"[\W_]+")
_REMARK = re.compile(r"[(（\[【※][^(（\[【※]*$")
_NUMBERED = re.compile(r"(\D+)(\d{1,2})(\D*)")
_READING = re.compile(
    r"(.+?)の?(?:[ヨよ読][ミみ](?:がな|ガナ|仮名)?|読|フリガナ|ふりがな|カナ|かな|reading|kana|yomi)"
)


class Column(NamedTuple):
    field: str
    detail: str = ""  # a scheme, a designator or a note's label
    number: int = 1  # pairs 著者2 with 著者2ヨミ and 役割2


class _Names(msgspec.Struct, forbid_unknown_fields=True):
    columns: dict[str, list[str]]
    identifiers: dict[str, list[str]] = {}
    subjects: dict[str, list[str]] = {}
    classes: dict[str, list[str]] = {}
    designators: dict[str, list[str]] = {}
    notes: dict[str, list[str]] = {}


def header_key(name: str) -> str:
    return _PUNCTUATION.sub("", unicodedata.normalize("NFKC", name).casefold())


@cache
def known_columns() -> dict[str, Column]:
    try:
        names = msgspec.convert(config_file(FILE), _Names)
    except msgspec.ValidationError as error:
        raise SettingsError(f"{FILE}: {error}") from None
    if unknown := sorted(names.columns.keys() - FIELDS):
        raise SettingsError(f"{FILE}: {unknown[0]} is not a field; they are {', '.join(sorted(FIELDS))}")
    meanings = [
        (Column("agent", _AGENTS[field]) if field in _AGENTS else Column(field), words)
        for field, words in names.columns.items()
    ]
    meanings += [(_designated(term) or Column("link", term), w) for term, w in names.designators.items()]
    for field, table in (
        ("identifier", names.identifiers),
        ("subject", names.subjects),
        ("class", names.classes),
        ("note", names.notes),
    ):
        meanings += [(Column(field, detail), words) for detail, words in table.items()]
    known: dict[str, Column] = {}
    for meaning, words in meanings:
        for word in words:
            if known.setdefault(header_key(word), meaning) != meaning:
                raise SettingsError(f"{FILE}: {word} is listed with two meanings")
    known.pop("", None)
    return known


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
    return column(bare) if bare != name else None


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
