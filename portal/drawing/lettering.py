"""Text for a drawing. SVG does not wrap, and the reader's font is unknown, so widths are generous guesses."""

import re
import unicodedata

_WORD = re.compile(r"[!-\u052f\u1e00-\u1eff]+ ?|.[、。，）」』ー・]? ?")
_NARROW = frozenset(" ,.:;'!|()-ijlft")
_BROAD = frozenset("mwMW@%")


def ems(text: str) -> float:
    return sum(map(_em, text))


def wrapped(text: str, width: float, most_lines: int) -> list[str]:
    """Lines of at most `width` ems, broken between words where there are any.

    Too long a name loses its middle, because the end is what tells a body's departments apart.
    """
    lines = [""]
    for word in _WORD.findall(" ".join(text[: int(width * most_lines * 4)].split())):
        for piece in [word] if ems(word.rstrip()) <= width else word:
            if ems((lines[-1] + piece).rstrip()) > width:
                lines.append("")
            lines[-1] += piece
    lines = [line.strip() for line in lines]
    if len(lines) > most_lines:
        last = " ".join(text[-int(width * 3) :].split())
        while ems(last) > width - 1:
            last = last[1:]
        lines[most_lines - 1 :] = ["…" + last]
    return lines


def _em(character: str) -> float:
    if unicodedata.combining(character):
        return 0
    if character in _BROAD or (character > "\u052f" and unicodedata.east_asian_width(character) != "H"):
        return 1
    return 0.38 if character in _NARROW else 0.76 if character.isupper() else 0.62
