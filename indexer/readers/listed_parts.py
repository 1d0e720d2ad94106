"""Parts a list of contents that is written as one statement (#43.3): `A / x. B / y`, or `A. B. C`."""

from __future__ import annotations

import re

from indexer.readers.agent_names import is_cjk
from indexer.readers.work_access_points import SECTION, name_and_title

_IMPRINT = re.compile(r"[―—–]|\.-|\. - |https?://|ISBN|ISSN|DOI|doi|ID")
_BETWEEN_PARTS = re.compile(r"\.? -- |\n")
# Not the full stop of an initial or an abbreviation.
_FULL_STOP = re.compile(
    r"(?<!\b[A-ZＡ-Ｚ])(?<!\b(?:ed|tr|Dr|Mr|St|Jr|no|No))(?<!\b(?:eds|Mrs|vol|Vol))(?:\. |[.．] ?(?=[ぁ-鿿]))"
)


def listed_parts(text: str) -> list[str]:
    """The description of each part. One that has an imprint or a number is a single part."""
    if _IMPRINT.search(text):
        return [text]
    lines = [line.strip() for line in _BETWEEN_PARTS.split(text)]
    return [part for line in lines if line for part in _parts(line)]


def _parts(text: str) -> list[str]:
    if " / " not in text and name_and_title(text)[0]:
        return [text]
    # Elsewhere than in Japanese, a full stop ends a part only after its statement of responsibility.
    titles_end = bool(is_cjk(text)) and " / " not in text
    parts: list[str] = []
    pieces = _FULL_STOP.split(text)
    for at, piece in enumerate(pieces):
        if parts and " / " in parts[-1]:
            begins = bool(is_cjk(piece)) or any(" / " in later for later in pieces[at:])
        else:
            begins = not parts or (titles_end and not SECTION.match(piece))
        if begins:
            parts.append(piece)
        else:
            parts[-1] += f". {piece}"
    return [each for part in parts for each in _by_one_author(part)]


def _by_one_author(text: str) -> list[str]:
    """`A ; B / x`."""
    titles, slash, responsibility = text.partition(" / ")
    if any(SECTION.match(title) for title in titles.split(" ; ")[1:]):
        return [text]
    return [title + slash + responsibility for title in titles.split(" ; ")]
