"""Kana written in romaji. It shares nothing with the portal's own romaji, which it is there to test."""

import re
import unicodedata

_ROWS = {
    "": "あいうえお", "k": "かきくけこ", "g": "がぎぐげご", "s": "さしすせそ", "z": "ざじずぜぞ",
    "t": "たちつてと", "d": "だぢづでど", "n": "なにぬねの", "h": "はひふへほ", "b": "ばびぶべぼ",
    "p": "ぱぴぷぺぽ", "m": "まみむめも", "r": "らりるれろ",
}  # fmt: skip
_KUNREI = {
    kana: start + vowel for start, row in _ROWS.items() for kana, vowel in zip(row, "aiueo", strict=True)
}
_KUNREI |= {"や": "ya", "ゆ": "yu", "よ": "yo", "わ": "wa", "ゐ": "i", "ゑ": "e", "を": "o", "ん": "n"}
_KUNREI |= {"ぢ": "zi", "づ": "zu", "ゔ": "vu", "ゎ": "wa", "ゕ": "ka", "ゖ": "ka"}
_HEPBURN = _KUNREI | {"し": "shi", "じ": "ji", "ち": "chi", "ぢ": "ji", "つ": "tsu", "ふ": "fu"}
_SMALL = dict(zip("ぁぃぅぇぉゃゅょ", ("a", "i", "u", "e", "o", "ya", "yu", "yo"), strict=True))
_SYLLABLE = re.compile("(.)([ぁぃぅぇぉゃゅょ]?)")


def hiragana(text: str) -> str:
    return re.sub("[ァ-ヶ]", lambda kana: chr(ord(kana[0]) - 0x60), unicodedata.normalize("NFKC", text))


def hepburn(kana: str) -> str:
    """As on a station sign without its macrons: shimbun, tokyo, matcha."""
    letters = re.sub("n(?=[bpm])", "m", _spell(kana, _HEPBURN)).replace("cch", "tch")
    return re.sub("(?<=o)[ou]|(?<=u)u|ー", "", letters)


def kunrei(kana: str) -> str:
    """With long vowels spelt out, as on a keyboard: sinbun, toukyou, mattya."""
    return re.sub("([aiueo]?)ー", r"\1\1", _spell(kana, _KUNREI))


def _spell(kana: str, table: dict[str, str]) -> str:
    letters = "".join(_syllable(*each, table) for each in _SYLLABLE.findall(hiragana(kana)))
    return re.sub("っ([b-df-hj-np-tv-z]?)", r"\1\1", letters)


def _syllable(kana: str, small: str, table: dict[str, str]) -> str:
    full = table.get(kana) or _SMALL.get(kana, kana)
    if not small or kana not in table:
        return full + _SMALL.get(small, "")
    start, end = {"ふ": "f", "つ": "ts", "う": "w", "い": "y"}.get(kana, full[:-1]), _SMALL[small]
    if start in ("sh", "ch", "j"):
        return start + end[-1]
    return start + ("ye" if small == "ぇ" and full[1:] == "i" else end)
