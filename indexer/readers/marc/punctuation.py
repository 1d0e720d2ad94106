"""ISBD punctuation, which ends a subfield but announces the next one."""

from __future__ import annotations

import re
from functools import lru_cache

from indexer.readers.marc.fields import Subfields

_SEPARATORS = " \u3000/:;=,／：；＝，"
_CLOSING = frozenset(_SEPARATORS + ".．-")
_ENDING = 10  # characters, enough for any abbreviation and the mark before it
_abbreviated = re.compile(
    r"(?:(?:^|[ .,(\[-])(?:[A-Z][\u0300-\u036f]?|[À-ÞĀĒĪŌŪА-Я]"
    r"|(?i:etc|inc|ltd|co|corp|bros|jr|sr|dept|univ|pub|publ|eds?|rev|enl|ill|illus|col|ports?|facsims?"
    r"|vols?|pp|ca|cent|aufl|ausg|izd|éd|introd|tr|trans|comp|ser|suppl|assn|assoc)"
    r"|St|Mrs?|Dr|Mass|Calif|Conn|Fla|Pa|Md|Va|Vt|Mich|Minn|Wis|Ont|Eng"
    r"|Tex|Mo|Ky|Ga|Tenn|Colo|Okla|Ariz|Kan|Neb|Ind|Ala)"
    r"|[0-9\]] ?(?:p|v|l|in|min|sec)|\.[a-zA-Z]|\.\.)\.$"
).search


def trim(text: str) -> str:
    """Drops the closing punctuation, but not a full stop that belongs to an initial or an abbreviation."""
    last = text[-1:]
    if last not in _CLOSING:
        return text
    if last != ".":
        text = text.rstrip(_SEPARATORS)
        last = text[-1:]
        if last == "-" and text.endswith(" --"):  # between areas, which some libraries typed out
            text = text[:-3].rstrip(_SEPARATORS)
            last = text[-1:]
        if last != ".":
            return text[:-1] if last == "．" else text
    if text[-2:-1] > "\u2e7f" or not _ends_abbreviated(text[-_ENDING - 1 :]):
        return text[:-1].rstrip(_SEPARATORS)
    return text


@lru_cache(maxsize=4096)
def _ends_abbreviated(ending: str) -> bool:
    return _abbreviated(ending, max(0, len(ending) - _ENDING)) is not None


def balanced(text: str) -> str:
    """Closes brackets that open in one subfield and end in another: `[S.l. :` and `s.n.]`."""
    if "[" in text:
        return text if "]" in text else text + "]"
    return "[" + text if "]" in text else text


def closing_mark(text: str) -> str:
    return text.rstrip()[-1:]


def phrase(subfields: Subfields | None, codes: str) -> str:
    """The chosen subfields as running text, with the punctuation between them and none at the end."""
    if not subfields:
        return ""
    chosen = []
    for code, value in subfields:
        if code in codes:
            chosen.append(value)
    return trim(" ".join(chosen)) if chosen else ""


def punctuated(subfields: Subfields | None, marks: dict[str, str]) -> str:
    """Like `phrase`, and supplies the mark before a subfield where the record omits punctuation."""
    text = ""
    for code, value in subfields or ():
        if code not in marks:
            continue
        if not text:
            text = value
            continue
        text = text.rstrip()
        if text[-1:] in ",.:;+(，" or value[0] == "(":
            text = f"{text} {value}"
        else:
            text = f"{text}{marks[code]} {value}"
    return trim(text)
