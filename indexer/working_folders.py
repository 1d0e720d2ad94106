"""Folders for files that are not yet whole. None outlives its command for long, however that ends."""

import fcntl
import os
import re
import secrets
import shutil
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import FrameType

DRAFT = "draft"
_LOCK = "lock"
_NAME = re.compile(r"\.tadoru-[a-z0-9_]{8}")
# A folder with anything else in it is someone's own, whatever its name.
_CONTENT = re.compile(rf"{_LOCK}|({DRAFT}|backup|catalogue\.(sqlite|lock|new))(-wal|-shm|-journal)?")
_STOPPING = (signal.SIGTERM, signal.SIGHUP)  # SIGINT raises KeyboardInterrupt


@contextmanager
def working_folder(parent: Path) -> Iterator[Path]:
    """A private folder in `parent`. Its lock, which the system frees with the process, shows it is in use."""
    remove_abandoned(parent)
    folder = parent / f".tadoru-{secrets.token_hex(4)}"
    with _removed_on_signal(folder):
        lock = None
        try:
            while lock is None:
                lock = _claim(folder)
            yield folder
        finally:
            shutil.rmtree(folder, ignore_errors=True)
            if lock is not None:
                os.close(lock)
                shutil.rmtree(folder, ignore_errors=True)  # NFS keeps a file for as long as it is open


def remove_abandoned(parent: Path) -> None:
    """Remove the working folders of commands that were killed."""
    with suppress(OSError):
        for folder in [parent / name for name in os.listdir(parent) if _NAME.fullmatch(name)]:
            with suppress(OSError):
                if not folder.is_symlink() and all(map(_CONTENT.fullmatch, os.listdir(folder))):
                    with (folder / _LOCK).open("ab") as lock:
                        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                        shutil.rmtree(folder)


def _claim(folder: Path) -> int | None:
    """Its lock, or None if another command took the folder for abandoned before it was locked."""
    folder.mkdir(mode=0o700, exist_ok=True)
    try:
        lock = os.open(folder / _LOCK, os.O_WRONLY | os.O_CREAT, 0o600)
    except FileNotFoundError:
        return None
    with suppress(OSError):  # where a file system has no locks, nothing is taken for abandoned either
        fcntl.flock(lock, fcntl.LOCK_EX)
    if (folder / _LOCK).exists():
        return lock
    os.close(lock)
    return None


@contextmanager
def _removed_on_signal(folder: Path) -> Iterator[None]:
    def stop(number: int, frame: FrameType | None) -> None:
        # At once, without waiting for workers or an engine: the store and the index survive a kill.
        shutil.rmtree(folder, ignore_errors=True)
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
        os._exit(128 + number)  # a container's first process is not ended by its own signal

    # A signal that is ignored, as under nohup, or that the program handles itself, is left alone.
    numbers = _STOPPING if threading.current_thread() is threading.main_thread() else ()
    before = {
        number: signal.signal(number, stop)
        for number in numbers
        if signal.getsignal(number) == signal.SIG_DFL
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
