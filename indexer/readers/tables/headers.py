"""Finds a sheet's header, and the rows under it that say something."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain, islice, zip_longest

from indexer.readers import limits
from indexer.readers.reading import UnreadableFile, Warn
from indexer.readers.tables import aozora
from indexer.readers.tables.cells import Row, cleaned
from indexer.readers.tables.columns import column, header_key, known_columns

Cells = tuple[str, list[str]]  # a row's position and cells

_TOTAL = re.compile(
    r"(?:[合小総累]\s*計|計|総数|件数|冊数|以\s*上|(?:grand |sub)?total|sum)"
    r"[\s:：]*(?:[\d,]+\s*(?:[件冊点]|[a-z]+)?)?"
    r"|全?\s*[\d,]+\s*[件冊点]",
    re.IGNORECASE,
)
_AMOUNT = re.compile(r"[¥￥$]?[\d,.]+\s*[件冊点円]?|=.*")
_FOOTNOTE = re.compile(r"※|# |(?:注|出典|[出作印][力成刷]日時?|source|note|exported|generated) ?[:：]", re.I)
_MOST_NAMED = 30


class NoTitleColumn(UnreadableFile):
    """The sheet is not a list of titles, or calls them something unknown."""


def header_score(cells: list[str]) -> int:
    """How many columns the row names; 0 unless a title is among them."""
    found = [known for cell in cells[: limits.MAX_COLUMNS] if (known := column(cleaned(cell)))]
    return len(found) if any(known.field == "title" for known in found) else 0


def named_rows(sheet: Iterator[Cells], warn: Warn) -> Iterator[tuple[str, Row]]:
    """Each row's position, and its values under their columns' names. Raises NoTitleColumn."""
    filled = _filled(sheet)
    head = list(islice(filled, limits.MAX_HEADER_ROW))
    if not head:
        return
    scores = [header_score(cells) for _, cells in head]
    if not any(scores):
        seen = max((cells for _, cells in head), key=lambda cells: sum(map(bool, cells)))
        raise NoTitleColumn(
            "no column is a title. Name one 書名, タイトル or title, or add its name to columns.toml. "
            f"The columns are: {_listed([cell for cell in seen if cell])}"
        )
    start = next(place for place, score in enumerate(scores) if score >= min(2, max(scores)))
    names = _names(head[start][1])
    if start + 1 < len(head) and _is_second_tier(head[start + 1][1]):
        tiers = zip_longest(head[start][1], head.pop(start + 1)[1], fillvalue="")
        names = _names([lower or upper for upper, lower in tiers])
    unused: dict[str, None] = {}
    used: set[str] = set()
    overlong = 0
    for position, cells in chain(head[start + 1 :], filled):
        if _is_header(cells, names):
            if header_score(cells) > 1 and len(set(cells)) * 2 > len(names):
                names = _names(cells)
            continue
        if _is_total(cells):
            continue
        if len(cells) == 1 < len(names) and _FOOTNOTE.match(cells[0]):
            warn(f"{position}: passed over as a footnote: {cells[0][:80]}")
            continue
        if len(cells) > len(names) and (overlong := overlong + 1) <= _MOST_NAMED:
            warn(f"{position}: more cells than the header has; a comma in a value may need quotation marks")
        row = [(name, cell) for name, cell in zip(names, cells, strict=False) if cell]
        if not used.issuperset(names):
            used.update(name for name in names if not name.startswith("#"))
            is_used = aozora.uses if aozora.is_catalogue(names) else column
            for name, cell in zip(names, chain(cells, [""] * len(names)), strict=False):
                if (cell or not name.startswith("#")) and not is_used(name):
                    unused[name] = None
        if row:
            yield position, row
    if overlong > _MOST_NAMED:
        warn(f"{overlong - _MOST_NAMED} further rows have more cells than the header")
    if unused:
        warn(f"columns not used: {_listed(list(unused))}")


def _filled(sheet: Iterator[Cells]) -> Iterator[Cells]:
    for position, cells in sheet:
        values = [cell and cleaned(cell) for cell in cells]
        while values and not values[-1]:
            values.pop()
        if len(values) > limits.MAX_COLUMNS:
            raise UnreadableFile(f"{position}: more than {limits.MAX_COLUMNS} columns (MAX_COLUMNS)")
        if values:
            yield position, values


def _names(cells: list[str]) -> list[str]:
    """A column without a name is called by its number."""
    return [" ".join(cell.lstrip("#").split()) or f"#{place}" for place, cell in enumerate(cells, 1)]


def _is_second_tier(cells: list[str]) -> bool:
    """出版社 and 出版年 under a merged 出版事項."""
    found = [column(cell) for cell in cells if cell]
    return len(found) > 1 and all(found)


def _is_header(cells: list[str], names: list[str]) -> bool:
    """The header again, or that of a further table. One book may well be called タイトル."""
    if cells == names:
        return True
    # Nearly every row fails this, which is far quicker than looking up each cell as a designator.
    known = known_columns()
    if not any(header_key(cell) in known for cell in cells[:4] if len(cell) < 20):
        return False
    return header_score(cells) >= max(2, 0.6 * sum(map(bool, cells)))


def _is_total(cells: list[str]) -> bool:
    words = (cell for cell in cells if cell and not _AMOUNT.fullmatch(cell))
    first = next(words, None)
    if first is None:
        return len(values := [cell for cell in cells if cell]) == 1 and values[0][-1] in "件冊点"
    return _TOTAL.fullmatch(first) is not None and next(words, None) is None


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(name[:40] for name in names[:_MOST_NAMED]) + more
