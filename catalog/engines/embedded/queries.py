"""The query tree as Tantivy queries."""

from functools import lru_cache, partial

import tantivy
from tantivy import Occur
from tantivy import Query as Native

from catalog.engines.embedded.layout import FILING_COLUMN, to_column
from catalog.engines.long_values import KEPT_CHARACTERS, shorten
from catalog.engines.simplifying import most_points, without_points
from catalog.query import And, Everything, Or, Phrase, Prefix, Query, Range, Scored, Terms

# A set query fills a bitmap of the whole index first; a union of a few terms can skip ahead instead.
FEW_TERMS = 16
_LARGEST_NUMBER = 2**62
_LONGEST_PATTERN = 40  # characters; a regular expression's size is limited


class Translator:
    def __init__(self, index: tantivy.Index) -> None:
        self._index = index
        self._schema = index.schema
        self._starting = lru_cache(512)(partial(_starting, self._schema))

    def matching(self, query: Query) -> Native:
        """The query's matches. The scores mean nothing."""
        return self._filter(without_points(query))

    def scoring(self, query: Query) -> Native:
        """The query's matches, with their points as the score."""
        if isinstance(query, Scored):
            return Native.const_score_query(self.matching(query.query), query.points)
        if isinstance(query, Or) and most_points(query):
            return Native.disjunction_max_query([self.scoring(option) for option in query.options])
        if isinstance(query, And) and most_points(query):
            return Native.boolean_query(
                [(Occur.Must, self.scoring(part)) for part in query.required or (Everything(),)]
                + [(Occur.MustNot, self.matching(part)) for part in query.excluded]
                + [(Occur.Should, self.scoring(part)) for part in query.optional]
            )
        return Native.const_score_query(self.matching(query), 0)

    def narrowed(self, native: Native, bounds: Range, *, inclusive: bool = True) -> Native:
        """Those matches that lie within the bounds, with the same scores."""
        within = Native.const_score_query(self._range(bounds, inclusive), 0)
        return Native.boolean_query([(Occur.Must, native), (Occur.Must, within)])

    def among(self, native: Native, terms: Terms) -> Native:
        """Those matches that have one of the terms. The scores mean nothing."""
        return Native.boolean_query([(Occur.Must, self._filter(terms)), (Occur.Must, native)])

    def _filter(self, query: Query) -> Native:
        match query:
            case Terms(field, values) if len(values) > FEW_TERMS:
                return Native.term_set_query(self._schema, field, [shorten(value) for value in values])
            case Terms(field, values):
                return _any([self._term(field, shorten(value)) for value in values])
            case Phrase(field, (token,)):
                return self._term(field, token)
            case Phrase(field, tokens):
                return Native.phrase_query(self._schema, field, list(tokens)) if tokens else _any([])
            case Prefix(field, start):
                return self._starting(field, start[:KEPT_CHARACTERS])
            case Range():
                return self._range(query, inclusive=True)
            case Or(options):
                return _any([self._filter(option) for option in options])
            case And(required, excluded):
                return Native.boolean_query(
                    [(Occur.Must, self._filter(part)) for part in required or (Everything(),)]
                    + [(Occur.MustNot, self._filter(part)) for part in excluded]
                )
            case Scored(inner):
                return self._filter(inner)
            case Everything():
                return Native.all_query()

    def _term(self, field: str, value: str) -> Native:
        return Native.term_query(self._schema, field, value, index_option="basic")

    def _range(self, bounds: Range, inclusive: bool) -> Native:
        if bounds.field == "filing":
            first = "a" if bounds.low is None else to_column(shorten(str(bounds.low)))
            last = "z" if bounds.high is None else to_column(shorten(str(bounds.high)))
            if first > last:
                return _any([])
            opening, closing = "[]" if inclusive else "{}"
            return self._index.parse_query(f"{FILING_COLUMN}:{opening}{first} TO {last}{closing}")
        step = 0 if inclusive else 1
        low = -_LARGEST_NUMBER if bounds.low is None else max(int(bounds.low) + step, -_LARGEST_NUMBER)
        high = _LARGEST_NUMBER if bounds.high is None else min(int(bounds.high) - step, _LARGEST_NUMBER)
        if low > high:
            return _any([])
        return Native.range_query(self._schema, bounds.field, tantivy.FieldType.Integer, low, high)


def _starting(schema: tantivy.Schema, field: str, start: str) -> Native:
    """A fuzzy query with no edits is a plain prefix, and the quicker to make. But it reads a whole character
    before refusing it, and so visits thousands of kanji in each segment."""
    if start.isascii() or len(start) > _LONGEST_PATTERN:
        return Native.fuzzy_term_query(schema, field, start, distance=0, prefix=True)
    literal = "".join(f"\\x{{{ord(character):x}}}" for character in start)
    return Native.regex_query(schema, field, f"{literal}(?s:.*)")


def _any(options: list[Native]) -> Native:
    if len(options) > 1:
        return Native.boolean_query([(Occur.Should, option) for option in options])
    return options[0] if options else Native.empty_query()
