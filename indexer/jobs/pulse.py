"""A worker's sign of life, for health checks. `celery inspect ping` goes unanswered during a job."""

import time
from contextlib import suppress
from pathlib import Path

from catalog.settings import Settings
from indexer.jobs.ledger import Ledger

SILENT_SECONDS = 30


def beat(settings: Settings) -> None:
    with suppress(OSError):  # then the health check fails, as it should
        _path(settings).parent.mkdir(parents=True, exist_ok=True)
        _path(settings).touch()


def is_beating(settings: Settings) -> bool:
    try:
        return time.time() - _path(settings).stat().st_mtime < SILENT_SECONDS
    except OSError:
        return False


def _path(settings: Settings) -> Path:
    return Ledger(settings.data).folder / "worker.pulse"
