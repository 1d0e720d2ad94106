"""Which documents a typed query finds. Nothing here gives points."""

from enum import IntEnum
from functools import lru_cache

from catalog.query import NOTHING, And, Everything, Or, Prefix, Query
from catalog.schema import READING_FIELDS, TEXT_FIELDS
from catalog.text import folding
from catalog.text.tokens import Anchor
from portal.query import fields
from portal.query.expression import AllOf, AnyOf, Expression, Field, Not, Words, leaves
from portal.query.parsing import parse
from portal.search.clauses import MATCHING_CLAUSES, shortened, within
from portal.search.recollections import given_name_first, recollected
from portal.search.words import (
    all_of,
    any_of,
    glued,
    numbered,
    searchable_words,
    size,
    spoken,
    written,
)
from portal.search.years import overlapping

# Someone who types more words than this separates them, so none is tried as a name glued to a title.
MOST_WORDS_WITH_GLUE = 2
# "ai" is inside a tenth of all readings. Alone, so few letters must begin one.
SHORT_ROMAJI = 3
BRIEF_GLUE = 4  # tokens of the title beside a name, where there is no room for all

# A field's spellings and readings. Subjects, series and publishers share one field of readings with
# other titles, so it cannot answer for any one of them.
INDEX_FIELDS: dict[Field, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "": (TEXT_FIELDS, READING_FIELDS),
    "title": (("title", "other_title"), ("title_reading",)),
    "author": (("name",), ("name_reading",)),
    "subject": (("subject",), ()),
    "series": (("series",), ()),
    "publisher": (("publisher",), ()),
    "note": (("note",), ()),
}


class Effort(IntEnum):
    """How many ways of meeting a word are tried. A long query gets the most that there is room for."""

    TITLES_AND_NAMES = 0
    AS_WRITTEN = 1
    LIKELIEST_SOUND = 2
    BRIEF = 3
    FULL = 4


@lru_cache(maxsize=64)  # a page asks for its rows, its tabs and its facets
def matching(text: str) -> Query:
    if not text:
        return Everything()
    expression = parse(text)
    found = matching_expression(expression)
    if _may_be_a_title(text, expression) and (title := written(["title"], text, "whole")):
        return Or((found, shortened(title, 24)))
    return found


def matching_expression(expression: Expression) -> Query:
    for effort in (Effort.FULL, Effort.BRIEF, Effort.LIKELIEST_SOUND):
        if size(query := _query(expression, effort)) <= MATCHING_CLAUSES:
            return query
    return (
        within(_query(expression, Effort.AS_WRITTEN), MATCHING_CLAUSES)
        or within(_query(expression, Effort.TITLES_AND_NAMES), MATCHING_CLAUSES)
        or NOTHING
    )


def _may_be_a_title(text: str, expression: Expression) -> bool:
    """DO NOT DISTURB and 年: 一つの物語 are well-formed queries, and must still find the books so called."""
    return "NOT" in text.split() or any(words.field for words, _ in leaves(expression))


def _query(expression: Expression, effort: Effort) -> Query:
    match expression:
        case Words():
            return _words(expression, effort) or NOTHING
        case AnyOf(parts):
            return Or(tuple(_query(part, effort) for part in parts))
        case Not(part):
            return And((Everything(),), (_query(part, effort),))
        case AllOf(parts):
            return And(
                tuple(_query(part, effort) for part in parts if not isinstance(part, Not)),
                tuple(_query(part.part, effort) for part in parts if isinstance(part, Not)),
            )


def _words(words: Words, effort: Effort) -> Query | None:
    text, field = words.text, words.field
    if field not in INDEX_FIELDS:
        return _coded(field, text)
    if words.truncated:
        return any_of(Prefix(name, folding.key(text)) for name in INDEX_FIELDS[field][0])
    if words.whole:
        return written(INDEX_FIELDS[field][0], text, "whole")
    if words.phrase:
        return _word(text, field, effort, alone=True)
    each = list(dict.fromkeys(searchable_words(text)))
    if not each:
        return None
    with_glue = not field and len(each) <= MOST_WORDS_WITH_GLUE
    every_word = all_of(
        any_of([_word(word, field, effort, len(each) == 1), _glued(word, effort) if with_glue else None])
        for word in each
    )
    if len(text.split()) == 1:
        return any_of([every_word, recollected(text) if with_glue and effort >= Effort.BRIEF else None])
    # Spaces mean nothing in an ISBN, and a reading may be divided otherwise than the library divides it.
    return any_of([every_word, None if field else numbered(text), _by_sound(text, field, effort, "")])


def _coded(field: Field, value: str) -> Query | None:
    if field == "year":
        span = fields.years(value)
        return overlapping(*span) if span else None
    if field == "ndc":
        number = fields.class_number(value)
        return Prefix("ndc_number", number) if number else None
    return numbered(value)


def _word(word: str, field: Field, effort: Effort, alone: bool) -> Query | None:
    spellings = INDEX_FIELDS[field][0]
    if effort == Effort.TITLES_AND_NAMES and not field:
        return written(("title", "name"), word)
    key = folding.key(word)
    short = alone and key.isascii() and len(key) <= SHORT_ROMAJI
    sound = _by_sound(word, field, effort, "start" if short else "")
    name = given_name_first(word) if field in ("", "author") else None
    return any_of([written(spellings, word), sound, name, None if field else numbered(word)])


def _by_sound(text: str, field: Field, effort: Effort, anchor: Anchor) -> Query | None:
    if effort < Effort.LIKELIEST_SOUND:
        return None
    found = (spoken([reading], text, anchor) for reading in INDEX_FIELDS[field][1])
    if effort == Effort.LIKELIEST_SOUND:
        return any_of(each.options[0] if isinstance(each, Or) else each for each in found)
    return any_of(found)


def _glued(word: str, effort: Effort) -> Query | None:
    """A name and a title with no space between them."""
    if effort < Effort.LIKELIEST_SOUND:
        return None
    if effort == Effort.FULL:
        return any_of(all_of([name, written(("title", "other_title"), rest)]) for name, rest in glued(word))
    found = any_of(all_of([name, written(["title"], rest)]) for name, rest in glued(word))
    return found and shortened(found, BRIEF_GLUE)
