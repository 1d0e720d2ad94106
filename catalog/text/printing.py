"""Catalogue text on a terminal, which would obey its control characters."""

import re

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def printable(line: str) -> str:
    return _CONTROLS.sub(" ", line)
