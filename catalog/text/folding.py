"""One form for all the ways of writing a text: width, case, accents, kana, iteration marks, variant kanji."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from itertools import compress, count
from operator import itemgetter

from catalog.text.characters import VOICING_MARKS, fold_character

# Two units and their joint must stay below the 255 characters at which Elasticsearch cuts a token.
LONGEST_UNIT = 60
SIGNED_UNITS = ("c++", "c#", "f#")
# The Latin, Greek and Cyrillic letters, which make words. Any other letter is a unit alone.
WORD_LETTERS = "a-z\u00df-\u00f6\u00f8-\u02af\u0370-\u052f"

_ASCII_OUTSIDE_KEYS = bytes(code for code in range(128) if not chr(code).isalnum() and chr(code) not in "+#")
_UNLEARNT = 0
_LEFT_UNDONE = re.compile("[\x00\U00010000-\U0010ffff]")
_REPEATED_KANJI = re.compile("々(?<=([\u4e00-\u9fff]).)")
_NEEDS_CONTEXT = re.compile("[\u3099\u309aゝゞ々〱-〵\u1100-\u11ff]")  # marks, and Hangul jamo
_MARK = re.compile("([\u3099\u309aゝゞ々〱〲]|[〳〴]〵)")
_REPEATABLE = re.compile("[ぁ-ゔ\u3400-\u9fff\ufa0e-\ufa29\U00020000-\U0003ffff]+")
# Ken'ichi, don't and O'Brien are one word each; Alice's and l'amour are two.
_INNER_APOSTROPHE = re.compile(r"'(?:(?<=n')(?=[aeiouyt])|(?<=(?<![a-z])o'))")
_UNIT = re.compile(
    "|".join(map(re.escape, SIGNED_UNITS))
    + rf"|[{WORD_LETTERS}]{{1,{LONGEST_UNIT}}}|[0-9]{{1,{LONGEST_UNIT}}}"
    # Gaiji, and kanji newer than this Python's Unicode, are letters too.
    + "|[^\\W_]|[\ue000-\uf8ff\U00020000-\U0010ffff]"
)


class FoldingTable:
    """Folds a text and rewrites each folded character by `rule`, mostly in one `str.translate`.

    Characters are learnt as they are met, so starting costs nothing. Those that depend on their
    neighbours, or lie beyond the Basic Multilingual Plane, are never learnt and take the long way.
    """

    def __init__(self, rule: Callable[[str], str]) -> None:
        self._rule = lru_cache(maxsize=4096)(rule)
        # `translate` reads a list faster than a dict, and writes a code faster than a string.
        self._entries: list[int | str | None] = [_UNLEARNT] * 0x10000

    def apply(self, text: str) -> str:
        if "々" in text:  # by far the commonest of those that depend on a neighbour
            text = _REPEATED_KANJI.sub(itemgetter(1), text)
        done = text.translate(self._entries)
        return self._apply_slowly(text) if _LEFT_UNDONE.search(done) else done

    def apply_each(self, lines: list[str]) -> list[str]:
        """Many texts at once. None may hold a line break, and the rule must leave line breaks alone."""
        self._learn("\n")
        done = "\n".join(lines).translate(self._entries).split("\n")
        for place in compress(count(), map(_LEFT_UNDONE.search, done)):
            done[place] = self.apply(lines[place])
        return done if lines else []

    def _apply_slowly(self, text: str) -> str:
        for character in set(text):
            if character <= "\uffff" and self._entries[ord(character)] == _UNLEARNT:
                self._learn(character)
        return "".join(map(self._rule, _fold_in_context("".join(map(fold_character, text)))))

    def _learn(self, character: str) -> None:
        folded = fold_character(character)
        if not _NEEDS_CONTEXT.search(folded):
            entry = "".join(map(self._rule, folded))
            self._entries[ord(character)] = ord(entry) if len(entry) == 1 else entry or None


def is_unit_character(folded: str) -> bool:
    return _UNIT.match(folded) is not None


_FOLDED = FoldingTable(str)
_KEYS = FoldingTable(lambda folded: folded if folded in "+#" or is_unit_character(folded) else "")


def fold(text: str) -> str:
    """The text folded, with its spaces and punctuation. Voicing marks and ー are kept."""
    return _FOLDED.apply(text)


def units(text: str) -> list[str]:
    """The folded text's kanji and kana one by one, and its Latin words and numbers whole."""
    return split_units(fold(text))


def split_units(folded: str) -> list[str]:
    return _UNIT.findall(_INNER_APOSTROPHE.sub("", folded) if "'" in folded else folded)


@lru_cache(maxsize=256)  # a record asks for the same few again and again
def key(text: str) -> str:
    """The units joined: equal for two spellings of one title or name."""
    if text.isascii():
        joined = text.encode().translate(None, _ASCII_OUTSIDE_KEYS).lower().decode()
    else:
        joined = _KEYS.apply(text)
    return "".join(units(text)) if "+" in joined or "#" in joined else joined


def _fold_in_context(text: str) -> str:
    first, *rest = _MARK.split(text)
    done = list(first)
    for mark, following in zip(rest[::2], rest[1::2], strict=True):
        if mark in VOICING_MARKS:
            done[-1:] = _voice("".join(done[-1:]), mark)
        else:
            done += _repeat("".join(done[-1 if mark in "ゝゞ々" else -2 :]), mark)
        done += following
    return unicodedata.normalize("NFC", re.sub("[〳-〵]", "", "".join(done)))


def _voice(kana: str, mark: str) -> str:
    return unicodedata.normalize("NFC", kana + mark)[:1].replace(mark, "")


def _repeat(before: str, mark: str) -> str:
    """What an iteration mark stands for; nothing, if nothing comes before it."""
    if not _REPEATABLE.fullmatch(before):
        return ""
    plain = unicodedata.normalize("NFD", before[0])[0]
    if mark[0] in "ゞ〲〴":
        return _voice(plain, "\u3099") + before[1:]
    return plain if mark == "ゝ" else before
