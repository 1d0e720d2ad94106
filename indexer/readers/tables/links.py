"""The relationships that a row states: agents (#44), subjects (#45), series and other resources (#43)."""

from __future__ import annotations

import re
from collections.abc import Iterator

from catalog.designators import for_role_words
from catalog.model import Link, Target
from indexer.readers.agent_names import agent_type, name_key
from indexer.readers.citations import read_citation
from indexer.readers.links import class_link
from indexer.readers.statements import roles_for, split_statement
from indexer.readers.tables.cells import class_number, several
from indexer.readers.tables.columns import Column
from indexer.readers.tables.layouts import Values

_DATED_HEADING = re.compile(r"([^;；|,]+(?:, ?[^;；|,\d]+)?, ?\d{3,4}\??-(?:\d{3,4})?)\s*(\D*)")
_NDC = re.compile(r"(?:NDC ?)?[A-Z]?(\d{1,3})(\.\d+)?(?![\d-])")
_SERIES = re.compile(r"\|+|\n")
_SERIES_NUMBER = re.compile(r"\s*[;；]\s*")
_BETWEEN_RESOURCES = re.compile(r"\|+|\n| ; (?!.* / )|；")
_BETWEEN_PARTS = re.compile(r"\|+|\n|；| ; |\.? -- ")
_NOBODY = frozenset({"不明", "不詳", "なし", "著者不明", "作者不詳", "unknown", "anonymous"})


def agents(rows: list[Values]) -> list[Link]:
    """One link an agent, with every role that the rows give it."""
    links: dict[str, Link] = {}
    for values in rows:
        statement = values.get("responsibility")
        for known, text in values.cells:
            if known.field != "agent":
                continue
            credits = _parted_credits(text, values) or _credits(text)
            readings = values.beside("agent_reading", known, known.detail)
            each = [readings] if len(credits) == 1 else several(readings)
            if len(each) != len(credits):
                each = several(readings, words=True)
            role = values.beside("role", known) if known.detail in ("著者", "") else ""
            for place, (name, roles) in enumerate(credits):
                roles = roles or for_role_words(role) or ([role] if role else roles_for(name, statement))
                reading = each[place] if len(each) == len(credits) else ""
                _credit(links, name, roles or [known.detail], reading)
    for values in rows:
        # Beside access points, a name spelt otherwise in the statement would be the same agent twice.
        credits = _credits(values.get("responsibility"))
        named = {role for link in links.values() for role in link.designators}
        for name, roles in credits:
            if "agent" not in values.first or (roles and named.isdisjoint(roles)):
                _credit(links, name, roles or ["著者"], "")
    for link in links.values():
        if not link.designators:
            link.element = "44.2.1"
    return list(links.values())


def _credits(text: str) -> list[tuple[str, list[str]]]:
    credits: list[tuple[str, list[str]]] = []
    parts = several(text)
    if not any(_DATED_HEADING.fullmatch(part) for part in parts):
        return split_statement(text) if text else []
    for part in parts:
        heading = _DATED_HEADING.fullmatch(part)
        credits += [(heading[1], for_role_words(heading[2]))] if heading else split_statement(part)
    return credits


def _parted_credits(text: str, values: Values) -> list[tuple[str, list[str]]]:
    """Those of a cell in which a profile's mark stands between a name and its role; otherwise none."""
    mark = values.layout.profile.role_separator if values.layout.profile else ""
    if not mark or mark not in text:
        return []
    parts = (line.partition(mark) for line in text.split("\n"))
    return [(name.strip(), for_role_words(role.strip())) for name, _, role in parts if name.strip()]


def _credit(links: dict[str, Link], name: str, roles: list[str], reading: str) -> None:
    if name.casefold() not in _NOBODY:
        link = links.setdefault(name_key(name) or name, Link(Target(type=agent_type(name), label=name)))
        link.designators = list(dict.fromkeys(filter(None, link.designators + roles)))
        link.target.reading = link.target.reading or reading


def cell_links(values: Values, known: Column, text: str) -> Iterator[Link]:
    """The links of one cell that is not an agent's."""
    if known.field == "subject":
        for part in several(text):
            for heading in part.split("、") if ", " in part else re.split("[、,，]", part):
                if label := heading.strip():
                    yield Link(Target(type="subject", scheme=known.detail, label=label), "45", ["主題"])
    elif known.field == "class":
        for number in several(class_number(text)):
            yield from _classes(known.detail, number)
    elif known.field == "series":
        parts = list(filter(str.strip, _SERIES.split(text)))
        readings, numbers = (
            _paired(values.beside(field, known), len(parts)) for field in ("series_reading", "series_number")
        )
        for part, reading, beside in zip(parts, readings, numbers, strict=False):
            title, *numbering = _SERIES_NUMBER.split(part.strip(), 1)
            number = "".join(numbering) or beside
            if title:
                yield Link(Target(type="work", label=title, reading=reading), "43.1", ["シリーズ"], number)
    elif known.field == "contents":
        for part in _BETWEEN_PARTS.split(text):
            if (target := read_citation(part)).label:
                yield Link(target, "43.3", ["下位"])
    elif known.field == "link":
        for part in _BETWEEN_RESOURCES.split(text):
            target = read_citation(part)
            if target.label or target.id or target.identifiers or target.url:
                yield Link(target, designators=[known.detail])
    elif known.field == "uniform_title":
        yield Link(Target(type="work", label=text), "42.4")


def _paired(text: str, count: int) -> list[str]:
    """A line for each of several series; otherwise the whole cell is the first one's."""
    lines = text.split("\n")
    return lines if len(lines) == count else [text] + [""] * count


def _classes(scheme: str, text: str) -> Iterator[Link]:
    numbers = [text]
    if scheme.startswith("ndc"):
        found = _NDC.match(text)
        if found and not (text[0].isalpha() and len(found[1]) < 3):
            # Excel drops the zero of 010.2.
            numbers = [
                found[1].zfill(3) + (found[2] or ""),
                *re.findall(r"[ ,、/](\d{3}(?:\.\d+)?)", text[found.end() :]),
            ]
        else:
            scheme = "local"  # 絵本, E
    for number in numbers:
        if link := class_link(scheme, number):
            if scheme == "local":  # one library's mark is not another's
                link.target.id = ""
            yield link


def statement(rows: list[Values]) -> str:
    """The agents' cells, if they are a statement of responsibility and not only names."""
    stated = dict.fromkeys(
        part
        for values in rows
        for known, text in values.cells
        if known.field == "agent" and not _parted_credits(text, values)
        for part in several(text)
    )
    return " ; ".join(stated) if any(roles for part in stated for _, roles in _credits(part)) else ""
