"""Known-item queries drawn from Aozora Bunko's catalogue, which is read here without the portal's reader."""

import csv
import io
import random
import re
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from benchmarks.ranking.romanizing import hepburn, hiragana, kunrei

Row = dict[str, str]

_KANA = re.compile("[ぁ-ゖァ-ヶー]+")
# With no spaces to go by, a word is a run of one script and the hiragana after it.
_WORD = re.compile(r"[\W_]*(?:[ァ-ヶー]+|[^\Wぁ-ゖァ-ヶ]+|[ぁ-ゖ])[ぁ-ゖゝゞ]*")


class Kind(NamedTuple):
    name: str
    count: int
    typed: Callable[[Row], str]  # empty if the row has no such query
    with_author: bool = False


class KnownItem(NamedTuple):
    text: str
    right: frozenset[str]  # IDs


def title(row: Row) -> str:
    return row["作品名"]


def author(row: Row, form: str = "") -> str:
    """As on a title page: 芥川龍之介, but ワシントン・アーヴィング."""
    surname, given = row["姓" + form], row["名" + form]
    return f"{given}・{surname}" if given and re.match("[ァ-ヶ]", row["姓"]) else surname + given


def reading(row: Row) -> str:
    return hiragana(row["作品名読み"])


def spoken(row: Row) -> str:
    """The reading, if all kana. Where the title has every は or へ of it, inner ones are particles."""
    kana = " ".join(re.findall(r"\w+", reading(row)))
    for written, said in ("はわ", "へえ"):
        if kana.count(written) == title(row).count(written):
            kana = re.sub(rf"(?<=\w){written}", said, kana)
    return kana if _KANA.fullmatch(kana.replace(" ", "")) else ""


def opening(row: Row) -> str:
    """The first half of the title's words, rounded up, if it has several."""
    words = _WORD.findall(title(row))
    return "".join(words[: (len(words) + 1) // 2]) if len(words) > 1 else ""


def _both(first: str, second: str, space: str = " ") -> str:
    return first and second and first + space + second


def _romanized(row: Row) -> str:
    return f"{row['名ローマ字']} {row['姓ローマ字']}".strip()


KINDS = (
    Kind("Title, space, author", 100, lambda row: _both(title(row), author(row)), True),
    Kind("Author, space, title", 100, lambda row: _both(author(row), title(row)), True),
    Kind("Title and author, no space", 100, lambda row: title(row) + author(row), True),
    Kind("Author and title, no space", 100, lambda row: author(row) + title(row), True),
    Kind("Title", 125, title),
    Kind("Reading", 125, reading),
    Kind("Romaji, Hepburn", 100, lambda row: hepburn(spoken(row))),
    Kind("Romaji, Kunrei", 100, lambda row: kunrei(spoken(row))),
    Kind("Opening words", 150, opening),
)
HARDER_KINDS = (
    Kind("Surname, space, title", 100, lambda row: _both(row["姓"], title(row)), True),
    Kind("Surname and title, no space", 100, lambda row: row["姓"] + title(row), True),
    Kind("Author and title in kana", 100, lambda row: _both(author(row, "読み"), reading(row)), True),
    Kind("The same, no space", 100, lambda row: _both(author(row, "読み"), reading(row), ""), True),
    Kind("Author and title in romaji", 100, lambda row: _both(_romanized(row), hepburn(spoken(row))), True),
    Kind(
        "Title, subtitle, author", 100, lambda row: _both(_both(title(row), row["副題"]), author(row)), True
    ),
    Kind("Subtitle and author, no space", 100, lambda row: _both(row["副題"], author(row), ""), True),
    Kind("Opening words, space, author", 100, lambda row: _both(opening(row), author(row)), True),
)


def read_rows(path: Path) -> list[Row]:
    """One row for each text and author."""
    with zipfile.ZipFile(path) as archive, archive.open(archive.namelist()[0]) as file:
        rows = csv.DictReader(io.TextIOWrapper(file, "utf-8-sig", newline=""))
        return [row for row in rows if row["役割フラグ"] == "著者"]


def draw(rows: list[Row], kind: Kind, seed: int) -> list[KnownItem]:
    """Any text of the title is right; if the query names the author, it must be that author's."""
    fit = [row for row in rows if kind.typed(row)]
    return [
        KnownItem(kind.typed(row), frozenset(_right(rows, row, kind.with_author)))
        for row in random.Random(f"{seed} {kind.name}").sample(fit, min(kind.count, len(fit)))
    ]


def _right(rows: list[Row], sought: Row, with_author: bool) -> list[str]:
    wanted = sought["作品名"]
    return [
        f"aozora:{row['作品ID']}"
        for row in rows
        if row["作品名"] == wanted and (not with_author or row["人物ID"] == sought["人物ID"])
    ]
