"""Drops the clauses that need a term which no document has.

A typed query is tried in every way that it could be cut or read, and few of those ways exist in any one
catalogue. Tantivy would prepare each of them in every segment, for every search that a page makes.
"""

from functools import lru_cache

import tantivy

from catalog.engines.long_values import shorten
from catalog.query import NOTHING, And, Or, Phrase, Query, Scored, Terms

_KEPT_TERMS = 20_000


class Pruner:
    def __init__(self, searcher: tantivy.Searcher) -> None:
        self._frequency = lru_cache(_KEPT_TERMS)(searcher.doc_freq)

    def pruned(self, query: Query) -> Query:
        """The same matches, with the same points."""
        match query:
            case Phrase(field, tokens):
                return query if all(self._frequency(field, token) for token in tokens) else NOTHING
            case Terms(field, (value,)):
                return query if self._frequency(field, shorten(value)) else NOTHING
            case Or(options):
                kept = self._possible(options)
                return kept[0] if len(kept) == 1 else Or(kept) if kept else NOTHING
            case Scored(inner, points):
                inner = self.pruned(inner)
                return NOTHING if inner is NOTHING else Scored(inner, points)
            case And(required, excluded, optional):
                parts = []
                for part in map(self.pruned, required):
                    if part is NOTHING:
                        return NOTHING
                    parts.append(part)
                return And(tuple(parts), self._possible(excluded), self._possible(optional))
        return query

    def _possible(self, queries: tuple[Query, ...]) -> tuple[Query, ...]:
        return tuple([query for query in map(self.pruned, queries) if query is not NOTHING])
