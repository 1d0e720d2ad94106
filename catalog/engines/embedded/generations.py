"""The folder of an embedded index: one subfolder for each fresh build, and a file that names the live one."""

import os
import re
import secrets
import shutil
from pathlib import Path

from catalog.engines.naming import NAME_PATTERN

_EMPTIED = "emptied"  # names no generation, yet differs from having no index


class Generations:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._pointer = folder / "live"

    def version(self) -> str:
        """The live generation's name and a mark of its last change, or "" if there is none."""
        try:
            with open(self._pointer, "rb", buffering=0) as file:
                return file.read().decode("ascii", "replace") or _EMPTIED
        except FileNotFoundError:
            return ""

    def live(self) -> str | None:
        return generation_of(self.version())

    def publish(self, name: str) -> None:
        """Point every reader at this generation's last commit, in one step."""
        draft = self._pointer.with_suffix(".new")
        with draft.open("w", encoding="ascii") as file:
            file.write(f"{name}.{secrets.token_hex(6)}")
            file.flush()
            os.fsync(file.fileno())
        draft.replace(self._pointer)

    def drop_all_but_live(self) -> None:
        """A search under way is not disturbed: its files stay mapped until it lets go of them."""
        live = self.live()
        for path in self.folder.glob("*"):
            if path.name != live and re.fullmatch(NAME_PATTERN, path.name):
                shutil.rmtree(path, ignore_errors=True)


def generation_of(version: str) -> str | None:
    found = re.fullmatch(rf"({NAME_PATTERN})\.[0-9a-f]{{12}}", version)
    return found[1] if found else None
