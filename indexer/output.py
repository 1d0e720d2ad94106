"""Where a command writes its result: a file that is replaced only by a whole one, or standard output."""

import errno
import io
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from indexer.store.database import store_path
from indexer.working_folders import DRAFT, working_folder

_DESCRIPTOR_FOLDERS = ("/dev", "/dev/fd", "/proc/self/fd")  # /dev/stdout may lead to an ordinary file
_ADVICE = {
    errno.ENOSPC: "the disk is full. Make room and run the command again",
    errno.EDQUOT: "the disk quota is used up. Make room and run the command again",
    errno.ENOENT: "its folder does not exist",
}


class OutputError(Exception):
    """The result cannot be written; the message says why."""


@contextmanager
def output_to(file: Path, data: str) -> Iterator[IO[bytes]]:
    """`-` is standard output. A device or a pipe is written directly."""
    if str(file) == "-":
        with standard_output() as output:
            yield output
    elif os.path.exists(file) and (not file.is_file() or str(file.parent) in _DESCRIPTOR_FOLDERS):
        with _explained(str(file)), file.open("ab") as output:
            yield output
    else:
        with replacing(file, data) as draft, draft.open("wb") as output:
            yield output


@contextmanager
def replacing(file: Path, data: str) -> Iterator[Path]:
    """A path to write to. If the block ends well, what is there is put on disk and takes the file's place."""
    with _explained(str(file)):
        target, store = Path(os.path.realpath(file)), store_path(data).resolve()
        if target.parent == store.parent and target.name.startswith((store.name, f"{store.stem}.lock")):
            raise OutputError(f"{file} is a name that the store itself uses. Choose another.")
        if target.exists() and not target.is_file():
            raise OutputError(f"{file} is not an ordinary file. Name the file to write.")
        with working_folder(target.parent) as folder:
            draft = folder / DRAFT
            yield draft
            sync(draft)
            with suppress(OSError):  # there may be no earlier file, or no modes on this disk
                shutil.copymode(target, draft)
            draft.replace(target)
            with suppress(OSError):  # not every file system can do this for a folder
                sync(target.parent)


@contextmanager
def standard_output() -> Iterator[IO[bytes]]:
    try:
        with _explained("Standard output"):
            if isinstance(sys.stdout.buffer, io.RawIOBase):
                # With PYTHONUNBUFFERED, a write that only partly fits would pass for a whole one.
                with open(sys.stdout.fileno(), "wb", closefd=False) as buffered:
                    yield buffered
            else:
                yield sys.stdout.buffer
            sys.stdout.flush()
    except OutputError:
        # Python would try again as it exits, print the failure and change the exit status.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())
        raise


def sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


@contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:  # the reader has had enough, as `head` does
        raise
    except OSError as error:
        cause = _ADVICE.get(error.errno or 0) or error.strerror or str(error)
        raise OutputError(f"{name} cannot be written: {cause}.") from error
