"""The display form (`TR:title / responsibility||reading`), taken apart into the groups of the CATP form."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from indexer.readers.nacsis.fields import Fields, unwrapped

Members = list[tuple[str, str]]

# These share lines: `GMD: SMD: YEAR:1993 CNTRY:ja`.
_CODES = (
    "_DBNAME_|ID|CRTDT|CRTFA|RNWDT|RNWFA|SOURCE|MARCID|GMD|SMD|YEAR|CNTRY|TTLL|TXTL|ORGL|REPRO|VOL|ISBN|PRICE"
    "|XISBN|ISSN|XISSN|NBN|LCCN|NDLCN|GPON|OTHN|CODEN|NDLPN|ULPN|PSTAT|FREQ|REGL|TYPE|FID|PLACE|DATE|LCAID"
    "|LCUID|BID|FANO|LIBABL|LOC|CLN|RGTN|CPYR|LDF|CPYNT|HLYR|HLV|CONT|LTR|BBID|ABID|SEQ"
)
_CODE_TAGS = frozenset(_CODES.split("|"))
_CODE = re.compile(rf"(?<!\S)({_CODES})[:：]")
_TAG = re.compile(r"([A-Z_][A-Z0-9_]*+) ?[:：]|(_DBNAME_)=")
_OPENER = re.compile(r"<([A-Z]{2}[0-9]{6,10}X?)>")
_LINK = re.compile(r"<\s?([A-Z]{2}[0-9]{7}[0-9X]|)\s?>")
_KIND = re.compile(r"([A-Za-z][A-Za-z0-9]{0,9}+) ?[:：]")
_SUFFIX = re.compile(r"// ?([A-Za-z]{0,8})$")
_FUNCTION = re.compile(r" # ?([a-z])$")
_VOLUME = ("VOL", "ISBN", "PRICE", "XISBN")
_COPY = ("VOL", "CLN", "RGTN", "CPYR", "LDF", "CPYNT")


def parse(text: str) -> Fields:
    entries = list(_entries(text))
    tags = {tag for tag, _ in entries}
    shared: tuple[str, ...]
    if "BID" in tags:
        name, shared = "HOLD", () if tags & {"HLYR", "HLV"} else _COPY
    else:
        name, shared = "VOLG", _VOLUME if tags & {"VOL", "ISBN", "XISBN"} else ()
    fields = Fields()
    members: Members = []
    given: set[str] = set()
    for tag, value in entries:
        if members and (tag not in shared or tag == "VOL" or (tag in given and tag != "XISBN")):
            fields.add_group(name, members)
            members, given = [], set()
        if tag in shared:
            members.append((tag, value))
            given.add(tag)
        elif tag in _GROUPS:
            fields.add_group(tag, _GROUPS[tag](value.strip().replace("｜｜", "||")))
        elif not tag.endswith("KEY"):
            fields.add(tag, value)
    fields.add_group(name, members)
    return fields


def _entries(text: str) -> Iterator[tuple[str, str]]:
    for tag, lines in _wrapped_fields(text):
        value = lines[0] if len(lines) == 1 else unwrapped(lines)
        if tag in _CODE_TAGS:
            first, *rest = _CODE.split(value)
            yield tag, first
            yield from zip(rest[::2], rest[1::2], strict=True)
        else:
            yield tag, value


def _wrapped_fields(text: str) -> list[tuple[str, list[str]]]:
    found: list[tuple[str, list[str]]] = []
    margin = 0
    for line in text.split("\n"):
        bare = line.lstrip()
        indent = len(line) - len(bare)
        previous = found[-1][0] if found else "_DBNAME_"
        if previous == "_DBNAME_" and (opener := _OPENER.match(bare)):
            found.append(("ID", [f"{opener[1]} {bare[opener.end() :]}"]))
            margin = indent
            continue
        if match := _TAG.match(bare):
            tag = match[1] or match[2]
            # An indented `ISBN:` under a note is the rest of that note.
            known = tag in _GROUPS or tag in _TEXTS or (tag in _CODE_TAGS and previous in _CODE_TAGS)
            if known or indent <= margin or not found:
                found.append((tag, [bare[match.end() :]]))
                continue
        if found and bare:
            found[-1][1].append(bare)
    return found


def _read(text: str, value: str, reading: str, other: str) -> Members:
    first, *readings = text.split("||")
    return [(value, first), *[(other if place else reading, each) for place, each in enumerate(readings)]]


def _linked(text: str) -> tuple[str, str, str]:
    """What stands before `<ID>`, the ID, and what follows."""
    found = _LINK.search(text)
    return (text[: found.start()], found[1], text[found.end() :]) if found else (text, "", "")


def _kind(text: str) -> tuple[str, str]:
    found = _KIND.match(text)
    return (found[1], text[found.end() :]) if found else ("", text.removeprefix(":"))


def _suffix(text: str) -> tuple[str, str]:
    found = _SUFFIX.search(text)
    return (text[: found.start()], found[1]) if found else (text, "")


def _year(text: str) -> Members:
    first, last = (text + " ").replace("-", " ", text[4:5] == "-").split(" ", 1)
    return [("YEAR1", first), ("YEAR2", last)]


def _publication(text: str) -> Members:
    function = ""
    if found := _FUNCTION.search(text):
        text, function = text[: found.start()], found[1]
    if (
        text.startswith("(")
        and text.endswith(")")
        and ")" not in text.partition("(")[2].partition("(")[0][:-1]
    ):
        text, function = text[1:-1], function or "m"
    imprint, comma, date = f" {text}".rpartition(" , ")
    if not comma:
        imprint, date = date, ""
    place, colon, name = f"{imprint} ".partition(" : ")
    if not colon:
        place, name = "", place
    return [("PUBP", place), ("PUBL", name), ("PUBDT", date), ("PUBF", function)]


def _physical(text: str) -> Members:
    text, _, size = f" {text}".partition(" ; ")
    if size:
        size, _, accompanying = size.partition(" + ")
    else:
        text, _, accompanying = text.partition(" + ")
    extent, _, details = text.partition(" : ")
    return [("PHYSP", extent), ("PHYSI", details), ("PHYSS", size), ("PHYSA", accompanying)]


def _variant(text: str) -> Members:
    kind, title = _kind(text) if text[:2].isupper() and text[2:3] in ":：" else ("", text.removeprefix(":"))
    return [("VTK", kind), *_read(title, "VTD", "VTR", "VTVR")]


def _contents(text: str) -> Members:
    (_, stated), *readings = _read(text, "CWT", "CWR", "CWVR")
    title, _, responsibility = stated.partition(" / ")
    return [("CWT", title), ("CWA", responsibility), *readings]


def _parent(text: str) -> Members:
    text, kinds = _suffix(text)
    title, id, number = _linked(text)
    return [("PTBID", id), ("PTBK", kinds), *_read(title, "PTBTR", "PTBTRR", "PTBTRVR"), ("PTBNO", number)]


def _heading(prefix: str, addition: str) -> Callable[[str], Members]:
    def read(text: str) -> Members:
        heading, id, rest = _linked(text.lstrip("*＊"))
        names = _read(heading, f"{prefix}HDNG", f"{prefix}HDNGR", f"{prefix}HDNGVR")
        flag = "*" if text.startswith(("*", "＊")) else ""
        return [(f"{prefix}FLG", flag), (f"{prefix}ID", id), *names, (addition, rest)]

    return read


def _history(text: str) -> Members:
    kind, rest = _kind(text)
    title, id, _ = _linked(rest)
    return [("BHK", kind), ("BHTR", title), ("BHBID", id)]


def _subject(text: str) -> Members:
    text, kind = _suffix(text)
    scheme, heading = _kind(text)
    return [("SHT", scheme), *_read(heading, "SHD", "SHR", "SHVR"), ("SHK", kind)]


def _see_also(text: str) -> Members:
    heading, id, _ = _linked(text)
    return [*_read(heading, "SAFD", "SAFR", "SAFVR"), ("SAFID", id)]


_TEXTS = frozenset({"NOTE", "ED", "VLYR", "IDENT", "REM"})
_GROUPS: dict[str, Callable[[str], Members]] = {
    "YEAR": _year,
    "TR": lambda text: _read(text, "TRD", "TRR", "TRVR"),
    "PUB": _publication,
    "PHYS": _physical,
    "VT": _variant,
    "CW": _contents,
    "PTBL": _parent,
    "AL": _heading("A", "AF"),
    "UTL": _heading("UT", "UTINFO"),
    "BHNT": _history,
    "CLS": lambda text: list(zip(("CLSK", "CLSD"), _kind(text), strict=True)),
    "SH": _subject,
    "HDNG": lambda text: _read(text, "HDNGD", "HDNGR", "HDNGVR"),
    "SF": lambda text: _read(text, "SFD", "SFR", "SFVR"),
    "SAF": _see_also,
}
