"""Timed requests over HTTP, by one client or by many."""

import json
import statistics
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import NamedTuple

from benchmarks.scale.loads import TADORU
from catalog.settings import ROOT
from tests.services.programs import free_port, serving


class Latency(NamedTuple):
    """In milliseconds."""

    median: float
    p95: float
    mean: float
    each: list[float]


class Client:
    def __init__(self, port: int, server: int = 0) -> None:
        self.port = port
        self.server = server  # its process ID
        self._connection = HTTPConnection("127.0.0.1", port, timeout=60)

    def get(self, path: str) -> bytes:
        try:
            self._connection.request("GET", path)
            response = self._connection.getresponse()
        except ConnectionError:  # the server closes a connection that has been idle
            self._connection.close()
            self._connection.request("GET", path)
            response = self._connection.getresponse()
        body = response.read()
        if response.status != 200:
            raise HTTPException(f"{path}: {response.status}")
        return body

    def get_json(self, path: str) -> dict:
        return json.loads(self.get(path))

    def latency(self, paths: Sequence[str]) -> Latency:
        each = []
        for path in paths:
            started = time.perf_counter()
            self.get(path)
            each.append((time.perf_counter() - started) * 1000)
        return Latency(
            statistics.median(each), statistics.quantiles(each, n=20)[-1], statistics.mean(each), each
        )

    def close(self) -> None:
        self._connection.close()


@contextmanager
def portal(settings: dict[str, str], log: Path) -> Iterator[Client]:
    port = free_port()
    command = [*TADORU, "serve", "--port", str(port)]
    with (
        serving(command, f"http://127.0.0.1:{port}/health", log, cwd=ROOT, env=settings) as server,
        closing(Client(port, server.pid)) as client,
    ):
        yield client


def crowd(port: int, paths: Sequence[str], clients: int, seconds: float) -> tuple[float, int]:
    """Requests a second, and errors. It ends early rather than ask for a path twice."""
    remaining, started = iter(paths), time.monotonic()

    def keep_asking(_: int) -> tuple[int, int]:
        done = errors = 0
        with closing(Client(port)) as client:
            while time.monotonic() - started < seconds and (path := next(remaining, None)):
                try:
                    client.get(path)
                    done += 1
                except (OSError, HTTPException) as error:
                    print(error, file=sys.stderr)
                    client.close()
                    errors += 1
        return done, errors

    with ThreadPoolExecutor(clients) as threads:
        done, errors = map(sum, zip(*threads.map(keep_asking, range(clients)), strict=True))
    return done / (time.monotonic() - started), errors
