"""Uploaded files, from their arrival until their job is over: uploads/UPLOAD/NUMBER/NAME."""

import re
import secrets
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from catalog.jobs import Job, Load, Upload
from indexer.jobs.ledger import Ledger
from indexer.output import sync

NAME_BYTES = 200
ABANDONED_SECONDS = 24 * 3600  # files with no job: the portal died while it was saving them
_UNFIT = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def accept(ledger: Ledger, uploads: Sequence[Upload], source: str, replace: bool, confirm: bool) -> Job:
    """The files reach the disk before the job does, so that no job is without them."""
    upload = secrets.token_hex(12)
    task = Load([safe_name(file.name) for file in uploads], source, replace, confirm)
    root = _root(ledger)
    try:
        with ledger.explained():
            for file, path in zip(uploads, paths(ledger, upload, task), strict=True):
                path.parent.mkdir(parents=True)
                with path.open("wb") as output:
                    shutil.copyfileobj(file.stream, output, 1 << 20)
                for written in (path, path.parent, root / upload, root):
                    sync(written)
        return ledger.add(task, upload)
    except BaseException:
        shutil.rmtree(root / upload, ignore_errors=True)
        raise


def safe_name(name: str) -> str:
    """The last part of whatever the sender called it, with its ending kept if it is too long."""
    last = _UNFIT.sub("_", re.split(r"[/\\]", name)[-1]).strip()
    return last.encode()[-NAME_BYTES:].decode(errors="ignore") if last.strip(".") else "upload"


def paths(ledger: Ledger, upload: str, task: Load) -> list[Path]:
    return [_root(ledger) / upload / str(number) / name for number, name in enumerate(task.files)]


def as_sent(file: str, upload: str) -> str:
    """A file's name without the folder that it was saved in."""
    return file.partition(f"/{upload}/")[2].partition("/")[2] or file if upload else file


def sweep(ledger: Ledger) -> None:
    folders = list(_root(ledger).glob("*"))
    needed = ledger.uploads()
    for folder in folders:
        with suppress(OSError):
            recent = time.time() - folder.stat().st_mtime < ABANDONED_SECONDS
            if not needed.get(folder.name, recent):
                shutil.rmtree(folder)


def _root(ledger: Ledger) -> Path:
    return ledger.folder / "uploads"
