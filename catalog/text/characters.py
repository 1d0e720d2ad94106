"""What each single character folds to."""

import unicodedata
from functools import cache, lru_cache

from catalog.settings import SettingsError, config_file

VARIANTS_FILE = "kanji_variants.toml"
VOICING_MARKS = "\u3099\u309a"

# NFKC would put a space before ゛, and glue "tm" to the word before ™. A line break parts a field's values.
_BEFORE_NFKC = {"\n": "\n", "゛": "\u3099", "゜": "\u309a", "´": "'", "™": "™", "℠": "℠"}
_AFTER_NFKC = {
    **{chr(code): chr(code - 0x60) for code in range(ord("ァ"), ord("ヴ") + 1)},
    **dict(zip("ㇰㇱㇲㇳㇴㇵㇶㇷㇸㇹㇺㇻㇼㇽㇾㇿ", "くしすとぬはひふへほむらりるれろ", strict=True)),
    **dict(zip("ヵゕヶゖヽヾ〻", "かかけけゝゞ々", strict=True)),
    "ヷ": "ゔぁ",
    "ヸ": "ゔぃ",
    "ヹ": "ゔぇ",
    "ヺ": "ゔぉ",
    **dict(zip("øłđðħıŧ", "olddhit", strict=True)),
    "æ": "ae",
    "œ": "oe",
    "þ": "th",
    "♯": "#",
    **dict.fromkeys("‘’ʹʺʻʼʽʾʿ`", "'"),
}


@lru_cache(maxsize=4096)
def fold_character(character: str) -> str:
    """The folded form of a character, as far as it does not depend on its neighbours."""
    if character in _BEFORE_NFKC:
        return _BEFORE_NFKC[character]
    lowered = unicodedata.normalize("NFKC", character).casefold()
    return "".join(map(_fold_normalized, lowered))


@cache
def kanji_variants() -> dict[str, str]:
    """Each variant's usual form."""
    usual_forms: dict[str, str] = {}
    for name, groups in config_file(VARIANTS_FILE).items():
        if not isinstance(groups, str):
            raise SettingsError(f"{VARIANTS_FILE}: {name} must be a string of groups, such as '高髙 辺邊邉'")
        for usual, *variants in map(list, unicodedata.normalize("NFKC", groups).split()):
            for variant in variants:
                if variant != usual and usual_forms.setdefault(variant, usual) != usual:
                    raise SettingsError(f"{VARIANTS_FILE}: {variant} is in two groups")
    if both := sorted(usual_forms.keys() & usual_forms.values()):
        raise SettingsError(f"{VARIANTS_FILE}: {both[0]} is both a usual form and a variant")
    return usual_forms


def _fold_normalized(character: str) -> str:
    if character in _AFTER_NFKC:
        return _AFTER_NFKC[character]
    if character in VOICING_MARKS:
        return character
    category = unicodedata.category(character)
    if category[0] == "M" or category == "Cf":  # accents, variation selectors, zero-width characters
        return ""
    if category[0] == "Z" or category == "Cc":
        return " "
    if category == "Cs":  # a lone surrogate cannot be encoded
        return "\ufffd"
    if character < "\u3000" and (base := unicodedata.normalize("NFD", character)[0]) != character:
        return _fold_normalized(base)
    return kanji_variants().get(character, character)
