"""Filing order for browse lists and title sorts: 五十音, then A to Z, then the rest."""

import re
import unicodedata

from catalog.text.folding import key, units
from catalog.text.numbering import sortable_number
from catalog.text.readings import LARGE_KANA, SMALL_KANA, VOWEL_ROWS

LONGEST_PART = 120  # characters of a title or reading that count

_UNVOICED = {code: unicodedata.normalize("NFD", chr(code))[0] for code in range(ord("ぁ"), ord("ゔ") + 1)}
_PLAIN = {code: ord(kana) for code, kana in _UNVOICED.items()} | str.maketrans(SMALL_KANA, LARGE_KANA)
_PLAIN_KANA = [_PLAIN.get(code, code) for code in range(0xA000)]  # `translate` is slow on what a table lacks
_VOWEL_OF = {kana: vowel for vowel, row in VOWEL_ROWS.items() for kana in row}
_DIGIT = re.compile("[0-9]")
_LENGTHENED = re.compile("(.)(ー+)")


def filing_key(label: str, reading: str = "") -> str:
    """A string that sorts letter by letter. Voicing and small kana, then the label, only break ties.

    The key of what a patron types to start a browse list is never above that of a heading it begins.
    """
    read = _spell(reading) if reading else ""
    spelt = read or _spell(label)
    plain = spelt if spelt.isascii() else spelt.translate(_PLAIN_KANA)
    if "ー" in plain:
        plain = _LENGTHENED.sub(lambda long: long[1] + _VOWEL_OF.get(long[1], "") * len(long[2]), plain)
    # " " and "!" sort below every unit, so a heading comes before those that it begins.
    voicing = "" if plain == spelt else "!" + spelt
    homophone = " " + _spell(label) if read else ""
    return _section(plain) + plain + voicing + homophone


def _spell(text: str) -> str:
    spelt = key(text)
    if _DIGIT.search(spelt):
        spelt = "".join([sortable_number(unit) if "0" <= unit < ":" else unit for unit in units(text)])
    return spelt[:LONGEST_PART]


def _section(plain: str) -> str:
    if "ぁ" <= plain[:1] <= "ん":
        return "1"
    if "a" <= plain[:1] <= "z":
        return "2"
    return "3" if plain else "4"
