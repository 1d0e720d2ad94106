"""Text as the engines see it: overlapping pairs of units, matched as phrases."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Literal

from catalog.query import Or, Phrase, Prefix, Query
from catalog.text.folding import units
from catalog.text.readings import is_kana, sound
from catalog.text.romaji import kana_spellings

Anchor = Literal["", "start", "whole"]


def index_tokens(values: Iterable[str]) -> str:
    chain = ["|"]
    for value in values:
        if found := units(value):
            chain += [*found, "|"]
    return " ".join(map("_".join, pairwise(chain)))


def index_reading_tokens(values: Iterable[str]) -> str:
    return index_tokens(map(sound, values))


def match(field: str, text: str, anchor: Anchor = "") -> Query | None:
    found = units(text)
    if not found:
        return None
    chain = ["|"] * bool(anchor) + found + ["|"] * (anchor == "whole")
    if len(chain) == 1:
        return Prefix(field, chain[0] + "_")
    return Phrase(field, tuple(map("_".join, pairwise(chain))))


def match_reading(field: str, text: str, anchor: Anchor = "") -> Query | None:
    spellings = [text] if is_kana(text) else kana_spellings(text, 8)
    options = tuple(query for kana in spellings if (query := match(field, sound(kana), anchor)))
    return Or(options) if options else None
