"""Text in a drawing. SVG does not wrap, and the reader's font is unknown, so widths are estimated."""

import re
import unicodedata

_NO_BREAK_BEFORE = "、。，．・：ー）」』〕】々ぁぃぅぇぉっゃゅょァィゥェォッャュョ)"
_PIECE = re.compile(rf"[!-\u052f\u1e00-\u1eff]+ ?|.[{_NO_BREAK_BEFORE}\u3099\u309a]? ?")
_LONGEST_READ = 400


def text_width(text: str, size: float = 1) -> float:
    return size * sum(map(_ems, text))


def _ems(character: str) -> float:
    if unicodedata.combining(character):
        return 0
    if character in "mwMW@%" or (character > "\u052f" and unicodedata.east_asian_width(character) in "WFA"):
        return 1
    if character in " .,:;'ijl()[]!":
        return 0.38
    return 0.76 if character.isupper() else 0.62


def wrapped(text: str, size: float, width: float, most_lines: int) -> list[str]:
    """Too long a text loses its middle: titles of one family tend to differ at the end."""
    text = " ".join(text.split())
    if len(text) > _LONGEST_READ:
        text = text[: _LONGEST_READ // 2] + text[-_LONGEST_READ // 2 :]
    lines, used = [""], 0.0
    for word in _PIECE.findall(text):
        for piece in [word] if text_width(word, size) <= width else word:
            if lines[-1] and used + text_width(piece.rstrip(), size) > width:
                lines.append("")
                used = 0
            lines[-1] += piece
            used += text_width(piece, size)
    if len(lines) > most_lines:
        ending = "".join(lines[-2:])[-int(width / size * 3) :]
        while text_width(ending, size) > width - size:
            ending = ending[1:]
        cut_word, _, rest = ending.partition(" ")
        if cut_word.isascii() and len(rest) > len(cut_word):
            ending = rest
        lines = [*lines[: most_lines - 1], "…" + ending]
    return [line.strip() for line in lines]
