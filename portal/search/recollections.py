"""Ways in which patrons put a name or a title that no record has. Each is narrow, to bring in no noise."""

import re
from collections.abc import Iterator

from catalog.query import Query, term
from catalog.text import folding
from catalog.text.historical import modern_spellings
from catalog.text.readings import is_kana, sound
from catalog.text.romaji import to_kana
from portal.search.words import LONGEST_GLUED_WORD, all_of, any_of, spoken, written

SPOKEN_NAME_LENGTHS = range(3, 14)  # in kana
SHORTEST_SPOKEN_TITLE = 2
COMPARED_KANA = 7  # of a title beside a spoken name; every way of cutting the word costs this many clauses
SHORTEST_SPOKEN_PAIR = 7
SHORTEST_HISTORICAL = 4  # あさひ is not あさい

_KANJI = re.compile("[\u3400-\u9fff]")
_HIRAGANA = re.compile("[ぁ-ゖゝゞ]+")
_DIVIDED = re.compile(r"\w[・･=＝]\w")


def recollected(word: str) -> Query | None:
    """What a query of one word may mean besides itself."""
    return any_of([short_surname_and_title(word), *_spoken_name_and_title(word), *_historical(word)])


def given_name_first(word: str) -> Query | None:
    """ハンス・アンデルセン for アンデルセン, ハンス・クリスチャン."""
    return term("name_key", folding.key(word)) if _DIVIDED.search(word) else None


def short_surname_and_title(word: str) -> Query | None:
    """森舞姫. So many words begin with a surname of one character that the rest must be a whole title."""
    units = folding.units(word)
    if not 2 < len(units) <= LONGEST_GLUED_WORD:
        return None
    return any_of(
        all_of([term("name_key", surname), written(["title"], " ".join(rest), "whole")])
        for surname, rest in ((units[0], units[1:]), (units[-1], units[:-1]))
        if _KANJI.match(surname)
    )


def _spoken_name_and_title(word: str) -> Iterator[Query | None]:
    """だざいおさむはしれめろす, or the same in romaji."""
    kana = folding.key(word if is_kana(word) else to_kana(word) or "")
    if not SHORTEST_SPOKEN_PAIR <= len(kana) <= LONGEST_GLUED_WORD:
        return
    for length in SPOKEN_NAME_LENGTHS:
        if len(kana) - length < SHORTEST_SPOKEN_TITLE:
            return
        for name, title in ((kana[:length], kana[length:]), (kana[-length:], kana[:-length])):
            whole = len(title) <= COMPARED_KANA
            heard = spoken(["title_reading"], title[:COMPARED_KANA], "whole" if whole else "start")
            yield all_of([term("name_key", sound(name)), heard])


def _historical(word: str) -> Iterator[Query | None]:
    if SHORTEST_HISTORICAL <= len(word) <= LONGEST_GLUED_WORD and _HIRAGANA.fullmatch(word):
        for spelling in modern_spellings(folding.key(word)):
            yield spoken(["title_reading"], spelling, "whole")
