"""What a search engine does for Tadoru. Both engines give the same answers, in the same order."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import Literal, NamedTuple, Protocol

from msgspec import Struct

from catalog.documents import Document
from catalog.query import Query

Sort = Literal["relevance", "newest", "oldest", "filing", "filing_reversed"]

MAX_WINDOW = 10_000  # offset + limit; cursors go further


class EngineError(Exception):
    """The engine refused or failed; the message says why in a librarian's words."""


class EngineUnavailable(EngineError):
    """The engine cannot be reached, did not answer in time, or has only part of the index."""


class IndexDamaged(EngineUnavailable):
    """The index is not as it was written. Waiting does not mend it; a fresh one does."""


class BadCursor(ValueError):
    """A cursor that no search with this sort has given."""


class Count(Struct, frozen=True):
    """Ask for the commonest values of a facet or number field; all of them if `limit` is None."""

    field: str
    limit: int | None = None


class Request(Struct, frozen=True):
    query: Query
    sort: Sort = "relevance"
    limit: int = 20  # 0 asks for the total and the counts only
    offset: int = 0
    after: str | None = None  # a hit's cursor: start behind that hit
    counts: tuple[Count, ...] = ()
    # Leave out a hit with the `sole_work` of an earlier one, to save reading it. The total and the counts
    # include it. Behind a cursor an engine may give such hits all the same.
    one_a_work: bool = False


class Hit(NamedTuple):
    document: Document
    cursor: str  # URL-safe
    points: int  # 0 unless sorted by relevance


class Results(NamedTuple):
    total: int  # exact, and the same whatever `after` is
    hits: list[Hit]
    counts: dict[str, list[tuple[str, int]]]  # exact; by count, then by value in code point order


class Row(NamedTuple):
    """A document ready to index: a JSON object of the schema's fields, then `body`, the encoded Document."""

    id: str
    json: bytes


class Writer(Protocol):
    def replace(self, owners: Sequence[str], rows: Sequence[Row]) -> None:
        """Make `rows` the only documents of `owners`. An owner is given at most once to one writer."""


class Engine(Protocol):
    """Safe to share between threads, and to create before a fork. With no index yet, it finds nothing."""

    def search(self, request: Request) -> Results: ...

    def search_many(self, requests: Sequence[Request]) -> list[Results]: ...

    def values(self, field: str, start: str, within: Query) -> list[str]:
        """Each value of a listed or facet field that has this start, among the matches, by code point."""

    def writing(self, *, fresh: bool = False) -> AbstractContextManager[Writer]:
        """Change the index; all of it is searchable when the block ends. The caller admits one writer.

        With `fresh`, or when there is no index, build a new one beside the live one and switch in one
        step at the end. If the block raises, the new one is dropped.
        """

    def identity(self) -> str | None:
        """A name that is new for each fresh index; None if there is none, or it is damaged or out of date."""

    def version(self) -> str:
        """A value that changes whenever what is searchable does. Cheap enough to ask on every request."""

    def check(self, *, thorough: bool = False) -> None:
        """Raise EngineUnavailable unless the engine answers, and IndexDamaged unless its index is whole.

        Cheap enough to ask often, unless `thorough`, which may read the whole index.
        """

    def close(self) -> None: ...
