"""The known column names nearest to ones that are not known."""

from __future__ import annotations

from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import cache

from indexer.readers.tables.columns import column, header_key, listed_names
from indexer.readers.tables.layouts import is_private

MOST_NAMED = 30
_LONGEST_SHOWN = 40


def listed(names: Sequence[str], title_wanted: bool = False) -> str:
    """The names for a message, followed by what the unknown ones among them may have meant."""
    shown = [name[:_LONGEST_SHOWN] for name in names[:MOST_NAMED]]
    more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    hints = [f"{near} for {name}" for name in shown if (near := nearest(name, title_wanted))]
    return ", ".join(shown) + more + (f". Did you mean {', '.join(hints)}?" if hints else "")


def nearest(name: str, title_wanted: bool = False) -> str:
    """Empty if none is near. A borrower's column gets none: renaming it would publish it."""
    key = header_key(name[:_LONGEST_SHOWN])
    if not key or column(name) or is_private(name):
        return ""
    matcher = SequenceMatcher(b=key)
    best, found = 0.0, ""
    for other, word, is_title in _candidates():
        # One wrong character is much of a Japanese name, and little of an English one.
        least = 0.8 if key.isascii() else 0.5 if is_title and title_wanted else 0.66
        matcher.set_seq1(other)
        ratio = round(matcher.quick_ratio(), 2) >= least and round(matcher.ratio(), 2)
        if ratio >= least and ratio > best:
            best, found = ratio, word
    return found


@cache
def _candidates() -> list[tuple[str, str, bool]]:
    return [
        (header_key(word), word, meaning.field == "title")
        for meaning, words in listed_names().meanings()
        for word in words
    ]
