"""Finds a sheet's header, and tells its data from further headers, totals and footnotes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import zip_longest

from indexer.readers import limits
from indexer.readers.reading import UnreadableFile
from indexer.readers.tables.cells import cleaned
from indexer.readers.tables.columns import column, header_key, known_columns
from indexer.readers.tables.layouts import CAUSE_COLUMN, Layout, is_status_file, layout_of, meanings
from indexer.readers.tables.lines import Line
from indexer.readers.tables.profiles import profile_for
from indexer.readers.tables.suggestions import listed, nearest

_TOTAL = re.compile(
    r"(?:[合小総累]\s*計|計|総数|件数|冊数|以\s*上|(?:grand |sub)?total|sum)"
    r"[\s:：]*(?:[\d,]+\s*(?:[件冊点]|[a-z]+)?)?"
    r"|全?\s*[\d,]+\s*[件冊点]",
    re.IGNORECASE,
)
_AMOUNT = re.compile(r"[¥￥$]?[\d,.]+\s*[件冊点円]?|=.*")
_FOOTNOTE = re.compile(r"※|# |(?:注|出典|[出作印][力成刷]日時?|source|note|exported|generated) ?[:：]", re.I)
_LONGEST_NAME = 200  # every record carries its header


class NoTitleColumn(UnreadableFile):
    """The sheet is not a list of titles or statuses, or calls them something unknown."""


def header_score(cells: Sequence[str]) -> int:
    """How many columns the row names; 0 unless a title, or a barcode and a status, are among them."""
    names = [cleaned(cell[:_LONGEST_NAME]) for cell in cells[: limits.MAX_COLUMNS]]
    found = [known for known in meanings(names, profile_for(names)) if known]
    return len(found) if any(known.field == "title" for known in found) or is_status_file(found) else 0


def header_layout(cells: Sequence[str]) -> Layout:
    return layout_of(tuple(cell[:_LONGEST_NAME] for cell in cells))


def find_header(head: list[Line]) -> tuple[Layout, int]:
    """The layout of the table that begins in these lines, and where its rows start. Raises NoTitleColumn."""
    if CAUSE_COLUMN in head[0].cells:
        return header_layout(head[0].cells), 1
    scores = [header_score(line.cells) for line in head]
    if not any(scores):
        raise _no_title(max((line.cells for line in head), key=lambda cells: sum(map(bool, cells))))
    start = next(place for place, score in enumerate(scores) if score >= min(2, max(scores)))
    if head[start].fault:
        raise UnreadableFile(f"{head[start].position}: {head[start].fault}")
    layout = header_layout(head[start].cells)
    below = head[start + 1].cells if start + 1 < len(head) else []
    if _is_second_tier(below) or (layout.is_status and below and scores[start + 1]):
        start += 1
        layout = header_layout([low or up for up, low in zip_longest(layout.header, below, fillvalue="")])
    if layout.is_status and _has_unknown_title(layout.names):
        raise _no_title(layout.header)
    return layout, start + 1


def is_header(cells: list[str]) -> bool:
    """Whether a further table begins. One book may well be called タイトル."""
    if cells[-1] == CAUSE_COLUMN:
        return True
    # Nearly every row fails this, which is far quicker than looking up each cell as a designator.
    known = known_columns()
    if not any(header_key(cell) in known for cell in cells[:4] if len(cell) < 20):
        return False
    return header_score(cells) >= max(2, 0.6 * sum(map(bool, cells)))


def is_total(cells: list[str]) -> bool:
    words = (cell for cell in cells if cell and not _AMOUNT.fullmatch(cell))
    first = next(words, None)
    if first is None:
        return len(values := [cell for cell in cells if cell]) == 1 and values[0][-1] in "件冊点"
    return _TOTAL.fullmatch(first) is not None and next(words, None) is None


def is_footnote(cells: list[str]) -> bool:
    return len(cells) == 1 and _FOOTNOTE.match(cells[0]) is not None


def _is_second_tier(cells: list[str]) -> bool:
    """出版社 and 出版年 under a merged 出版事項."""
    found = [column(cell) for cell in cells if cell]
    return len(found) > 1 and all(found)


def _has_unknown_title(names: Sequence[str]) -> bool:
    """A catalogue whose title column is not known must not pass for a file of statuses."""
    unknown = [name for name in names if not column(name) and name != CAUSE_COLUMN]
    described = {known.field for name in names if (known := column(name))} & {"agent", "publisher", "date"}
    if unknown and len(described) > 1:
        return True
    return any((near := column(nearest(name))) and near.field == "title" for name in unknown)


def _no_title(cells: Sequence[str]) -> NoTitleColumn:
    return NoTitleColumn(
        "no column is a title. Name one 書名, タイトル or title, or add its name to columns.toml. "
        "A file of statuses needs 登録番号 and 状態. "
        f"The columns are: {listed([cell for cell in cells if cell], title_wanted=True)}"
    )
