"""Text as the engines see it: overlapping pairs of units, matched as phrases.

The values 京都 and "Kyoto 2" become `|_京 京_都 都_| |_kyoto kyoto_2 2_| 京 都 kyoto 2`. No phrase spans
two values, and one that includes the boundary `|` is anchored to a value's start or end. The units at the
end answer a query of one unit.
"""

import re
from array import array
from codecs import utf_32_le_decode, utf_32_le_encode
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import chain, compress, count, pairwise
from typing import Literal

from catalog.query import Or, Phrase, Query
from catalog.text.folding import (
    SIGNED_UNITS,
    WORD_LETTERS,
    FoldingTable,
    is_unit_character,
    split_units,
    units,
)
from catalog.text.readings import KANA, indexed_sounds, typed_sounds
from catalog.text.romaji import kana_spellings, to_kana

Anchor = Literal["", "start", "whole"]

BOUNDARY = "|"
MOST_SPELLINGS = 8  # of an ambiguous reading; each costs the engine a phrase

_IN_WORDS = f"{WORD_LETTERS}0-9'+#"
_WORDS = re.compile(f"([{_IN_WORDS}][{_IN_WORDS}.]*)")
_LONGEST_CACHED = 40
_DOUBLED_UNIT = array("I", "u u_".encode("utf-32-le"))
# Older systems wrote サ-ビス for サービス, but the hyphen of ジャン-ポール is one: both are tried.
_DASH_FOR_LONG_VOWEL = re.compile("[-－−‐―](?<=[ぁ-ゔァ-ヴｦ-ﾟ].)(?![-－−‐―])")
_BEYOND_READINGS = re.compile(f"[^ぁ-ゔー{_IN_WORDS}]")


def tokens_of_fields(fields: Sequence[list[str]]) -> list[str]:
    """The tokens of each of many text fields: tables and patterns run once over all their values."""
    return _by_field(fields, _value_tokens)


def tokens_of_reading_fields(fields: Sequence[list[str]]) -> list[str]:
    """Likewise of reading fields. Romanized values are read as kana in a field that has no kana."""
    found = _by_field(fields, _reading_tokens)
    romanized = [place for place, tokens in enumerate(found) if tokens and not KANA.search(tokens)]
    in_kana = [[to_kana(value) or value for value in fields[place]] for place in romanized]
    for place, tokens in zip(romanized, _by_field(in_kana, _reading_tokens), strict=True):
        found[place] = tokens
    return found


def match(field: str, text: str, anchor: Anchor = "") -> Query | None:
    """The text within a value, at its start or as the whole of it. None if nothing in it is searchable."""
    return _any_of(field, _written(text, anchor))


def match_reading(field: str, text: str, anchor: Anchor = "") -> Query | None:
    """As `match`, by sound. None unless the text is romaji, or kana with at most Latin words and numbers."""
    return _any_of(field, _phrases(_sounds(text), anchor))


@lru_cache(maxsize=256)  # a query asks for the same text in many fields
def _written(text: str, anchor: Anchor) -> list[tuple[str, ...]]:
    found = units(text)
    if not found:
        return []
    spellings = [found]
    if _DASH_FOR_LONG_VOWEL.search(text):
        spellings.append(units(_DASH_FOR_LONG_VOWEL.sub("ー", text)))
    if anchor != "whole":  # C finds C++, as 京 finds 京都
        spellings += [[*found[:-1], signed] for signed in SIGNED_UNITS if signed.rstrip("+#") == found[-1]]
    return _phrases(spellings, anchor)


@lru_cache(maxsize=256)
def _sounds(text: str) -> list[list[str]]:
    letters = "".join(units(text))
    if _BEYOND_READINGS.search(letters):
        return []
    spellings = [text] if KANA.search(letters) else kana_spellings(text, MOST_SPELLINGS)
    share = MOST_SPELLINGS // max(len(spellings), 1)
    return [split_units(sound) for kana in spellings for sound in typed_sounds(kana, share)]


def _phrases(spellings: list[list[str]], anchor: Anchor) -> list[tuple[str, ...]]:
    """The tokens of each."""
    opening, closing = [BOUNDARY] * bool(anchor), [BOUNDARY] * (anchor == "whole")
    runs = (opening + found + closing for found in spellings if found)
    return list(dict.fromkeys(tuple(map("_".join, pairwise(run))) or (run[0],) for run in runs))


def _any_of(field: str, phrases: list[tuple[str, ...]]) -> Query | None:
    options = [Phrase(field, each) for each in phrases]
    return Or(tuple(options)) if len(options) > 1 else next(iter(options), None)


def _by_field(fields: Sequence[list[str]], tokenize: Callable[[list[str]], list[str]]) -> list[str]:
    """Each distinct value is tokenized once, and is in a field once."""
    values = [*dict.fromkeys(chain.from_iterable(fields))]
    if not values:
        return [""] * len(fields)
    tokens = dict(zip(values, tokenize([value.replace("\n", " ") for value in values]), strict=True))
    return [_with_units("".join(map(tokens.__getitem__, dict.fromkeys(field)))) for field in fields]


def _with_units(pairs: str) -> str:
    """Each unit starts a pair. Where all are single characters, a pair and its space are four."""
    starts = pairs[::4] if len(pairs) == 4 * pairs.count(" ") else pairs.replace("_", " ").split()[::2]
    distinct = dict.fromkeys(starts)
    distinct.pop(BOUNDARY, None)
    return pairs + " ".join(distinct)


def _value_tokens(values: list[str]) -> list[str]:
    found = _pairs(_CHAINED.apply_each(values))
    if _DASH_FOR_LONG_VOWEL.search("\n".join(values)):
        for place in compress(count(), map(_DASH_FOR_LONG_VOWEL.search, values)):
            found[place] += _pairs([_CHAINED.apply(_DASH_FOR_LONG_VOWEL.sub("ー", values[place]))])[0]
    return found


def _reading_tokens(readings: list[str]) -> list[str]:
    sounds = indexed_sounds(readings)
    found = _pairs(sounds.forms)
    for further in range(len(readings), len(found)):
        # A tail is not the start of a value, so it goes without its first token.
        tokens = found[further] if further < sounds.wholes else found[further].partition(" ")[2]
        found[sounds.places[further]] += tokens
    return found[: len(readings)]


def _pairs(values: list[str]) -> list[str]:
    """The tokens of each value, with a space after every token.

    Every unit ends one token and starts the next, so writing each as `u u_` makes all the pairs.
    The values are folded, with a full stop for whatever is not searchable.
    """
    pieces = _WORDS.split("\n".join(values))
    pieces[::2] = _double_characters("*".join(pieces[::2])).split("* *_")
    pieces[1::2] = [
        _double_short(run) if len(run) <= _LONGEST_CACHED else _double_words(run) for run in pieces[1::2]
    ]
    return [f"|_{doubled}| " if doubled else "" for doubled in "".join(pieces).split("\n \n_")]


def _double_characters(text: str) -> str:
    """Two strided copies, which are several times faster than anything done a character at a time."""
    characters = array("I", utf_32_le_encode(text.replace(".", ""))[0])
    doubled = _DOUBLED_UNIT * len(characters)
    doubled[::4] = doubled[2::4] = characters
    return utf_32_le_decode(doubled)[0]


def _double_words(run: str) -> str:
    return "".join([f"{unit} {unit}_" for unit in split_units(run)])


def _chain_character(folded: str) -> str:
    return folded if folded == "\n" or _WORDS.match(folded) or is_unit_character(folded) else "."


_CHAINED = FoldingTable(_chain_character)
_double_short = lru_cache(maxsize=16384)(_double_words)
