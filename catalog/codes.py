"""The code lists of config/codes.toml: languages, content types, identifier schemes and so on."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any

import msgspec

from catalog.settings import SettingsError, config_file

FILE = "codes.toml"

_IGNORED = str.maketrans("", "", " ・-_.,:;")
_LANGUAGE_TAG = re.compile(r"([a-z]{2,3})(?:[-_][a-z0-9]+)+")
# CLDR also sends dialects and withdrawn codes to a language's tag: both arb and ara to ar.
_NOT_MARC = frozenset({
    "aam", "adp", "als", "arb", "ayr", "azj", "cls", "cmn", "cwd", "drh", "ekk", "esk", "fat", "fuc", "gaz",
    "gug", "ike", "khk", "kmr", "knc", "kng", "kpv", "lvs", "mol", "npi", "ojg", "ory", "pbu", "pes", "plt",
    "prp", "quz", "scc", "scr", "src", "swh", "tnf", "twi", "uzn", "ydd", "zsm", "zyb",
})  # fmt: skip


class Code(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    en: str
    ja: str = ""
    aliases: tuple[str, ...] = ()


class CodeList:
    """One checked list, with every word that leads to each code."""

    def __init__(self, name: str, entries: Any) -> None:
        if not isinstance(entries, dict):
            raise SettingsError(f"{FILE}: {name} must be a table of codes, headed [{name}]")
        self.codes: dict[str, Code] = {}
        self.words: dict[str, str] = {}
        for code, entry in entries.items():
            try:
                self.codes[code] = msgspec.convert(entry, Code)
            except msgspec.ValidationError as error:
                raise SettingsError(f"{FILE}: [{name}] {code}: {error}") from None
        for code, names in self.codes.items():
            for word in (code, *names.aliases):
                owner = self.words.setdefault(_key(word), code)
                if owner != code:
                    raise SettingsError(f"{FILE}: [{name}] {code}: {word} already means {owner}")
        # Two codes may share a name, as a class and its first division do.
        for code, names in self.codes.items():
            self.words.setdefault(_key(names.ja or code), code)
            self.words.setdefault(_key(names.en), code)


def _key(word: str) -> str:
    return unicodedata.normalize("NFKC", word).strip().casefold().translate(_IGNORED)


@cache
def code_lists() -> dict[str, CodeList]:
    return {name: CodeList(name, entries) for name, entries in config_file(FILE).items()}


def code_label(list_name: str, code: str, language: str) -> str:
    """What a code is called in "ja" or "en". An unknown code is shown as it stands."""
    listed = code_lists().get(list_name)
    # Class numbers are compared whole: with its point ignored, 9.1 would be 91.
    known = code if list_name == "ndc" else code_for(list_name, code) or code
    if listed and (names := listed.codes.get(known)):
        return names.en if language == "en" else names.ja or known
    if list_name == "language":
        return _language_name(known, language) or _language_name(known, "en") or code
    return code


@lru_cache(maxsize=4096)
def code_for(list_name: str, word: str) -> str | None:
    """The code for a code in any spelling, a name in either language or an alias."""
    listed = code_lists().get(list_name)
    key = _key(word)
    if listed and key in listed.words:
        return listed.words[key]
    if list_name != "language":
        return None
    if tag := _LANGUAGE_TAG.fullmatch(word.strip().lower()):
        return code_for(list_name, tag[1])
    code = _language_words().get(key)
    # CLDR has ISO's terminology codes (deu) where MARC has the bibliographic ones (ger).
    return listed.words.get(code, code) if listed and code else code


@cache
def _language_names(language: str) -> dict[str, str]:
    from babel import Locale  # only now: a load of coded records has no use for it

    return dict(Locale("en" if language == "en" else "ja").languages)


def _language_aliases() -> Mapping[str, str]:
    from babel.core import get_global

    return get_global("language_aliases")


def _language_name(code: str, language: str) -> str:
    names = _language_names(language)
    return names.get(code) or names.get(_language_aliases().get(code, ""), "")


@cache
def _language_words() -> dict[str, str]:
    """CLDR's tags and names, each with its three-letter code."""
    english, japanese = _language_names("en"), _language_names("ja")
    tags = {tag: tag for tag in english if len(tag) == 3}
    for code, tag in _language_aliases().items():
        if len(code) == 3 and len(tag) == 2 and code not in _NOT_MARC:
            tags.setdefault(tag, code)
    words = {code: code for code in tags.values()} | tags
    for tag, code in tags.items():
        for word in (english.get(tag, tag), japanese.get(tag, tag)):
            words.setdefault(_key(word), code)
    return words
