"""A worker's or scheduler's sign of life. `celery inspect ping` goes unanswered during a job."""

import time
from contextlib import suppress
from pathlib import Path

from catalog.settings import Settings
from indexer.jobs.ledger import Ledger

SILENT_SECONDS = 30


def beat(settings: Settings, role: str = "worker") -> None:
    with suppress(OSError):  # then the health check fails, as it should
        _path(settings, role).parent.mkdir(parents=True, exist_ok=True)
        _path(settings, role).touch()


def is_beating(settings: Settings, role: str = "worker") -> bool:
    try:
        return time.time() - _path(settings, role).stat().st_mtime < SILENT_SECONDS
    except OSError:
        return False


def _path(settings: Settings, role: str) -> Path:
    return Ledger(settings.data).folder / f"{role}.pulse"
