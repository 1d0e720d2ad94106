"""The relationship designators of config/designators.toml, and the words that lead to them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Annotated, Any, Literal

import msgspec

from catalog.model import AGENT_TYPES, EntityType
from catalog.settings import SettingsError, config_file

FILE = "designators.toml"
SERIES_DESIGNATORS = frozenset({"シリーズ", "上位のシリーズ"})  # their targets are series

Word = Annotated[str, msgspec.Meta(pattern=r"\w")]
Element = Literal[
    "43.1", "43.2", "43.3", "43.4", "43.7",
    "44.1.1", "44.1.2", "44.2.1", "44.3", "44.4",
    "45", "46.1", "46.2", "46.3", "47",
]  # fmt: skip
Kind = Literal[
    "derivative", "referential", "whole_part", "accompanying", "sequential", "equivalent", "reproduction",
    "creator", "other_agent", "contributor", "manifestation_agent", "item_agent",
    "agent", "subject", "related",
]  # fmt: skip

_LEVELS = {
    "著作": "work", "表現形": "expression", "体現形": "manifestation", "個別資料": "item",
    "work": "work", "expression": "expression", "manifestation": "manifestation", "item": "item",
}  # fmt: skip
_QUALIFIER = re.compile(rf"(?<=\S)\s?[(（]\s?({'|'.join(_LEVELS)})\s?[)）][\s:：.,]*$", re.IGNORECASE)
_ENDS = " \t\r\n　:：.,，;；"
_BETWEEN_ROLES = re.compile(r"[,、;/&]| and ")
# What stands among role words and names no role: 共著, 作・絵, [ほか] 著, 編集及び解説.
_FILLERS = (
    "ほか", "他", "等", "共同", "共", "合", "分担", "代表", "責任", "日本語版", "再", "重",
    "および", "及び", "並びに", "並", "兼", "と",
)  # fmt: skip
_ROLE_PUNCTUATION = str.maketrans("", "", " ・·[]〔〕()")
_ENGLISH_FILLERS = re.compile(
    r"^(?:with )?(?:an? )?(?:new |joint |co-)?| (?:from (?:the )?\w+|into \w+)| by$"
)
_LONGEST_ROLE_TEXT = 200


class Designator(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """One term. It names what the target of a link is."""

    term: Word
    en: Word
    elements: Annotated[tuple[Element, ...], msgspec.Meta(min_length=1)]
    kind: Kind
    inverse: str = ""  # the term itself where the file gives none
    upward: bool = False  # the target is the whole
    earlier: bool | None = None  # whether the target came before, where the two ends have an order
    same_work: bool = False
    other_name: bool = False  # the target is the same agent under another name
    target_types: tuple[EntityType, ...] = ()  # empty: any
    same_as: str = ""  # a term that states the same fact, so that the two are shown once
    aliases: tuple[Word, ...] = ()
    relators: tuple[Word, ...] = ()
    role_words: tuple[Word, ...] = ()
    facet_ja: str = ""
    facet_en: str = ""
    ours: bool = False

    @property
    def element(self) -> str:
        """The usual element."""
        return self.elements[0]

    @property
    def is_role(self) -> bool:
        """Whether it says what an agent did to a resource (#44)."""
        return self.elements[0].startswith("44")


class Vocabulary:
    """A checked designator file, indexed for look-up."""

    def __init__(self, content: dict[str, Any]) -> None:
        self.terms: dict[str, Designator] = {}
        self.words: dict[str, Designator] = {}
        self.relators: dict[str, Designator] = {}
        self.roles: dict[str, tuple[str, ...]] = {}
        entries = content.get("designator")
        if not isinstance(entries, list) or len(content) != 1:
            raise SettingsError(f"{FILE}: expected [[designator]] entries only, found {sorted(content)}")
        for number, entry in enumerate(entries, 1):
            self._add(_convert(entry, number))
        for designator in self.terms.values():
            self._check_references(designator)
        for word, terms in self.roles.items():
            # MARC $e holds "tr." and the like. 翻訳 or 編集 alone may be a note's label, so it stays out.
            if word.isascii():
                self.words.setdefault(word, self.terms[terms[0]])
        self.roles |= {filler: () for filler in _FILLERS if filler not in self.roles}
        pieces = sorted((word for word in self.roles if not word.isascii()), key=len, reverse=True)
        self.role_piece = re.compile("|".join(map(re.escape, pieces)))

    def _add(self, designator: Designator) -> None:
        term = designator.term
        if term in self.terms:
            raise SettingsError(f"{FILE}: designator {term}: it is listed twice")
        self.terms[term] = designator
        _claim(self.words, (term, designator.en, *designator.aliases), designator)
        _claim(self.relators, designator.relators, designator)
        if designator.is_role:
            for word in map(_key, (term, designator.en, *designator.aliases, *designator.role_words)):
                self.roles[word] = tuple(dict.fromkeys((*self.roles.get(word, ()), term)))

    def _check_references(self, designator: Designator) -> None:
        where = f"{FILE}: designator {designator.term}"
        for key, term in (("inverse", designator.inverse), ("same_as", designator.same_as)):
            if term and term not in self.terms:
                raise SettingsError(f"{where}: its {key} {term} has no entry")
        back = self.terms[designator.inverse].inverse
        if back not in (designator.term, designator.same_as):
            raise SettingsError(f"{where}: its inverse is {designator.inverse}, whose inverse is {back}")


def _convert(entry: object, number: int) -> Designator:
    try:
        designator = msgspec.convert(entry, Designator)
    except msgspec.ValidationError as error:
        name = entry.get("term", "") if isinstance(entry, dict) else ""
        raise SettingsError(
            f"{FILE}: designator {name or 'with no term'} (entry {number}): {error}"
        ) from None
    agents = tuple(sorted(AGENT_TYPES, reverse=True)) if designator.is_role else ()
    return msgspec.structs.replace(
        designator,
        inverse=designator.inverse or designator.term,
        target_types=designator.target_types or agents,
    )


def _claim(index: dict[str, Designator], words: Iterable[str], designator: Designator) -> None:
    for word in words:
        owner = index.setdefault(_key(word), designator)
        if owner is not designator:
            raise SettingsError(f"{FILE}: designator {designator.term}: {word} already means {owner.term}")


def _key(word: str) -> str:
    words = unicodedata.normalize("NFKC", word).casefold().split()
    return " ".join(words).strip(_ENDS).replace(" (", "(")


@cache
def vocabulary() -> Vocabulary:
    return Vocabulary(config_file(FILE))


def every() -> tuple[Designator, ...]:
    """All designators, in the order of the file."""
    return tuple(vocabulary().terms.values())


def split_qualifier(word: str) -> tuple[str, str]:
    """`継続後 (著作):` as the bare word and the level, which is "" where none is given."""
    if match := _QUALIFIER.search(word):
        return word[: match.start()].strip(_ENDS), _LEVELS[match[1].casefold()]
    return word.strip(_ENDS), ""


@lru_cache(maxsize=4096)
def find(word: str) -> Designator | None:
    """The designator for a term, its English, an alias or a note label, with any qualifier and colon."""
    words, key = vocabulary().words, _key(word)
    return words.get(key) or words.get(split_qualifier(key)[0]) or words.get(key.strip("[]()"))


def for_relator(code_or_uri: str) -> Designator | None:
    """The designator for a MARC relator code, or for its id.loc.gov address."""
    code = code_or_uri.strip(_ENDS).lower()
    if "/relators/" in code:
        code = code.rstrip("/").rpartition("/")[2].removesuffix(".html")
    return vocabulary().relators.get(code)


def for_role_words(text: str) -> list[str]:
    """The terms for `編訳`, `作・絵`, `著者, 訳者` or `edited and translated by`.

    Empty if no word is known. An unknown word listed beside known ones is kept as it stands (#41.4).
    """
    return list(_roles(text)) if len(text) <= _LONGEST_ROLE_TEXT else []


@lru_cache(maxsize=4096)
def _roles(text: str) -> tuple[str, ...]:
    terms: list[str] = []
    known = False
    phrases = _BETWEEN_ROLES.split(unicodedata.normalize("NFKC", text))
    for part in (
        word for phrase in phrases for word in ([phrase] if role_terms(phrase) else phrase.split("・"))
    ):
        found = role_terms(part)
        known = known or bool(found)
        if found is not None:
            terms += found
        elif word := part.strip(_ENDS):
            terms.append(word)
    return tuple(dict.fromkeys(terms)) if known else ()


@lru_cache(maxsize=4096)
def role_terms(phrase: str) -> tuple[str, ...] | None:
    """The terms for one phrase made wholly of role words and fillers such as ほか; None for anything else."""
    known = vocabulary()
    key = _key(phrase).strip("[]() .")
    if key in known.roles:
        return known.roles[key]
    if key.isascii() or key.endswith(" by"):
        key = _ENGLISH_FILLERS.sub("", key)
        return known.roles.get(key) or known.roles.get(key.removesuffix("s"))
    key = key.translate(_ROLE_PUNCTUATION)
    pieces = known.role_piece.findall(key)
    if not key or "".join(pieces) != key:
        return None
    return tuple(dict.fromkeys(term for piece in pieces for term in known.roles[piece]))


def is_sequential(terms: Iterable[str]) -> bool:
    """Whether one of them puts the two ends in a sequence, as 継続前 and 続編 do."""
    return any((found := find(term)) and found.kind == "sequential" for term in terms)


def inverse(term: str) -> str:
    """The designator seen from the far end: the term itself for #44, #45 and unknown terms."""
    designator = find(term)
    return designator.inverse if designator else term


def label(term: str, language: str) -> str:
    """The term as the interface shows it. An unknown one is shown as it stands."""
    designator = find(term)
    if designator is None:
        return term
    return designator.en if language == "en" else designator.term


def same_relationship(a: str, b: str) -> bool:
    """Whether two terms state one fact, as 新称 and 後身団体 do."""
    first, second = find(a), find(b)
    if first is None or second is None:
        return a == b
    return (first.same_as or first.term) == (second.same_as or second.term)


def relationship_label(term: str, language: str) -> str:
    """The wording of the relationship facet: 翻訳あり, "has a translation"."""
    designator = find(term)
    if designator is None:
        return term
    if language == "en":
        return designator.facet_en or designator.en[0].lower() + designator.en[1:]
    return designator.facet_ja or f"{designator.term}あり"
