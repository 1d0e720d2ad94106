"""Readings compared by sound: libraries, publishers and patrons spell the same sounds differently."""

import re
from collections.abc import Iterator

from catalog.text.alternatives import likeliest
from catalog.text.folding import fold, key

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
_SAME_SOUND = str.maketrans(SMALL_KANA + "ぢづゐゑをゔ", LARGE_KANA + "じずいえおぶ", "ー")
_V_SYLLABLES = {"ゔぁ": "ば", "ゔぃ": "び", "ゔぇ": "べ", "ゔぉ": "ぼ", "ゔゅ": "びゅ"}
_PARTICLES = {"は": "わ", "へ": "え"}
# えい is not here: romaji always spells it out, and せかい is not せいかい.
_LONG_VOWEL = re.compile(
    "|".join(f"(?<=[{row}])[{'おう' if vowel == 'お' else vowel}]+" for vowel, row in VOWEL_ROWS.items())
)


def is_kana(text: str) -> bool:
    """Whether the text is kana, apart from spaces and punctuation."""
    return _ONLY_KANA.fullmatch(key(text)) is not None


def sound(text: str) -> str:
    """The loosest fold of a reading. Voicing is kept: プライド is not フライド."""
    return shorten(level(key(text)).replace("は", "わ").replace("へ", "え"))


def level(folded: str) -> str:
    """One kana for each sound: no small kana, ぢ, づ, ゐ, ゑ, を, ゔ or ー."""
    if "ゔ" in folded:
        for syllable, plain in _V_SYLLABLES.items():
            folded = folded.replace(syllable, plain)
    return folded.translate(_SAME_SOUND)


def shorten(levelled: str) -> str:
    """Long vowels made short, since romaji is mostly typed without them."""
    return _LONG_VOWEL.sub("", levelled)


def typed_sounds(kana: str) -> Iterator[str]:
    yield from likeliest([[sound(fold(kana))]], 1)
