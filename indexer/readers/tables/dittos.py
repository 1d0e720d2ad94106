"""Replaces ditto marks by the values above them."""

from __future__ import annotations

import re

from indexer.readers.reading import BrokenRecord
from indexer.readers.tables.layouts import Row

# These could be a title, or a mark in a call number.
_WORDS = frozenset({"同", "同じ", "ditto", "Ditto", "DITTO", "do.", "Do.", "↑"})
MARKS = _WORDS | {
    *'〃″々仝"＂”“〝〞〟゛', "〃〃", "''", "仝上", "同上", "同 上", "同　上", "(同上)", "（同上）", "同前",
    "上に同じ", "上と同じ", "前に同じ", "same as above",
}  # fmt: skip
_VOLUME = r"[(（]?(?:[上中下前後][巻編]?|(?:第|その)?[\d一二三四五六七八九十]+[巻集部号]?|[①-⑳])[)）]?"
_OTHER_VOLUME = re.compile(rf"(?:〃|同上)\s*({_VOLUME})")
_LAST_VOLUME = re.compile(rf"(?:\s+|(?=[(（])){_VOLUME}$")


def resolve(row: Row, above: list[str], title: int) -> None:
    """`title` is the place of that column. A mark with nothing above it gives the row a fault."""
    cells, layout = row.cells, row.layout
    if title < len(cells) and cells[title].startswith(("〃", "同上")) and cells[title] not in MARKS:
        _other_volume(row, _value(above, title), title)
    if MARKS.isdisjoint(cells):
        return
    for place, cell in enumerate(cells[: len(layout.names)]):
        if cell not in MARKS or (cell in _WORDS and _is_meant_as_written(row, above, place)):
            continue
        if value := _value(above, place):
            cells[place] = value
            row.same_title |= place == title
        elif place in layout.used and not row.fault:
            row.fault = BrokenRecord(
                f"{layout.names[place]} is the ditto mark {cell}, with no value above it"
            )


def _value(above: list[str], place: int) -> str:
    value = above[place] if place < len(above) else ""
    return "" if value in MARKS or value.startswith("〃") else value


def _other_volume(row: Row, above: str, place: int) -> None:
    """`〃 下` under `こころ 上`."""
    text = row.cells[place]
    if (found := _OTHER_VOLUME.fullmatch(text)) and above:
        row.cells[place] = f"{_LAST_VOLUME.sub('', above)} {found[1]}"
    elif (found or text[0] == "〃" or text[2].isspace()) and not row.fault:
        row.fault = BrokenRecord(f"it is not clear what the ditto mark in {text} stands for")


def _is_meant_as_written(row: Row, above: list[str], place: int) -> bool:
    known = row.layout.meanings[place]
    if known and known.field == "title":  # a book called Ditto has an author of its own
        authors = (at for at in row.layout.places("agent") if _value(row.cells, at))
        return any(row.cells[at] != _value(above, at) for at in authors)
    return known is not None and known.field == "book_mark"
