"""Historical kana spelling (歴史的仮名遣い) respelt as it is pronounced."""

import re

from catalog.text.readings import VOWEL_ROWS

_INNER_H = str.maketrans("はひふへほ", "わいうえお")
_A_TO_O = dict(zip(VOWEL_ROWS["あ"], "おこごそぞとどのほぼぽもよろお", strict=True))
_E_TO_I = dict(zip("けげせぜてでねへべぺめれ", "きぎしじちじにひびぴみり", strict=True))
_BEFORE_U = _A_TO_O | {e: i + "ょ" for e, i in _E_TO_I.items()} | {i: i + "ゅ" for i in _E_TO_I.values()}
_FUSED = re.compile(f"[{''.join(_BEFORE_U)}](?=う)")
_LABIAL = re.compile("([くぐ])[わゎ]")


def modern_spellings(hiragana: str) -> list[str]:
    """おもひで is おもいで, and てふてふ ちょうちょう. わらふ does not fuse, so both are given."""
    plain = _LABIAL.sub(lambda found: "か" if found[1] == "く" else "が", hiragana)
    plain = plain[:1] + plain[1:].translate(_INNER_H)
    fused = _FUSED.sub(lambda found: _BEFORE_U[found[0]], plain)
    return [spelling for spelling in dict.fromkeys((plain, fused)) if spelling != hiragana]
