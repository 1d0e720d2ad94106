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
from indexer.readers.charsets import is_utf8
from indexer.readers.encodings import byte_lines, head_text, piece_text, utf8_chunks
from indexer.readers.reading import BrokenRecord, Warn
from indexer.readers.tables.headers import header_score
from indexer.readers.tables.lines import Line
from indexer.readers.tables.truncation import cut_short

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


class _Text:
    """A file's lines, each ending in LF. What is wrong with one is noted under its number as it is read."""

    def __init__(self, stream: IO[bytes], warn: Warn) -> None:
        self._stream, self._warn = stream, warn
        self._is_read = False
        self.faults: dict[int, BrokenRecord] = {}
        self.last = 0  # known once every line has been read
        self.unended = 0  # the last line, if it has no line end

    def __iter__(self) -> Iterator[str]:
        number = 0
        for number, line in enumerate(byte_lines(self._chunks()), 1):
            if self._is_read:
                self.unended = number
            if len(line) > limits.MAX_RECORD_BYTES:
                self.faults[number] = BrokenRecord(limits.too_large())
            elif self._is_read and not is_utf8(line) and line.decode(errors="replace")[-1] == "\ufffd":
                self.faults[number] = cut_short("it ends in the middle of a character")
            else:
                yield piece_text(line, self._warn, f"line {number}: ") + "\n"
                continue
            yield line.decode(errors="replace") + "\n"
        self.last = number

    def _chunks(self) -> Iterator[bytes]:
        yield from utf8_chunks(self._stream, self._warn)
        self._is_read = True


def lines(stream: IO[bytes], warn: Warn) -> Iterator[Line]:
    text = _Text(stream, warn)
    rest = iter(text)
    head = list(islice(rest, limits.MAX_HEADER_ROW))
    if head and (declared := _DECLARED.fullmatch(head[0])) and declared[1] != '"':
        delimiter, head[0] = declared[1], "\n"
    else:
        delimiter = _best_delimiter(head)[2]
    return _rows(text, chain(head, rest), delimiter, warn)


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


def _rows(text: _Text, lines: Iterator[str], delimiter: str, warn: Warn) -> Iterator[Line]:
    ahead: deque[str] = deque()
    number = width = 0
    while line := ahead.popleft() if ahead else next(lines, ""):
        number += 1
        position = f"line {number}"
        fault: BrokenRecord | None = None
        if '"' not in line:
            cells = line.split(delimiter)
        elif not _open_quote(delimiter).fullmatch(line):
            cells = _cells(line, delimiter)
        elif number in text.faults:
            cells = _cells(line + '"', delimiter)
        elif count := _lines_to_close(line, ahead, lines, delimiter, width):
            cells = _cells(line + "".join(ahead.popleft() for _ in range(count)), delimiter)
            number += count
        elif (left := _lines_to_break(text, number, line, ahead, delimiter, width)) is not None:
            cells = _cells(line + "".join(ahead.popleft() for _ in range(left)) + '"', delimiter)
            number += left
            fault = cut_short("a quotation mark is still open")
        else:
            warn(f"{position}: a quotation mark is never closed; the row is read as one line")
            cells = [cell.removeprefix('"') for cell in _lenient(line, delimiter)]
        fault = text.faults.get(number, fault)
        if width < len(cells) <= limits.MAX_COLUMNS and not fault:
            width = len(cells)
        yield Line(position, cells, fault, number == text.unended)


def _lines_to_break(
    text: _Text, number: int, first: str, ahead: deque[str], delimiter: str, width: int
) -> int | None:
    """How many more lines an open cell takes until the file ends or a line is too long to read.

    None if the mark is rather a stray one, as it is when whole rows follow.
    """
    count = next((at for at in range(1, len(ahead) + 1) if number + at in text.faults), len(ahead))
    following = [line for line in islice(ahead, count) if line.strip()]
    if number + count in text.faults:
        following.pop()
    elif number + count != text.last:
        return None
    if not following and number + count not in text.faults:
        is_whole = number != text.unended and len(_lenient(first, delimiter)) >= width
        return None if is_whole else count
    is_row = (line.count(delimiter) * 2 >= width - 1 or _CLOSING.match(line) for line in following)
    return None if any(is_row) else count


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
