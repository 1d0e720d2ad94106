"""Which documents a typed query finds. Nothing here gives points."""

from catalog.query import Everything, Query
from catalog.schema import READING_FIELDS, TEXT_FIELDS
from catalog.text import folding
from portal.search.words import (
    NOTHING,
    all_of,
    any_of,
    glued,
    numbered,
    searchable_words,
    size,
    spoken,
    written,
)

# Someone who types more words than this separates them, so none is tried as a name glued to a title.
MOST_WORDS_WITH_GLUE = 2
# "ai" is inside a tenth of all readings. Alone, so few letters must begin one.
SHORT_ROMAJI = 3
LARGEST_QUERY = 6000  # clauses; Elasticsearch's own limit grows with its heap


def matching(text: str) -> Query:
    if not text:
        return Everything()
    words = searchable_words(text)
    if not words:
        return NOTHING
    full = any_of([_every_word(words), _as_one_word(text)])
    return (full if size(full) <= LARGEST_QUERY else _as_written(words)) or NOTHING


def _every_word(words: list[str]) -> Query | None:
    """Each word in some field, not necessarily the same one."""
    return all_of(
        any_of(
            [
                written(TEXT_FIELDS, word),
                _in_a_reading(word, alone=len(words) == 1),
                numbered(word),
                _name_glued_to_title(word) if len(words) <= MOST_WORDS_WITH_GLUE else None,
            ]
        )
        for word in dict.fromkeys(words)
    )


def _as_one_word(text: str) -> Query | None:
    """Spaces mean nothing in an ISBN, and a reading may be divided otherwise than the library divides it."""
    return any_of([numbered(text), spoken(READING_FIELDS, text)]) if len(text.split()) > 1 else None


def _as_written(words: list[str]) -> Query | None:
    """A query so long was pasted, not typed by ear."""
    return all_of(any_of([written(TEXT_FIELDS, word), numbered(word)]) for word in dict.fromkeys(words))


def _in_a_reading(word: str, alone: bool) -> Query | None:
    key = folding.key(word)
    short = alone and key.isascii() and len(key) <= SHORT_ROMAJI
    return spoken(READING_FIELDS, word, "start" if short else "")


def _name_glued_to_title(word: str) -> Query | None:
    return any_of(all_of([name, written(("title", "other_title"), rest)]) for name, rest in glued(word))
