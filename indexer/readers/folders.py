"""Finds the files in folders, and tells a catalogue's files from those that merely come with them."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from indexer.readers.reading import Problem

_LITTER = re.compile(
    r"\.[^.].*|__MACOSX|__pycache__|Thumbs\.db|desktop\.ini|~\$.*", re.IGNORECASE | re.DOTALL
)
_ACCOMPANYING = re.compile(
    r"(?<![a-z])(?:read_?me|licen[cs]es?|copying|notice|changelog)(?![a-z])"
    r"|\.(?:md|pdf|py|md5|sha\d+)$|お読み|はじめに|利用規約|ライセンス",
    re.IGNORECASE,
)


class Found(NamedTuple):
    path: Path
    size: int
    named: bool  # by the user, rather than met in a folder


def is_litter(name: str) -> bool:
    """Whether a file or folder is hidden, or left behind by an operating system or by Excel."""
    return bool(_LITTER.fullmatch(name))


def is_accompanying(name: str) -> bool:
    """Whether a file's name says that it is a README, a licence or the like."""
    return bool(_ACCOMPANYING.search(re.split(r"[/\\]", name)[-1]))


def display_name(path: Path) -> str:
    """A path as text that can be stored. Unpacking a Windows archive often leaves Shift_JIS names."""
    return "/".join(_part_name(os.fsencode(part)) for part in str(path).split("/"))


def find_files(paths: Sequence[Path]) -> Iterator[Found | Problem]:
    """The given files in their order, each folder replaced by its files in sorted order."""
    for path in paths:
        met = False
        for found in _walk(Path(path), True, set()):
            met = True
            yield found
        if not met:
            yield Problem(display_name(path), "", "the folder has no files", set_aside=True)


def describe(error: OSError) -> str:
    if isinstance(error, FileNotFoundError):
        return "no such file or folder"
    return f"cannot be read: {error.strerror or error}"


def _walk(path: Path, named: bool, visited: set[Path]) -> Iterator[Found | Problem]:
    try:
        size = path.stat().st_size
        if not path.is_dir():
            if named or path.is_file():  # a pipe met in a folder would be waited on for ever
                yield Found(path, size, named)
        elif path.resolve() not in visited:  # links can lead in a circle
            visited.add(path.resolve())
            for child in sorted(path.iterdir()):
                if not is_litter(child.name):
                    yield from _walk(child, False, visited)
    except OSError as error:
        yield Problem(display_name(path), "", describe(error), set_aside=True)


def _part_name(name: bytes) -> str:
    try:
        return name.decode()
    except UnicodeDecodeError:
        return name.decode("cp932", "replace")
