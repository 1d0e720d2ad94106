"""CSV that a spreadsheet opens as text: UTF-8 with a byte order mark, CRLF, and no formulas."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from flask import Response, stream_with_context

CHUNK = 1 << 16

_FORMULA = re.compile(r"[\t\r\n]|[\s\x00-\x1f\ufeff]*[=+\-@＝＋－＠]")
# What Excel would take for a number, a date, a time or a truth value, and rewrite.
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_CONVERTED = re.compile(
    rf"(?=.*\d)(?:明治|大正|昭和|平成|令和|[mtshr])?(?:[\d\s.,:/+%$¥()年月日時分秒e-]|{_MONTH}|[ap]m)+|true|false",
    re.IGNORECASE,
)
_UNHARMED = re.compile("[1-9][0-9]{0,10}")
_LONGEST_CONVERTED = 40

Rows = Iterable[Sequence[object]]


def cell(value: object) -> str:
    """An apostrophe goes before text that would otherwise be run."""
    text = "" if value is None else str(value)
    return "'" + text if isinstance(value, str) and _FORMULA.match(text) else text


def as_written(text: str) -> str:
    """An apostrophe goes before text that would be changed: 007 into 7, 1-2 into 2 January."""
    if len(text) > _LONGEST_CONVERTED or _UNHARMED.fullmatch(text):
        return text
    return "'" + text if _CONVERTED.fullmatch(unicodedata.normalize("NFKC", text)) else text


def csv_chunks(header: Sequence[str], rows: Rows) -> Iterator[bytes]:
    buffer = io.StringIO()
    buffer.write(codecs.BOM_UTF8.decode())
    # Quoting every cell keeps it whole where the list separator is a semicolon.
    writer = csv.writer(buffer, lineterminator="\r\n", quoting=csv.QUOTE_ALL)
    for row in chain([header], rows):
        writer.writerow(map(cell, row))
        if buffer.tell() >= CHUNK:
            yield buffer.getvalue().encode()
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue().encode()


def csv_response(filename: str, header: Sequence[str], rows: Rows) -> Response:
    """A streamed download. The first chunk is made now, so that a failing engine gives an error status."""
    chunks = csv_chunks(header, rows)
    response = Response(stream_with_context(chain([next(chunks)], chunks)), mimetype="text/csv")
    response.headers.set("Content-Disposition", "attachment", filename=filename)
    return response
