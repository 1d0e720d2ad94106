"""The points that order a query's matches. A document gets its best tier's, and a few for each word."""

import re
import unicodedata
from collections.abc import Iterator

from catalog.query import Query, Scored, term
from catalog.text import folding
from portal.search.recollections import given_name_first, short_surname_and_title
from portal.search.words import all_of, any_of, glued, numbered, searchable_words, spoken, written

WORDS_WITH_POINTS = 4  # at 2 points each they stay below the 10 between tiers
MOST_WORDS_IN_A_NAME = 3
LONGEST_RANKED_QUERY = 100  # characters; a longer one has so few matches that only the title counts

_HIRAGANA = re.compile(r"[ぁ-ゖ\s]+")

Tiers = Iterator[tuple[int, Query | None]]


def ranking(text: str) -> tuple[Query, ...]:
    """Optional clauses, to go beside `matching(text)`."""
    words = searchable_words(text)
    if not words:
        return ()
    tiers = [*_number(text), *_title(text)]
    if len(text) <= LONGEST_RANKED_QUERY:
        tiers += [*_creator_and_title(words), *_reading(text), *_other_fields(text)]
    clauses = [any_of(_scored(query, points) for points, query in tiers)]
    if len(words) > 1:
        clauses += map(_word_points, words[:WORDS_WITH_POINTS])
    return tuple(clause for clause in clauses if clause is not None)


def _scored(query: Query | None, points: int) -> Query | None:
    return None if query is None else Scored(query, points)


def _number(text: str) -> Tiers:
    # A short number, such as 1984, is a title sooner than a call number.
    yield (240 if len(folding.key(text)) >= 8 else 100), numbered(text)


def _creator_and_title(words: list[str]) -> Tiers:
    """漱石 こころ means the novel, even above a study whose whole title is 漱石「こころ」."""
    cuts = list(glued(words[0]) if len(words) == 1 else _names_at_either_end(words))
    yield 220, any_of(all_of([name, written(["title"], rest, "whole")]) for name, rest in cuts)
    if len(words) == 1:
        yield 190, short_surname_and_title(words[0])
    else:
        yield 210, any_of(all_of([name, _whole_other_form(rest)]) for name, rest in cuts)
        yield 150, any_of(all_of([name, written(["title"], rest, "start")]) for name, rest in cuts)


def _names_at_either_end(words: list[str]) -> Iterator[tuple[Query, str]]:
    for count in range(1, min(MOST_WORDS_IN_A_NAME + 1, len(words))):
        for name, rest in ((words[:count], words[count:]), (words[-count:], words[:-count])):
            if query := all_of(map(_in_a_name, name)):
                yield query, " ".join(rest)


def _in_a_name(text: str) -> Query | None:
    return any_of([written(["name"], text), spoken(["name_reading"], text), given_name_first(text)])


def _whole_other_form(text: str) -> Query | None:
    return any_of([written(["other_title"], text, "whole"), spoken(["title_reading"], text, "whole")])


def _title(text: str) -> Tiers:
    yield 200, written(["title"], text, "whole")
    yield 160, written(["title"], text, "start")
    yield 140, written(["title"], text)
    yield 130, written(["other_title"], text, "whole")
    yield 90, written(["other_title"], text)


def _reading(text: str) -> Tiers:
    """Hiragana is typed for its sound. Katakana is typed as the title has it, and readings are folded
    loosely, so there a reading ranks below any spelling: ビール finds ビル last. Letters may be either."""
    whole = spoken(["title_reading"], text, "whole")
    if whole is None:
        return
    start = spoken(["title_reading"], text, "start")
    if _HIRAGANA.fullmatch(unicodedata.normalize("NFKC", text)):
        yield from ((180, whole), (120, start), (80, spoken(["title_reading"], text)))
    else:
        yield (135 if folding.key(text).isascii() else 40), whole
        yield 50, written(["publisher", "note"], text)
        yield 30, start
    yield 20, spoken(["name_reading"], text, "start")


def _other_fields(text: str) -> Tiers:
    yield 110, term("name_key", folding.key(text))
    yield 60, written(["name", "subject", "series"], text)


def _word_points(word: str) -> Query | None:
    return any_of([_scored(written(["title"], word), 2), _scored(_in_a_name(word), 1)])
