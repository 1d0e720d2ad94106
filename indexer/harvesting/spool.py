"""Pages that are fetched but not yet loaded, and how far they reach. It outlives kill -9."""

import os
from collections.abc import Iterator
from pathlib import Path

import msgspec

from indexer.harvesting.paging import Page, Position


class _Note(msgspec.Struct):
    stored: str  # the store's position, which these pages follow
    position: Position
    pages: int = 0
    size: int = 0


class Spool:
    def __init__(self, folder: Path, stored: str) -> None:
        """Pages that follow another position than the store's are loaded already, or predate a restore."""
        self._folder = folder
        try:
            self.note = msgspec.json.decode((folder / "note.json").read_bytes(), type=_Note)
            if self.note.stored == stored and all(path.is_file() for path in self._paths()):
                return
        except (FileNotFoundError, msgspec.DecodeError):
            pass
        self.empty(stored)

    def empty(self, stored: str) -> None:
        self.note = _Note(stored, msgspec.json.decode(stored or "{}", type=Position))
        for path in (self._folder / "note.json", *self._folder.glob("*.xml")):
            path.unlink(missing_ok=True)

    def add(self, page: Page) -> None:
        count = self.note.pages + bool(page.body)
        if page.body:
            self._write(f"{count}.xml", page.body)
        note = _Note(self.note.stored, page.after, count, self.note.size + len(page.body))
        self._write("note.json", msgspec.json.encode(note))
        self.note = note

    def bodies(self) -> Iterator[bytes]:
        return (path.read_bytes() for path in self._paths())

    def _paths(self) -> list[Path]:
        return [self._folder / f"{number}.xml" for number in range(1, self.note.pages + 1)]

    def _write(self, name: str, content: bytes) -> None:
        draft = self._folder / "draft"
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(self._folder / name)
