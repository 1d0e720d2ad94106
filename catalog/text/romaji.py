"""Romaji read as kana: Hepburn, Kunrei, Nihon-shiki and keyboard spellings, with or without long vowels."""

import re
import unicodedata

from catalog.text.alternatives import likeliest
from catalog.text.folding import SIGNED_UNITS, fold

_ROWS = {
    "": "あ い う え お",
    "k": "か き く け こ",
    "g": "が ぎ ぐ げ ご",
    "s": "さ し す せ そ",
    "z": "ざ じ ず ぜ ぞ",
    "t": "た ち/てぃ つ/とぅ て と",
    "d": "だ でぃ/ぢ づ/どぅ で ど",
    "n": "な に ぬ ね の",
    "h": "は ひ ふ へ ほ",
    "b": "ば び ぶ べ ぼ",
    "p": "ぱ ぴ ぷ ぺ ぽ",
    "m": "ま み む め も",
    "y": "や い ゆ え/いぇ よ",
    "r": "ら り る れ ろ",
    "w": "わ うぃ/ゐ う うぇ/ゑ を/うぉ",
    "f": "ふぁ ふぃ ふ ふぇ ふぉ",
    "v": "ゔぁ ゔぃ ゔ ゔぇ ゔぉ",
    "x": "ぁ ぃ ぅ ぇ ぉ",
    "sh": "しゃ し しゅ しぇ しょ",
    "ch": "ちゃ ち ちゅ ちぇ ちょ",
    "j": "じゃ じ じゅ じぇ じょ",
    "ts": "つぁ つぃ つ つぇ つぉ",
    "kw": "か/くぁ くぃ く くぇ くぉ",
    "gw": "が/ぐぁ ぐぃ ぐ ぐぇ ぐぉ",
}
_BEFORE_Y = dict(zip("kgszjtcdnhbpmrfvx", [*"きぎしじじちちぢにひびぴみりふゔ", ""], strict=True))
# Each spelling's kana, the likeliest first.
_SYLLABLES: dict[str, list[str]] = {
    **{
        start + vowel: kana.split("/")
        for start, row in _ROWS.items()
        for vowel, kana in zip("aiueo", row.split(), strict=True)
    },
    **{
        f"{start}y{vowel}": [kana + small]
        for start, kana in _BEFORE_Y.items()
        for vowel, small in zip("aueo", "ゃゅぇょ", strict=True)
    },
    "dyu": ["でゅ", "ぢゅ"],
    "tyu": ["ちゅ", "てゅ"],
    "thi": ["てぃ"],
    "dhi": ["でぃ"],
    "dhu": ["でゅ"],
    "dzu": ["づ"],
    "xtu": ["っ"],
    "xtsu": ["っ"],
    "ltu": ["っ"],
    "ltsu": ["っ"],
}
_PIECE = re.compile(
    r"(?P<keyboard_n>nn(?![aiueoy]))"
    r"|(?P<n>n(?![aiueo]|y[aueo])|m(?=[bpm]))"
    r"|(?P<double>(?P<consonant>[bcdfghjkprstvz])(?=(?P=consonant))|t(?=ch))"
    r"|(?P<long_o>(?<=o)h(?![aiueo]|y[auo]))"
    rf"|(?P<syllable>{'|'.join(sorted(_SYLLABLES, key=len, reverse=True))})"
    r"|(?P<number>[0-9]+)"
    r"|(?P<gap>[\W_]+)"
    r"|(?P<other>.)"
)
_FIXED = {"keyboard_n": "ん", "n": "ん", "double": "っ", "long_o": "う"}
_LONG_VOWEL = re.compile("([aiueo])[\u0304\u0302^]")


def to_kana(text: str) -> str | None:
    """The likeliest hiragana, with a space between words; None if the text is not romaji."""
    return next(iter(kana_spellings(text, 1)), None)


def kana_spellings(text: str, limit: int) -> list[str]:
    """What the romaji may stand for, the likeliest first: kenichi is けにち or けんいち."""
    marked = unicodedata.normalize("NFKD", text).lower()
    plain = fold(_LONG_VOWEL.sub(lambda long: "ou" if long[1] == "o" else long[1] * 2, marked))
    if not re.search("[aiueo]", plain) or any(unit in plain for unit in SIGNED_UNITS):
        return []
    choices: list[list[str]] = []
    for piece in _PIECE.finditer(plain):
        if piece.lastgroup == "other":
            return []
        choices.append(_kana(piece, plain[piece.start() - 1 : piece.start()]))
    return [spelling.strip() for spelling in likeliest(choices, limit)]


def _kana(piece: re.Match[str], before: str) -> list[str]:
    spelling, kind = piece[0], piece.lastgroup
    if kind == "gap":
        return ["" if spelling == "'" or (spelling == "-" and before == "n") else " "]
    if kind == "number":
        return [spelling]
    if kind != "syllable":
        return [_FIXED[str(kind)]]
    kana = _SYLLABLES[spelling]
    if spelling[0] == "n" and before.isalpha():  # an apostrophe left out, or a keyboard's nn
        return [*kana, ("" if before == "n" else "ん") + _SYLLABLES[spelling[1:]][0]]
    if spelling[0] == "h" and before == "o":  # passport spelling: Ohishi
        return [*kana, "お" + _SYLLABLES[spelling[1:]][0]]
    return kana
