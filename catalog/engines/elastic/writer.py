"""Writes to one Elasticsearch index, in bulk and while the caller prepares the next rows."""

import hashlib
import secrets
import threading
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

import msgspec

from catalog.engines.elastic.connection import BUSY_STATUSES, Connection, reason_of
from catalog.engines.elastic.indices import WRITE_MARK
from catalog.engines.elastic.queries import matching
from catalog.engines.interface import MAX_WINDOW, EngineError, EngineUnavailable, Row
from catalog.engines.long_values import shorten_row
from catalog.query import And, Terms, term
from catalog.schema import Kind

BULK_BYTES = 4_000_000
RETRY_PAUSES: Sequence[float] = (0.2, 0.5, 1, 2, 4, 8, 16)  # seconds
SWEEP_OWNERS = 50_000
_BULKS_AT_ONCE = 2
_LONGEST_ID = 512  # bytes


class _Operation(NamedTuple):
    id: str
    lines: bytes


class BulkWriter:
    """Core Elasticsearch cannot delete by query. So every document gets this writer's mark, and a
    sweep finds and deletes the replaced owners' documents that lack it."""

    def __init__(
        self,
        connection: Connection,
        index: str,
        fields: Mapping[str, Kind],
        refresh: Callable[[], None],
        *,
        fresh: bool,
    ) -> None:
        self._connection = connection
        self._index = index
        self._fields = fields
        self._refresh = refresh
        self._fresh = fresh
        self._mark = secrets.token_hex(8)
        self._opening = f'{{"{WRITE_MARK}":"{self._mark}",'.encode()
        self._unswept: list[str] = []
        self._waiting: list[_Operation] = []
        self._waiting_bytes = 0
        self._sending: deque[Future[None]] = deque()
        self._senders = ThreadPoolExecutor(_BULKS_AT_ONCE, "bulk")
        self._closed = threading.Event()

    def replace(self, owners: Sequence[str], rows: Sequence[Row]) -> None:
        for row in rows:
            source = shorten_row(row.json, self._fields)[1:]
            self._queue(row.id, b'{"index":{"_id":%b}}\n%b%b\n' % (_quoted_id(row.id), self._opening, source))
        if not self._fresh:
            self._unswept += owners
            if len(self._unswept) >= SWEEP_OWNERS:
                self._sweep()

    def finish(self) -> None:
        self._sweep()
        self._drain()

    def close(self) -> None:
        self._closed.set()
        self._senders.shutdown(cancel_futures=True)

    def _sweep(self) -> None:
        if not self._unswept:
            return
        self._drain()
        with self._connection.reporting():
            self._refresh()
            for at in range(0, len(self._unswept), SWEEP_OWNERS):
                self._delete_stale(tuple(self._unswept[at : at + SWEEP_OWNERS]))
        # A deletion must not overtake a later row that gives the same ID to another owner.
        self._drain()
        self._unswept = []

    def _delete_stale(self, owners: tuple[str, ...]) -> None:
        stale = matching(And((Terms("owner", owners),), (term(WRITE_MARK, self._mark),)))
        after = None
        while True:
            hits = self._connection.writing.search(
                index=self._index,
                query=stale,
                size=MAX_WINDOW,
                sort=["rank"],
                search_after=after,
                track_total_hits=False,
                allow_partial_search_results=False,
            )["hits"]["hits"]
            for hit in hits:
                self._queue(hit["_id"], b'{"delete":{"_id":%b}}\n' % _quoted_id(hit["_id"]))
            if len(hits) < MAX_WINDOW:
                return
            after = hits[-1]["sort"]

    def _queue(self, id: str, lines: bytes) -> None:
        self._waiting.append(_Operation(id, lines))
        self._waiting_bytes += len(lines)
        if self._waiting_bytes >= BULK_BYTES:
            self._dispatch()

    def _dispatch(self) -> None:
        while len(self._sending) > _BULKS_AT_ONCE:
            self._sending.popleft().result()
        self._sending.append(self._senders.submit(self._send, self._waiting))
        self._waiting, self._waiting_bytes = [], 0

    def _drain(self) -> None:
        if self._waiting:
            self._dispatch()
        while self._sending:
            self._sending.popleft().result()

    def _send(self, operations: list[_Operation]) -> None:
        """Every operation names its ID, so sending one twice does no harm."""
        for pause in (*RETRY_PAUSES, None):
            try:
                operations, trouble = self._attempt(operations)
            except EngineUnavailable as error:
                trouble = error
                self._connection.probe()
            if trouble is None:
                return
            if pause is None or self._closed.wait(pause):
                raise trouble

    def _attempt(self, operations: list[_Operation]) -> tuple[list[_Operation], EngineError | None]:
        """The operations that the server was too busy for, and what it said."""
        self._connection.refuse_if_silent()
        with self._connection.reporting():
            answer = self._connection.writing.perform_request(
                "POST",
                f"/{self._index}/_bulk",
                params={"filter_path": "errors,items.*.status,items.*.error"},
                headers={"accept": "application/json", "content-type": "application/x-ndjson"},
                body=b"".join(operation.lines for operation in operations),
            )
        postponed, trouble = [], None
        for operation, item in zip(operations, answer["items"], strict=True) if answer["errors"] else ():
            (outcome,) = item.values()
            if "error" not in outcome:
                continue
            if outcome["status"] not in BUSY_STATUSES:
                raise EngineError(f"The index did not take {operation.id}: {reason_of(outcome['error'])}")
            postponed.append(operation)
            trouble = self._connection.refusal(outcome["status"], outcome["error"])
        return postponed, trouble


def _quoted_id(id: str) -> bytes:
    encoded = id.encode()
    return msgspec.json.encode(id if len(encoded) <= _LONGEST_ID else hashlib.sha256(encoded).hexdigest())
