"""Cuts CSV and TSV into rows of cells."""

from __future__ import annotations

import csv
import re
from collections import Counter, deque
from collections.abc import Iterator
from functools import cache
from itertools import chain, islice
from typing import IO

from indexer.readers import limits
from indexer.readers.encodings import head_text, text_lines
from indexer.readers.reading import Warn
from indexer.readers.tables.headers import Cells, header_score

_DELIMITERS = ",\t;|，"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_CLOSING = re.compile(r'(?:[^"]++|"")*+"')

csv.field_size_limit(limits.MAX_RECORD_BYTES)


def recognizes(head: bytes) -> bool:
    """A header with a title, or else lines of one width, so that the missing title can be explained."""
    text = head_text(head).lstrip()
    if "\0" in text[:200].partition("\n")[0] or text.startswith(("{", "<?", "<!", "@prefix")):
        return False
    if _DECLARED.match(text):
        return True
    lines = [line for line in text.split("\n", limits.MAX_HEADER_ROW)[: limits.MAX_HEADER_ROW] if line]
    score, regular, _ = _best_delimiter(lines)
    return score > 0 or (regular > 0.8 and len(lines) > 1 and not text.startswith("<") and "\0" not in text)


def rows(stream: IO[bytes], warn: Warn) -> Iterator[Cells]:
    lines = text_lines(stream, warn)
    head = list(islice(lines, limits.MAX_HEADER_ROW))
    if head and (declared := _DECLARED.fullmatch(head[0])) and declared[1] != '"':
        delimiter, head[0] = declared[1], "\n"
    else:
        delimiter = _best_delimiter(head)[2]
    return _rows(chain(head, lines), delimiter, warn)


def _best_delimiter(lines: list[str]) -> tuple[int, float, str]:
    """The best header's score, the share of lines that have one width, and the delimiter that gives them."""
    judged = []
    for delimiter in _DELIMITERS:
        table = [_lenient(line[:8192], delimiter) for line in lines if line.strip()]
        width, count = Counter(map(len, table)).most_common(1)[0] if table else (0, 0)
        # In prose or a record of another format, a line may be the word "Title" by chance.
        possible = (cells for place, cells in enumerate(table) if len(cells) > 1 or place < 4)
        regular = count / len(table) if width > 1 and delimiter in ",\t;" else 0.0
        judged.append((max(map(header_score, possible), default=0), regular, delimiter))
    return max(judged, key=lambda judgement: judgement[:2])


def _rows(lines: Iterator[str], delimiter: str, warn: Warn) -> Iterator[Cells]:
    ahead: deque[str] = deque()
    number = width = 0
    while line := ahead.popleft() if ahead else next(lines, ""):
        number += 1
        position = f"line {number}"
        if '"' not in line:
            cells = line.split(delimiter)
        elif not _open_quote(delimiter).fullmatch(line):
            cells = _cells(line, delimiter)
        elif count := _lines_to_close(line, ahead, lines, delimiter, width):
            cells = _cells(line + "".join(ahead.popleft() for _ in range(count)), delimiter)
            number += count
        else:
            warn(f"{position}: a quotation mark is never closed; the row is read as one line")
            cells = [cell.removeprefix('"') for cell in _lenient(line, delimiter)]
        width = max(width, len(cells))
        yield position, cells


def _lines_to_close(first: str, ahead: deque[str], lines: Iterator[str], delimiter: str, width: int) -> int:
    """How many more lines the row takes; 0 if its quote was left open by mistake."""
    size = whole_rows = 0
    complete = width > 1 and len(_lenient(first, delimiter)) >= width
    for index in range(limits.MAX_ROW_LINES):
        if index == len(ahead):
            if not (following := next(lines, "")):
                break
            ahead.append(following)
        line = ahead[index]
        size += len(line)
        if size > limits.MAX_RECORD_BYTES:
            break
        whole_rows += line.count(delimiter) >= width - 1
        if not (closing := _CLOSING.match(line)):
            continue
        rest = line[closing.end() :].lstrip(" ")
        if rest[0] not in (delimiter, "\n"):
            break
        if not _open_quote(delimiter).fullmatch(rest):
            # The closing mark is a stray one too if every line is a whole row by itself.
            return 0 if complete and width > 2 and whole_rows > index else index + 1
    return 0


def _cells(text: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([text], delimiter=delimiter, strict=True, skipinitialspace=True))
    except csv.Error:
        return _lenient(text, delimiter)


def _lenient(text: str, delimiter: str) -> list[str]:
    """Quotation marks that do not enclose a whole cell are part of it."""
    return [bare or quoted.replace('""', '"') for quoted, bare in _cell(delimiter).findall(delimiter + text)]


@cache
def _cell(delimiter: str) -> re.Pattern[str]:
    mark = re.escape(delimiter)
    return re.compile(rf'{mark}(?: *+"((?:[^"]++|"")*+)" *+(?={mark}|$)|([^{mark}]*+))')


@cache
def _open_quote(delimiter: str) -> re.Pattern[str]:
    """Matches a line that ends inside a quoted cell."""
    mark = re.escape(delimiter)
    quoted = r' *+"(?:[^"]++|"")*+'
    return re.compile(rf'(?:(?:{quoted}"|(?! *+"))[^{mark}]*+{mark})*+{quoted}')
