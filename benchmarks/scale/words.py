"""Words and names with their readings: from Aozora Bunko's catalogue, or else made up."""

import random
import re
from pathlib import Path
from typing import NamedTuple

from benchmarks.ranking.romanizing import hepburn
from catalog.model import Entity
from indexer.readers.files import read

_KATAKANA = str.maketrans({code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)})
_PLAIN_WORD = re.compile("[ぁ-んァ-ヶー一-龥]{1,7}")
_PLAIN_READING = re.compile("[ぁ-んー]+")
_SYLLABLES = "かきくけこさしすせそたちつてとなにのはふほまみむもやゆよらりるれろがぎごじだどばぶ"


class Word(NamedTuple):
    text: str
    kana: str
    romaji: str


class Vocabulary(NamedTuple):
    words: list[Word]
    surnames: list[Word]
    given_names: list[Word]
    source: str


def word(text: str, hiragana: str) -> Word:
    return Word(text, hiragana.translate(_KATAKANA), hepburn(hiragana))


def joined(*words: Word) -> Word:
    texts, kana, romaji = zip(*words, strict=True)
    return Word("".join(texts), " ".join(kana), " ".join(romaji))


def vocabulary(aozora: Path | None) -> Vocabulary:
    if aozora is None or not aozora.is_file():
        chance = random.Random(0)
        return Vocabulary(*(_made_up(chance, count) for count in (8000, 700, 900)), "made up")
    titles, surnames, given_names = {}, {}, {}
    for record in read([aozora]):
        if not isinstance(record, Entity):
            continue
        titles[record.label] = record.reading
        for link in record.links:
            names, readings = link.target.label.split(", "), link.target.reading.split(", ")
            if link.target.type == "person" and len(names) == len(readings) == 2:
                surnames[names[0]], given_names[names[1]] = readings
    return Vocabulary(_plain(titles), _plain(surnames), _plain(given_names), "Aozora Bunko")


def _plain(readings: dict[str, str]) -> list[Word]:
    """Short ones first, so that the commonest words are short, as in real titles."""
    pairs = [p for p in readings.items() if _PLAIN_WORD.fullmatch(p[0]) and _PLAIN_READING.fullmatch(p[1])]
    chance = random.Random(0)
    return [
        word(*pair) for pair in sorted(sorted(pairs), key=lambda p: abs(len(p[0]) - 2) + 4 * chance.random())
    ]


def _made_up(chance: random.Random, count: int) -> list[Word]:
    kanji = [bytes([row, cell]).decode("euc_jp") for row in range(0xB0, 0xCF) for cell in range(0xA1, 0xFF)]
    sounds = {each: "".join(chance.choices(_SYLLABLES, k=2)) for each in kanji}
    spellings = ("".join(chance.choices(kanji, k=chance.choice((1, 2, 2, 2, 3, 4)))) for _ in range(count))
    return [word(text, "".join(map(sounds.__getitem__, text))) for text in spellings]
