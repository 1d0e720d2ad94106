"""What starting any real program in a test takes."""

import os
import socket
import subprocess
import time
import urllib.request
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from signal import SIGKILL, SIGTERM
from typing import Any, NoReturn

_direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def missing(advice: str) -> NoReturn:
    """Skip the test for want of a program; in CI, where nothing may be left out, fail it."""
    import pytest  # only now: .ci/run fetches Elasticsearch while pytest is still being installed

    if os.environ.get("CI"):
        pytest.fail(advice, pytrace=False)
    pytest.skip(advice)


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def fetch(url: str) -> bytes:
    with _direct.open(url, timeout=30) as response:
        return response.read()


@contextmanager
def serving(command: Sequence[str | Path], url: str, log: Path, **options: Any) -> Iterator[subprocess.Popen]:
    """Run a server from when `url` first answers until the block ends."""
    with log.open("wb") as output:
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, start_new_session=True, **options
        )
    try:
        deadline = time.monotonic() + 180
        while not _answers(url):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"{command[0]} did not start:\n{log.read_text(errors='replace')[-4000:]}")
            time.sleep(0.1)
        yield process
    finally:
        with suppress(ProcessLookupError, subprocess.TimeoutExpired):
            os.killpg(process.pid, SIGTERM)
            process.wait(15)
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, SIGKILL)
        process.wait()


def _answers(url: str) -> bool:
    try:
        fetch(url)
    except OSError:
        return False
    return True
