"""What each single character folds to, and whether it is searchable."""

import unicodedata
from functools import cache, lru_cache

from catalog.settings import SettingsError, config_file

VARIANTS_FILE = "kanji_variants.toml"
VOICING_MARKS = "\u3099\u309a"
# Letters of the Latin, Greek and Cyrillic scripts, which make words. Any other letter is a unit alone.
WORD_LETTERS = "a-z\u00df-\u00f6\u00f8-\u02af\u0370-\u052f"

# Kanji, Hangul syllables and private-use characters (gaiji): Unicode has nothing to fold in these.
_PLAIN_BLOCKS = (range(0x3400, 0x4DC0), range(0x4E00, 0xA000), range(0xAC00, 0xD7A4), range(0xE000, 0xF900))

# Signs that NFKC would spoil: it puts a space before ゛, and glues "tm" to the word before ™.
_BEFORE_NFKC = {"゛": "\u3099", "゜": "\u309a", "´": "'", "™": "™", "℠": "℠"}
_AFTER_NFKC = {
    **{chr(code): chr(code - 0x60) for code in range(ord("ァ"), ord("ヴ") + 1)},
    **dict(zip("ㇰㇱㇲㇳㇴㇵㇶㇷㇸㇹㇺㇻㇼㇽㇾㇿ", "くしすとぬはひふへほむらりるれろ", strict=True)),
    **dict(zip("ヵゕヶゖヽヾ〻", "かかけけゝゞ々", strict=True)),
    **{"ヷ": "ゔぁ", "ヸ": "ゔぃ", "ヹ": "ゔぇ", "ヺ": "ゔぉ"},
    **dict(zip("øłđðħıŧ", "olddhit", strict=True)),
    **{"æ": "ae", "œ": "oe", "þ": "th", "♯": "#"},
    **dict.fromkeys("‘’ʹʺʻʼʽʾʿ`", "'"),
}


@lru_cache(maxsize=4096)
def fold_character(character: str) -> str:
    """The folded form of a character, as far as it does not depend on its neighbours."""
    if character in _BEFORE_NFKC:
        return _BEFORE_NFKC[character]
    lowered = unicodedata.normalize("NFKC", character).casefold()
    return "".join(map(_fold_normalized, lowered))


def is_searchable(folded: str) -> bool:
    """Whether a folded character belongs to a unit. Cn takes in kanji newer than this Python's Unicode."""
    category = unicodedata.category(folded)
    return category[0] in "LN" or category == "Co" or (category == "Cn" and folded >= "\U00020000")


@cache
def folding_table() -> list[int | str | None]:
    """`fold_character` for the Basic Multilingual Plane. `str.translate` reads a list faster than a dict."""
    table: list[int | str | None] = list(range(0x10000))
    for code in set(range(0x10000)).difference(*_PLAIN_BLOCKS):
        table[code] = _entry(fold_character.__wrapped__(chr(code)))
    for variant, usual in kanji_variants().items():
        if ord(variant) < len(table):
            table[ord(variant)] = _entry(usual)
    return table


@cache
def kanji_variants() -> dict[str, str]:
    """Each variant's usual form."""
    usual_forms: dict[str, str] = {}
    for name, groups in config_file(VARIANTS_FILE).items():
        if not isinstance(groups, str):
            raise SettingsError(f"{VARIANTS_FILE}: {name} must be a string of groups, such as '高髙 辺邊邉'")
        for usual, *variants in unicodedata.normalize("NFKC", groups).split():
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


def _entry(folded: str) -> int | str | None:
    return ord(folded) if len(folded) == 1 else folded or None
