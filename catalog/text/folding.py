"""One form for all the ways of writing a text: width, case, accents, kana, iteration marks, variant kanji."""

import re
import unicodedata

from catalog.text.characters import VOICING_MARKS, WORD_LETTERS, fold_character, folding_table

# Two units and their joint must stay below the 255 characters at which Elasticsearch cuts a token.
LONGEST_UNIT = 60
SIGNED_UNITS = ("c++", "c#", "f#")

_ASTRAL = re.compile("[\U00010000-\U0010ffff]")
# Voicing marks, iteration marks, Hangul jamo, and whatever lies beyond the table.
_NEEDS_CONTEXT = re.compile("[\u3099\u309aゝゞ々〱-〵\u1100-\u11ff\U00010000-\U0010ffff]")
_MARK = re.compile("([\u3099\u309aゝゞ々〱〲]|[〳〴]〵)")
_REPEATABLE = re.compile("[ぁ-ゔ\u3400-\u9fff\ufa0e-\ufa29\U00020000-\U0003ffff]+")
# Ken'ichi, don't and O'Brien are one word each; Alice's and l'amour are two.
_INNER_APOSTROPHE = re.compile(r"'(?:(?<=n')(?=[aeiouyt])|(?<=(?<![a-z])o'))")
_UNIT = re.compile(
    "|".join(map(re.escape, SIGNED_UNITS))
    + rf"|[{WORD_LETTERS}]{{1,{LONGEST_UNIT}}}|[0-9]{{1,{LONGEST_UNIT}}}"
    + "|[^\\W_]|[\ue000-\uf8ff\U00020000-\U0010ffff]"
)


def fold(text: str) -> str:
    """The text folded, with its spaces and punctuation. Voicing marks and ー are kept."""
    folded = text.translate(folding_table())
    return _fold_in_context(folded) if _NEEDS_CONTEXT.search(folded) else folded


def units(text: str) -> list[str]:
    """The folded text's kanji and kana one by one, and its Latin words and numbers whole."""
    return _UNIT.findall(_INNER_APOSTROPHE.sub("", fold(text)))


def key(text: str) -> str:
    """Equal for two spellings of one title or name."""
    return "".join(units(text))


def _fold_in_context(text: str) -> str:
    text = _ASTRAL.sub(lambda found: fold_character(found[0]), text)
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
