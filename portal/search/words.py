"""The ways in which typed words can meet a document. Matching and ranking are both built from these."""

from collections.abc import Iterable, Iterator

from catalog import identifiers
from catalog.query import And, Or, Phrase, Query, Scored, term
from catalog.text import folding, tokens
from catalog.text.tokens import Anchor

# In characters. One character, such as 森, begins too many titles to be taken for a name.
GLUED_NAME_LENGTHS = range(2, 25)
LONGEST_GLUED_WORD = 48


def searchable_words(text: str) -> list[str]:
    return [word for word in text.split() if folding.units(word)]


def any_of(queries: Iterable[Query | None]) -> Query | None:
    options = tuple(query for query in queries if query is not None)
    return Or(options) if len(options) > 1 else next(iter(options), None)


def all_of(queries: Iterable[Query | None]) -> Query | None:
    """None, meaning that it cannot match, if any part is None."""
    parts = list(queries)
    required = tuple(query for query in parts if query is not None)
    if len(required) < len(parts):
        return None
    return required[0] if len(required) == 1 else And(required)


def size(query: Query | None) -> int:
    """As Elasticsearch counts clauses, which it limits: every token of a phrase is one."""
    match query:
        case And(required, excluded, optional):
            return sum(map(size, required + excluded + optional))
        case Or(options):
            return sum(map(size, options))
        case Scored(inner):
            return size(inner)
        case Phrase(_, found):
            return len(found)
    return int(query is not None)


def written(fields: Iterable[str], text: str, anchor: Anchor = "") -> Query | None:
    return any_of(tokens.match(field, text, anchor) for field in fields)


def spoken(fields: Iterable[str], text: str, anchor: Anchor = "") -> Query | None:
    return any_of(tokens.match_reading(field, text, anchor) for field in fields)


def numbered(text: str) -> Query | None:
    key = identifiers.search_key(text)
    return term("number", key) if key else None


def glued(word: str) -> Iterator[tuple[Query, str]]:
    """Each way to cut 夏目漱石こころ or こころ夏目漱石 in two: the query for the name, and the rest."""
    units = folding.units(word)
    for length in GLUED_NAME_LENGTHS:
        if not length < len(units) <= LONGEST_GLUED_WORD:
            return
        yield term("name_key", "".join(units[:length])), " ".join(units[length:])
        yield term("name_key", "".join(units[-length:])), " ".join(units[:-length])
