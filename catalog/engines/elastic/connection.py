"""The client, and its failures in Tadoru's words."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from elasticsearch import ApiError, Elasticsearch, TransportError

from catalog.engines.interface import EngineError, EngineUnavailable

# Seconds to wait for an answer.
GLANCE_TIMEOUT = 3
SEARCH_TIMEOUT = 20
WRITE_TIMEOUT = 300

BUSY_STATUSES = frozenset({429, 502, 503, 504})


class Connection:
    def __init__(self, urls: str, ca_file: str = "") -> None:
        self._urls = [url.strip() for url in urls.split(",")]
        self._trust: dict[str, Any] = {"ca_certs": ca_file} if ca_file else {}
        self._process = 0
        self._clients: dict[int, Elasticsearch] = {}
        # Messages reach logs and pages, so they never hold the password.
        self._name = "Elasticsearch at " + ", ".join(re.sub(r"[^/]*@", "", url) for url in self._urls)

    def client(self, timeout: int) -> Elasticsearch:
        # A forked process makes its own: two processes on one socket would read each other's answers.
        if self._process != os.getpid():
            try:
                client = Elasticsearch(
                    self._urls,
                    max_retries=len(self._urls),
                    retry_on_status=(),
                    connections_per_node=32,
                    **self._trust,
                )
            except ValueError as error:
                raise EngineUnavailable(
                    f"{self._name} cannot be used: {error}. The URL has the form http://localhost:9200."
                ) from None
            timeouts = (GLANCE_TIMEOUT, SEARCH_TIMEOUT, WRITE_TIMEOUT)
            self._clients = {seconds: client.options(request_timeout=seconds) for seconds in timeouts}
            self._process = os.getpid()
        return self._clients[timeout]

    def close(self) -> None:
        if self._process == os.getpid():
            self._process = 0
            self._clients[GLANCE_TIMEOUT].close()

    @contextmanager
    def reporting(self) -> Iterator[None]:
        try:
            yield
        except ApiError as error:
            detail = error.body.get("error", error.message) if isinstance(error.body, dict) else error.message
            raise self.refusal(error.status_code, detail) from error
        except TransportError as error:
            raise EngineUnavailable(
                f"{self._name} does not answer ({error}). Check that it is running, and `elasticsearch_url`."
            ) from error

    def refusal(self, status: int, error: Any) -> EngineError:
        reason = reason_of(error)
        if status in (401, 403):
            return EngineUnavailable(f"{self._name} denies access: {reason}")
        if status in BUSY_STATUSES or status == 404:
            return EngineUnavailable(f"{self._name} cannot answer now: {reason}")
        return EngineError(f"{self._name} refused the request: {reason}")


def reason_of(error: Any) -> str:
    """The innermost cause, which is the one that says what is wrong."""
    while isinstance(error, dict) and (cause := error.get("caused_by") or error.get("root_cause")):
        error = cause[0] if isinstance(cause, list) else cause
    return str(error.get("reason") or error.get("type") if isinstance(error, dict) else error)[:300]
