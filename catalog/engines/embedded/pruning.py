"""Drops the clauses that need a term which no document has.

A typed query is tried in every way that it could be cut or read, and few of those ways exist in any one
catalogue. Tantivy would prepare each of them in every segment, for every search that a page makes.
"""

from functools import lru_cache, partial

import tantivy

from catalog.engines.embedded.queries import FEW_TERMS
from catalog.engines.long_values import shorten
from catalog.query import And, Or, Phrase, Prefix, Query, Scored, Terms

NOTHING = Or(())

_KEPT_TERMS = 20_000


class Pruner:
    def __init__(self, searcher: tantivy.Searcher) -> None:
        self._frequency = lru_cache(_KEPT_TERMS)(searcher.doc_freq)
        self._spelt_out = lru_cache(_KEPT_TERMS)(partial(_spelt_out, searcher))

    def pruned(self, query: Query) -> Query:
        """The same matches, with the same points."""
        match query:
            case Phrase(field, tokens):
                return query if all(self._frequency(field, token) for token in tokens) else NOTHING
            case Terms(field, (value,)):
                return query if self._frequency(field, shorten(value)) else NOTHING
            case Prefix(_, start) if len(start) > 2 and start.endswith("_"):
                return self._spelt_out(query)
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


def _spelt_out(searcher: tantivy.Searcher, word: Prefix) -> Query:
    """A Latin word is sought as the start of its pairs. That takes an automaton, which is slow to build."""
    pairs = searcher.terms_with_prefix(word.field, word.start, None, FEW_TERMS + 1)
    if len(pairs) > FEW_TERMS:
        return word
    return Terms(word.field, tuple(pair for pair, _ in pairs)) if pairs else NOTHING
