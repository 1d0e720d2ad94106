"""The client, and its failures in Tadoru's words."""

import os
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple, TypeVar

from elasticsearch import ApiError, ConnectionTimeout, Elasticsearch, SSLError, TransportError

from catalog.engines.elastic.access import client_options, node_urls
from catalog.engines.interface import EngineError, EngineUnavailable
from catalog.settings import Settings

# In seconds.
GLANCE_TIMEOUT = 3.0  # for what a working server answers at once
WRITE_TIMEOUT = 300
SLOW_SEARCH = 1.0  # after this, ask whether the server is there at all
REST = 2.0  # a silent server is left alone for this long

BUSY_STATUSES = frozenset({429, 502, 503, 504})
_REQUESTS_AT_ONCE = 32

Answer = TypeVar("Answer")


class _Clients(NamedTuple):
    process: int
    glancing: Elasticsearch
    searching: Elasticsearch
    writing: Elasticsearch
    searchers: ThreadPoolExecutor
    probing: threading.Lock


class Connection:
    """A server that hangs would hold every thread of the portal. So once all nodes are found silent,
    requests fail at once, and only one at a time tries the server again."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._urls = node_urls(settings)
        self._name = "Elasticsearch at " + ", ".join(self._urls)
        self._opened: _Clients | None = None
        self._silent_at: float | None = None
        self.time_limit = settings.elasticsearch_timeout

    @property
    def writing(self) -> Elasticsearch:
        """The patient client. Use it inside `reporting`."""
        return self._clients().writing

    def glance(self, request: Callable[[Elasticsearch], Answer]) -> Answer:
        self.refuse_if_silent()
        return self._glance(request)

    def search(self, request: Callable[[Elasticsearch], Answer]) -> Answer:
        """Waits for a slow search up to the time limit, but only while the server shows signs of life."""
        self.refuse_if_silent()
        clients = self._clients()
        answer = clients.searchers.submit(request, clients.searching)
        while not wait([answer], SLOW_SEARCH).done:
            self.glance(_sign_of_life)
        with self.reporting():
            return answer.result()

    def probe(self) -> None:
        """Find out whether the server has fallen silent, so that the next request need not wait for it."""
        with suppress(EngineError):
            self.glance(_sign_of_life)

    def refuse_if_silent(self) -> None:
        silent_at = self._silent_at
        if silent_at is None:
            return
        probing = self._clients().probing
        if time.monotonic() - silent_at < REST or not probing.acquire(blocking=False):
            raise self._no_answer("it timed out a moment ago")
        try:
            self._glance(_sign_of_life)
            self._silent_at = None
        finally:
            probing.release()

    def _glance(self, request: Callable[[Elasticsearch], Answer]) -> Answer:
        with self.reporting():
            try:
                return request(self._clients().glancing)
            except ConnectionTimeout:
                self._silent_at = time.monotonic()
                raise

    def _clients(self) -> _Clients:
        # A forked process makes its own: two processes on one socket would read each other's answers.
        if self._opened and self._opened.process == os.getpid():
            return self._opened
        nodes = len(self._urls)
        try:
            client = Elasticsearch(
                self._urls,
                max_retries=nodes,
                retry_on_status=(),
                connections_per_node=_REQUESTS_AT_ONCE,
                **client_options(self._settings),
            )
        except (ValueError, OSError) as error:
            raise EngineUnavailable(
                f"{self._name} cannot be used: {error}. The URL has the form http://localhost:9200; "
                "`elasticsearch_ca_file` is a PEM file, and needs https."
            ) from None
        self._opened = _Clients(
            os.getpid(),
            client.options(request_timeout=GLANCE_TIMEOUT / min(nodes, 3), retry_on_timeout=nodes > 1),
            # The server ends a search at the limit; the margin lets it say so.
            client.options(request_timeout=self.time_limit + GLANCE_TIMEOUT),
            client.options(request_timeout=WRITE_TIMEOUT),
            ThreadPoolExecutor(_REQUESTS_AT_ONCE, "search"),
            threading.Lock(),
        )
        return self._opened

    def close(self) -> None:
        opened, self._opened = self._opened, None
        if opened and opened.process == os.getpid():
            opened.searchers.shutdown(wait=False)
            opened.writing.close()

    @contextmanager
    def reporting(self) -> Iterator[None]:
        try:
            yield
        except ApiError as error:
            detail = error.body.get("error", error.message) if isinstance(error.body, dict) else error.message
            raise self.refusal(error.status_code, detail) from error
        except SSLError as error:
            raise EngineUnavailable(
                f"{self._name} has no trusted TLS connection ({error.message}). "
                "Check `elasticsearch_ca_file`, and that the certificate names this host."
            ) from error
        except TransportError as error:
            raise self._no_answer(str(error)) from error

    def _no_answer(self, cause: str) -> EngineUnavailable:
        return EngineUnavailable(
            f"{self._name} does not answer ({cause}). Check that it is running, and `elasticsearch_url`."
        )

    def refusal(self, status: int, error: Any) -> EngineError:
        reason = reason_of(error)
        if status in (401, 403):
            return EngineUnavailable(f"{self._name} denies access: {reason}")
        if status in BUSY_STATUSES or status == 404:
            return EngineUnavailable(f"{self._name} cannot answer now: {reason}")
        return EngineError(f"{self._name} refused the request: {reason}")


def _sign_of_life(client: Elasticsearch) -> None:
    with suppress(ApiError):  # a refusal is one too
        client.perform_request("HEAD", "/")


def reason_of(error: Any) -> str:
    """The innermost cause, which is the one that says what is wrong."""
    while isinstance(error, dict) and (cause := error.get("caused_by") or error.get("root_cause")):
        error = cause[0] if isinstance(cause, list) else cause
    return str(error.get("reason") or error.get("type") if isinstance(error, dict) else error)[:300]
