"""Readings compared by sound: libraries, publishers and patrons spell the same sounds differently."""

import re
from bisect import bisect
from itertools import accumulate
from typing import NamedTuple

from catalog.text.alternatives import likeliest
from catalog.text.folding import WORD_LETTERS, FoldingTable, fold, is_unit_character, key

VOWEL_ROWS = {
    "あ": "あかがさざただなはばぱまやらわ",
    "い": "いきぎしじちぢにひびぴみりゐ",
    "う": "うくぐすずつづぬふぶぷむゆるゔ",
    "え": "えけげせぜてでねへべぺめれゑ",
    "お": "おこごそぞとどのほぼぽもよろを",
}
SMALL_KANA, LARGE_KANA = "ぁぃぅぇぉっゃゅょゎ", "あいうえおつやゆよわ"
KANA = re.compile("[ぁ-ゔ]")

_ONLY_KANA = re.compile("ー*[ぁ-ゔ][ぁ-ゔー]*")
_KANJI = re.compile("[\u4e00-\u9fff]")
_SAME_SOUND = dict(zip(SMALL_KANA + "ぢづゐゑを", LARGE_KANA + "じずいえお", strict=True)) | {"ー": ""}
_V_SYLLABLES = {"ゔぁ": "ば", "ゔぃ": "び", "ゔぇ": "べ", "ゔぉ": "ぼ", "ゔゅ": "びゅ", "ゔ": "ぶ"}
_PARTICLES = {"は": "わ", "へ": "え"}
# えい is not here: romaji always spells it out, and せかい is not せいかい.
_LENGTHENERS = {row: "おう" if vowel == "お" else vowel for vowel, row in VOWEL_ROWS.items()}

# Each pattern opens with the character it is about and then looks behind, which `re` scans much faster.
_LONG_VOWEL = re.compile(
    "[あいうえお](?:{})".format("|".join(f"(?<=[{row}][{v}])[{v}]*" for row, v in _LENGTHENERS.items()))
)
_SWALLOWED_START = re.compile(
    " (?=[あいうえお])(?:{}|(?<=う )(?=お))".format(
        "|".join(f"(?<=[{row}] )(?=[{v}])" for row, v in _LENGTHENERS.items())
    )
)
# In a reading without spaces, the likely start of a word is after a particle.
_SWALLOWED_BY_PARTICLE = re.compile(r"[のがに](?<=\S.)(?:(?<=の)(?=[うお])|(?<=が)(?=あ)|(?<=に)(?=い))")
_LATIN_GAP = re.compile(f" (?<=[{WORD_LETTERS}0-9'+#] )(?=[{WORD_LETTERS}0-9'+#])")
_STRAY_SIGNS = re.compile("['+#](?<![a-z'+#].)['+#]*")
_LONE_PARTICLE = re.compile(r"[はへ](?<!\S.)(?!\S)")
_INNER_PARTICLE = re.compile(r"[はへ](?<=\S.)")
_ANY_PARTICLE = re.compile(f"({_LONE_PARTICLE.pattern}|{_INNER_PARTICLE.pattern})")
_LONGEST_TAIL = 100


class Sounds(NamedTuple):
    forms: list[str]  # the whole ones, then the tails
    places: list[int]  # which reading each is a form of
    wholes: int


def _level_character(folded: str) -> str:
    if folded in _SAME_SOUND:
        return _SAME_SOUND[folded]
    return folded if folded in "\n'+#" or is_unit_character(folded) else " "


def _sound_character(folded: str) -> str:
    return _PARTICLES.get(folded) or _level_character(folded).strip(" \n'")


_LEVELLED = FoldingTable(_level_character)
_SOUNDS = FoldingTable(_sound_character)


def is_kana(text: str) -> bool:
    """Whether the text is kana, apart from spaces and punctuation."""
    if text.isascii() or _KANJI.search(text):
        return False
    return _ONLY_KANA.fullmatch(key(text)) is not None


def sound(text: str) -> str:
    """Equal for all spellings of one reading. Voicing is kept: プライド is not フライド."""
    heard = _SOUNDS.apply(text)
    if "ゔ" in heard or "+" in heard or "#" in heard:  # these depend on their neighbours
        heard = key(_level(text)).replace("は", "わ").replace("へ", "え")
    return _shorten(heard)


def indexed_sounds(readings: list[str]) -> Sounds:
    """The forms to index. Each pattern runs once over all the readings, so none may hold a line break.

    は and へ become わ and え only where they may be particles, so that へいわ does not find えいわ.
    A tail starts at a word whose first vowel is lost in the word before it, as ウタ's is in ハル ノ ウタ.
    """
    levelled = zip(readings, _LEVELLED.apply_each(readings), strict=True)
    words = "\n".join([_level(reading) if "ゔ" in line else line for reading, line in levelled])
    lines = _LONE_PARTICLE.sub(_as_spoken, _single_spaced(words)).split("\n")
    places = [*range(len(lines))]
    for place, line in enumerate(lines.copy()):
        if ("は" in line or "へ" in line) and _INNER_PARTICLE.search(line):
            lines.append(_INNER_PARTICLE.sub(_as_spoken, line))
            places.append(place)
    wholes = len(lines)
    words, ends = "\n".join(lines), [*accumulate([len(line) + 1 for line in lines])]
    for gap in (*_SWALLOWED_START.finditer(words), *_SWALLOWED_BY_PARTICLE.finditer(words)):
        lines.append(words[gap.end() : gap.end() + _LONGEST_TAIL].partition("\n")[0])
        places.append(places[bisect(ends, gap.end())])
    return Sounds(_join("\n".join(lines)).split("\n"), places, wholes)


def typed_sounds(kana: str, limit: int) -> list[str]:
    """The indexed forms that typed kana may stand for: each は or へ in it may be a particle, or not."""
    pieces = _ANY_PARTICLE.split(_level(kana.replace("\n", " ")))
    choices = [[piece, _PARTICLES[piece]] if place % 2 else [piece] for place, piece in enumerate(pieces)]
    all_particles = "".join(options[-1] for options in choices)
    return list(dict.fromkeys(map(_join, [*likeliest(choices, limit), all_particles])))


def _level(text: str) -> str:
    """One kana for each sound, and one space between words."""
    words = _LEVELLED.apply(text)
    if "ゔ" in words:
        words = fold(text)
        for syllable, plain in _V_SYLLABLES.items():
            words = words.replace(syllable, plain)
        words = _LEVELLED.apply(words)
    return _single_spaced(words)


def _single_spaced(words: str) -> str:
    words = _STRAY_SIGNS.sub(" ", words)
    while "  " in words:
        words = words.replace("  ", " ")
    return words


def _join(words: str) -> str:
    """Kana words run together; Latin words and numbers stay apart."""
    return _shorten(_LATIN_GAP.sub(".", words).replace(" ", ""))


def _shorten(levelled: str) -> str:
    """Long vowels made short, since romaji is mostly typed without them."""
    return _LONG_VOWEL.sub("", levelled)


def _as_spoken(particle: re.Match[str]) -> str:
    return _PARTICLES[particle[0]]
