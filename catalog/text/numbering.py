"""Volume and series numbering in natural order: 第2巻 < 第10巻 < 第十一巻, 11 < 11a < 12, 上 < 中 < 下."""

import re
from functools import lru_cache

from catalog.text.folding import fold, key

UNNUMBERED = "~"
LONGEST_NUMBERING = 100  # characters that count

# The patterns below are written as `fold` leaves text: lower case, hiragana, new kanji forms.
_DIGITS = dict(zip("〇一二三四五六七八九零壱弐参", "01234567890123", strict=True))
_MULTIPLES = {"十": 10, "拾": 10, "百": 100, "千": 1000}
_TENS = str.maketrans({"廿": "二十", "卅": "三十", "丗": "三十"})
_ROMAN = {"i": 1, "v": 5, "x": 10, "l": 50}
_YEAR_BEFORE_ERA = {"明治": 1867, "大正": 1911, "昭和": 1925, "平成": 1988, "令和": 2018}
_YEAR_BEFORE_ERA |= {era[0]: year for era, year in _YEAR_BEFORE_ERA.items()} | {"慶応": 1864}
_SEQUENCES = ("首序", "上前正本乾天春甲", "中夏乙", "下後続坤地秋丙", "人冬丁")
_PLACES = {word: str(place) for place, words in enumerate(_SEQUENCES) for word in words}
_NAMED_NUMBERS = {
    name: number
    for names in (
        "january february march april may june july august september october november december",
        "jan feb mar apr may jun jul aug sep oct nov dec",
        "spring summer autumn winter",
        "one two three four five six seven eight nine ten",
        "first second third fourth fifth sixth seventh eighth ninth tenth",
    )
    for number, name in enumerate(names.split(), 1)
} | {"sept": 9, "fall": 3}
_LATIN_CAPTIONS = re.compile(
    "vol(?:ume)?s?|nos?|nr|num(?:ber)?|pt|parts?|bd|band|heft|teil|tome|book|issue|ser(?:ies)?|dai|kan|maki"
)
_KANJI_NUMBER = "[〇一二三四五六七八九十百千零壱弐参拾廿卅]"
_CAPTION = "通巻|通号|分冊|年度|その|其の|其|[第巻号冊集輯編篇部期回年月日版話章之]|(?<=[0-9巻上中下])の"
_PART = re.compile(
    rf"(?P<era>{'|'.join(_YEAR_BEFORE_ERA)}) *(?P<year>元|[0-9]+|{_KANJI_NUMBER}+)"
    r"|(?P<digits>[0-9]+)(?:(?:st|nd|rd|th)(?![a-z]))?"
    rf"|(?P<kanji>(?!参考|拾遺){_KANJI_NUMBER}+)"
    r"|(?P<first>初(?=[編篇集巻版号輯]))"
    rf"|(?P<range>[自従至](?= *(?:[第0-9]|{_KANJI_NUMBER}|{'|'.join(_YEAR_BEFORE_ERA)})))"
    rf"|(?P<caption>(?<![a-z0-9])[vtn]\.(?= *[0-9])|{_CAPTION})"
    rf"|(?P<place>[{''.join(_PLACES)}])(?=[\W0-9a-z{''.join(_PLACES)}第巻編篇冊期部集号の之季半]|$)"
    r"|(?P<latin>[a-z]+)"
    rf"|(?P<word>[^\W_](?:(?!{_CAPTION}|{_KANJI_NUMBER})[^\W_0-9a-z])*)"
)
_LEADING_YEAR = re.compile(
    r"\W*(?:(?P<western>(?:18|19|20)[0-9]{2})(?![0-9])"
    rf"|(?P<era>{'|'.join(_YEAR_BEFORE_ERA)}) *(?P<year>元|[0-9]+|{_KANJI_NUMBER}+))"
)
_ROMAN_NUMBER = re.compile("(?!l$)(?:xl|l?x{0,3})(?:ix|iv|v?i{0,3})")


@lru_cache(maxsize=8192)
def order_key(text: str) -> str:
    """A string that sorts as the numbering does: numbers, then 上 and 下, then words, then no numbering."""
    folded = fold(text[:LONGEST_NUMBERING].translate(_TENS))
    parts = [part for found in _PART.finditer(folded) if (part := _order_part(found))]
    if not parts and (words := key(folded)):
        return "3" + words
    return ".".join(parts) or UNNUMBERED


def leading_year(text: str) -> int | None:
    """The year that a numbering begins with: 2019春夏, 平成28年度版."""
    found = _LEADING_YEAR.match(fold(text[:LONGEST_NUMBERING].translate(_TENS)))
    if not found:
        return None
    if found["western"]:
        return int(found["western"])
    return _YEAR_BEFORE_ERA[found["era"]] + (1 if found["year"] == "元" else _number(found["year"]))


def sortable_number(digits: str) -> str:
    """Digits behind their count, so that 9 sorts before 10."""
    digits = digits.lstrip("0") or "0"
    return f"{len(digits)}{digits}" if len(digits) < 9 else f"9{len(digits):03}{digits}"


def _order_part(found: re.Match[str]) -> str:
    if found["era"]:
        year = 1 if found["year"] == "元" else _number(found["year"])
        return _numbered(_YEAR_BEFORE_ERA[found["era"]] + year)
    if number := found["digits"] or found["kanji"]:
        return _numbered(_number(number))
    if found["first"]:
        return _numbered(1)
    if found["place"]:
        return "2" + _PLACES[found["place"]]
    if word := found["latin"]:
        if word in _NAMED_NUMBERS:
            return _numbered(_NAMED_NUMBERS[word])
        if _is_roman(found):
            return _numbered(_roman(word))
        return "" if _LATIN_CAPTIONS.fullmatch(word) else "3" + word
    return "3" + found["word"] if found["word"] else ""


def _is_roman(found: re.Match[str]) -> bool:
    """The i of 11i is a letter that follows 11h."""
    after_digit = found.string[found.start() - 1 : found.start()].isdigit()
    return not after_digit and _ROMAN_NUMBER.fullmatch(found[0]) is not None


def _numbered(number: int) -> str:
    return "1" + sortable_number(str(number))


def _number(text: str) -> int:
    """Arabic digits, or kanji in either style: 二十三, 二三."""
    total, digits = 0, ""
    for character in text:
        if character in _MULTIPLES:
            total, digits = total + int(digits or 1) * _MULTIPLES[character], ""
        else:
            digits += _DIGITS.get(character, character)
    return total + int(digits or 0)


def _roman(text: str) -> int:
    values = [_ROMAN[letter] for letter in text]
    following = [*values[1:], 0]
    return sum(-value if value < after else value for value, after in zip(values, following, strict=True))
