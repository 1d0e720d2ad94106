"""Writes to one generation of the embedded index."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

import msgspec
import tantivy

from catalog.cores import usable_cores
from catalog.engines.embedded.layout import leave_out_column_terms, with_columns
from catalog.engines.interface import EngineError, Row
from catalog.engines.long_values import shorten
from catalog.schema import Kind

# Shared by the threads. The larger it is, the larger the first segments are and the less there is to merge.
_HEAP_BYTES = 400_000_000
_CORES_A_THREAD = 3  # making a row takes about twice as long as indexing it
_MOST_THREADS = 3


class EmbeddedWriter:
    def __init__(self, index: tantivy.Index, fields: Mapping[str, Kind], *, fresh: bool) -> None:
        leave_out_column_terms(index)
        self._writer = index.writer(_HEAP_BYTES, min(usable_cores() // _CORES_A_THREAD or 1, _MOST_THREADS))
        self._schema = index.schema
        self._fields = fields
        self._fresh = fresh

    def replace(self, owners: Sequence[str], rows: Sequence[Row]) -> None:
        if owners and not self._fresh:
            # A deletion reaches only the documents added before it.
            stale = tantivy.Query.term_set_query(self._schema, "owner", [shorten(owner) for owner in owners])
            self._writer.delete_documents_by_query(stale)
        for row in rows:
            try:
                self._writer.add_json(with_columns(row.json, self._fields))
            except (ValueError, msgspec.DecodeError) as error:
                raise EngineError(f"The index did not take {row.id}: {error}") from error

    def commit(self) -> None:
        self._writer.commit()
        self._writer.wait_merging_threads()

    def abandon(self) -> None:
        """Forget what is not committed, and release the index's lock."""
        with suppress(ValueError, RuntimeError):  # the failure that led here is the one to report
            self._writer.rollback()
            self._writer.wait_merging_threads()
