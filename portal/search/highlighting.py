"""Where a typed word is in a text, as positions in the text's own spelling.

A word is looked for in the folded text, as the index does. Only when it is there are positions traced back.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate

from catalog.text.characters import VOICING_MARKS, fold_character
from catalog.text.folding import SIGNED_UNITS, WORD_LETTERS, fold, key, split_units, units
from catalog.text.readings import KANA, sound
from catalog.text.romaji import kana_spellings
from catalog.text.tokens import MOST_SPELLINGS

Span = tuple[int, int]

_WITHIN_A_UNIT = re.compile(f"[{WORD_LETTERS}]{{2}}|[0-9]{{2}}")
_BEYOND_READINGS = re.compile(f"[^ぁ-ゔー{WORD_LETTERS}0-9+#]")
_DASH_AFTER_KANA = re.compile("[-－−‐―](?<=[ぁ-ゔァ-ヴｦ-ﾟ].)")
_LONGEST_CACHED = 300
_SMALL_AFTER_V = "ぁぃぅぇぉ"


class Word:
    """A word or a phrase of a query, prepared once for all the rows of a page."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.key = key(text)
        self._spellings = [
            found for found in {tuple(units(each)) for each in _with_long_vowels(text)} if found
        ]
        if _BEYOND_READINGS.search(self.key):
            kana = []
        else:
            kana = [text] if KANA.search(self.key) else kana_spellings(text, MOST_SPELLINGS)
        self._sounds = [found for found in dict.fromkeys(map(sound, kana)) if found]
        self.can_be_heard = bool(self._sounds)

    def written_in(self, text: str) -> list[Span]:
        spans = []
        for spelling, joined in _keys(text) if len(text) <= _LONGEST_CACHED else _keys.__wrapped__(text):
            for wanted in self._spellings:
                if (letters := "".join(wanted)) in joined:
                    folded = fold(spelling)
                    places = _places(joined, folded)
                    found = [
                        (places[start], places[end - 1] + 1) for start, end in _occurrences(letters, joined)
                    ]
                    spans += _traced(spelling, folded, [at for at in found if _is_whole(folded, at, wanted)])
        return spans

    def spoken_in(self, text: str) -> list[Span]:
        """Where the word is heard in a reading. A long vowel is marked with its syllable."""
        if not self._sounds or not text:
            return []
        heard = _sound(text)
        if wanted := next((each for each in self._sounds if each in heard), ""):
            folded = fold(text)
            places = _sound_places(heard, folded)
            found = [
                (places[start], _syllable_end(folded, places[end - 1], places[end]))
                for start, end in _occurrences(wanted, heard)
            ]
            return _traced(text, folded, found)
        # In ハル ノ ウタ, ウ is heard as the length of ノ; yet ウタ is a word.
        if any(each[0] in "あいうえお" and each[1:] in heard for each in self._sounds):
            for gap in re.finditer(r"\s+", text):
                rest = text[gap.end() :]
                if _sound(rest).startswith(tuple(self._sounds)):
                    return [(start + gap.end(), end + gap.end()) for start, end in self.spoken_in(rest)[:1]]
        return []


def merged(spans: Iterable[Span]) -> list[Span]:
    """In order, with those that touch or overlap made one."""
    done: list[Span] = []
    for start, end in sorted(spans):
        if done and start <= done[-1][1]:
            done[-1] = (done[-1][0], max(end, done[-1][1]))
        elif start < end:
            done.append((start, end))
    return done


def _with_long_vowels(text: str) -> list[str]:
    """Older systems wrote サ-ビス for サービス. Both spellings have the same length."""
    other = _DASH_AFTER_KANA.sub("ー", text)
    return [text] if other == text else [text, other]


@lru_cache(maxsize=4096)
def _keys(text: str) -> list[tuple[str, str]]:
    return [(spelling, key(spelling)) for spelling in _with_long_vowels(text)]


_sound = lru_cache(maxsize=4096)(sound)


def _occurrences(wanted: str, text: str) -> Iterator[Span]:
    start = text.find(wanted)
    while start >= 0:
        yield start, start + len(wanted)
        start = text.find(wanted, start + 1)


def _places(joined: str, folded: str) -> Sequence[int]:
    """Where each character of the key is in the folded text."""
    if len(joined) == len(folded):
        return range(len(folded))
    place = -1
    return [place := folded.find(character, place + 1) for character in joined]


def _is_whole(folded: str, span: Span, wanted: tuple[str, ...]) -> bool:
    """Latin words and numbers match whole: "cat" is not in "education"."""
    start, end = span
    if (start and _WITHIN_A_UNIT.match(folded, start - 1)) or _WITHIN_A_UNIT.match(folded, end - 1):
        return wanted[-1] in SIGNED_UNITS and not (start and _WITHIN_A_UNIT.match(folded, start - 1))
    return tuple(split_units(folded[start:end])) == wanted


def _sound_places(heard: str, folded: str) -> list[int]:
    """Where each sound begins in the folded text; then the text's end."""
    places: list[int] = []
    for place, character in enumerate(folded):
        if len(places) == len(heard):
            break
        if character in _SMALL_AFTER_V and folded[place - 1 : place] == "ゔ":
            continue
        next_sound = heard[len(places)]
        if _sound(character) == next_sound or (character == "ゔ" and next_sound in "ばびぶべぼ"):
            places.append(place)
    return places + [len(folded)] * (len(heard) + 1 - len(places))


def _syllable_end(folded: str, start: int, next_start: int) -> int:
    end = start + 1
    while end < next_start and folded[end].isalpha():
        end += 1
    return min(end, len(folded))


@lru_cache(maxsize=8192)
def _width(character: str) -> int:
    """How many folded characters this one makes. A voicing mark joins its kana; 〱 repeats two."""
    folded = fold_character(character)
    return 2 if folded in ("〱", "〲") else len(folded.strip(VOICING_MARKS))


def _traced(text: str, folded: str, spans: list[Span]) -> list[Span]:
    """Spans of the folded text as spans of the text. A selector or a voicing mark stays with its letter."""
    if not spans:
        return []
    lengths = [0, *accumulate(map(_width, text))]
    length_at: Callable[[int], int] = lengths.__getitem__
    if lengths[-1] != len(folded):  # Hangul jamo, or an iteration mark with nothing to repeat
        length_at = lambda place: len(fold(text[:place]))  # noqa: E731
    places = range(len(text) + 1)
    traced = []
    for start, end in spans:
        last = min(bisect_left(places, end, key=length_at), len(text))
        traced.append(
            (
                bisect_right(places, start, key=length_at) - 1,
                bisect_right(places, length_at(last), key=length_at) - 1,
            )
        )
    return traced
