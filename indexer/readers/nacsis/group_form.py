"""CATP group form: a `TAG=value` a line, with groups between `<TR>` and `</TR>`."""

from __future__ import annotations

import re

from indexer.readers.nacsis.fields import Fields, unwrapped
from indexer.readers.reading import Warn

_MEMBERS = {
    "YEAR": "YEAR1 YEAR2",
    "VOLG": "VOL ISBN PRICE XISBN",
    "TR": "TRD TRR TRVR",
    "PUB": "PUBP PUBL PUBDT PUBF",
    "PHYS": "PHYSP PHYSI PHYSS PHYSA",
    "VT": "VTK VTD VTR VTVR",
    "CW": "CWT CWA CWR CWVR",
    "PTBL": "PTBID PTBK PTBTR PTBTRR PTBTRVR PTBNO",
    "AL": "AFLG AHDNG AHDNGR AHDNGVR AID AF",
    "UTL": "UTFLG UTHDNG UTHDNGR UTHDNGVR UTID UTINFO",
    "CLS": "CLSK CLSD",
    "SH": "SHT SHD SHR SHVR SHK",
    "BHNT": "BHK BHTR BHBID",
    "HDNG": "HDNGD HDNGR HDNGVR",
    "SF": "SFD SFR SFVR",
    "SAF": "SAFD SAFR SAFVR SAFID",
    "HOLD": "VOL CLN RGTN CPYR LDF CPYNT",
}
_BELONGS = {name: frozenset(tags.split()) for name, tags in _MEMBERS.items()}
_ALSO_PLAIN = ("VOL", "ISBN", "PRICE", "XISBN", "CLN", "RGTN", "CPYR", "LDF", "CPYNT")
_GROUP_OF = {tag: name for name, tags in _BELONGS.items() for tag in tags if tag not in _ALSO_PLAIN}
_GROUP_OF |= {"ISBN": "VOLG", "XISBN": "VOLG"}
_REPEATS = ("XISBN", "VR")
_LINE = re.compile(
    r"^[ \t]*+(?:([A-Z_][A-Z0-9_]*+) ?=(.*)|<(/?[A-Z]++)>[ \t]*+$|(.+))",
    re.MULTILINE,
)


def parse(text: str, warn: Warn) -> Fields:
    """A missing opening or closing line is supplied, since members' tags say where they belong."""
    fields = Fields()
    name = ""
    members: list[tuple[str, str]] = []
    tags: set[str] = set()
    opened = False
    for tag, value in _entries(text):
        if tag[0] == "<":
            if opened and value != "/" + name:
                warn(f"the group <{name}> is not closed")
            following, opened = ("", False) if value[0] == "/" else (value, True)
        elif name and (
            (tag in _BELONGS[name] and (opened or tag not in tags or tag.endswith(_REPEATS)))
            if name in _BELONGS
            else opened
        ):
            members.append((tag, value))
            tags.add(tag)
            continue
        elif tag in _GROUP_OF:
            following, opened = _GROUP_OF[tag], False
        else:
            fields.add(tag, value)
            continue
        if members:
            fields.add_group(name, members)
        name, members, tags = following, [] if tag[0] == "<" else [(tag, value)], {tag}
    if opened:
        warn(f"the group <{name}> is not closed; the record may be cut short")
    fields.add_group(name, members)
    return fields


def _entries(text: str) -> list[tuple[str, str]]:
    """Tags and values without the search keys. A group's opening or closing line has the tag `<`."""
    entries: list[tuple[str, str]] = []
    wrapped: dict[int, list[str]] = {}
    continues = False
    for tag, value, bracket, rest in _LINE.findall(text):
        if tag:
            if continues := not tag.endswith("KEY"):
                entries.append((tag, value))
        elif bracket:
            entries.append(("<", bracket))
            continues = False
        elif continues:
            wrapped.setdefault(len(entries) - 1, [entries[-1][1]]).append(rest)
    for place, lines in wrapped.items():
        tag = entries[place][0]
        entries[place] = tag, unwrapped(lines, tag.endswith("R") and tag not in ("PTBTR", "BHTR"))
    return entries
