"""Which rows are one record, and its ID. Neither depends on the file's name, encoding or order."""

from __future__ import annotations

import re
from collections.abc import Iterator

from catalog.identifiers import content_id, entity_id, link_key
from catalog.text.folding import key
from indexer.readers.dates import years
from indexer.readers.tables import aozora
from indexer.readers.tables.cells import Row, date_text, identifiers, is_rounded, plain_number
from indexer.readers.tables.columns import ITEM_FIELDS, Column, column

SCHEME = "table"

_DIGITAL_COLLECTIONS = re.compile(r"(?:info:ndljp|dl\.ndl\.go\.jp(?:/ja|/en)?)/pid/(\d+)")
_WITH_SCHEME = re.compile(r"[a-z][a-z0-9_-]*:\S+")
_ROW_NUMBER = re.compile(r"\d{1,6}")
# What a row without a title may add to the record above it.
_FURTHER = frozenset(
    {"agent", "agent_reading", "role", "subject", "class", "note", "staff_note", "contents", "link", "series",
     "series_number", "url", *ITEM_FIELDS}
)  # fmt: skip


class Values:
    """A row's values by the meaning of their columns."""

    __slots__ = ("cells", "first", "row")

    def __init__(self, row: Row) -> None:
        self.row = row
        self.cells: list[tuple[Column, str]] = [(known, v) for name, v in row if (known := column(name))]
        self.first = {known.field: value for known, value in reversed(self.cells)}

    def get(self, field: str) -> str:
        return self.first.get(field, "")

    def beside(self, field: str, known: Column, detail: str = "") -> str:
        """The value that goes with a numbered column."""
        if field not in self.first:
            return ""
        wanted = Column(field, detail, known.number)
        return next((value for other, value in self.cells if other == wanted), "")


def keyed(rows: Iterator[tuple[str, Row]]) -> Iterator[tuple[str, str, Row]]:
    """The rows of one sheet, each after a key that the rows of one record share."""
    above = ""
    for position, row in rows:
        if aozora.is_text(row):
            yield aozora.text_id(row), position, row
            continue
        values = Values(row)
        if stated := stated_id(values) or row_number(values):
            above = stated
        elif "title" in values.first:
            above = described_id(values)
        elif not values.cells:
            continue  # only columns that are not used, such as a form's ready-printed row numbers
        elif not above or not _FURTHER.issuperset(values.first):
            above = ""
        yield above or position, position, row


def stated_id(values: Values) -> str:
    """The ID that the row gives its record, if it gives one that no other file could mean otherwise."""
    text = plain_number(values.get("id") or values.get("number"))
    if text and not is_rounded(text):
        found = _DIGITAL_COLLECTIONS.search(f"{text} {values.get('url')}")
        if found and text.endswith(found[1]):
            return f"ndljp:{found[1]}"
        if "id" in values.first or not _ROW_NUMBER.fullmatch(text):
            return entity_id(text) or (text if _WITH_SCHEME.fullmatch(text) else f"local:{text}")
        return ""
    return _number_key(values, "ndl_bib") or _number_key(values, "ncid")


def row_number(values: Values) -> str:
    text = plain_number(values.get("number"))
    return str(int(text)) if _ROW_NUMBER.fullmatch(text) else ""


def title_key(values: Values) -> str:
    return key(values.get("title")) or values.get("title")


def described_id(values: Values) -> str:
    """From what tells manifestations apart, so that a row whose other cells are edited keeps its ID."""
    parts = [title_key(values), key(values.get("volume")), key(values.get("part"))]
    if isbn := _number_key(values, "isbn"):
        return content_id(SCHEME, *parts, isbn)
    parts += [key(values.get(field)) for field in ("subtitle", "edition", "publisher", "series_number")]
    parts.append(str(years(date_text(values.get("date") or values.get("year")))[0] or ""))
    # A table with one role a row has one agent a row, and then the imprint must do without them.
    agents = [value for known, value in values.cells if known.field == "agent"]
    if not ("role" in values.first and len(agents) == 1 and "publisher" in values.first and parts[-1]):
        parts.append(key(values.get("responsibility") or "".join(agents[:1])))
    return content_id(SCHEME, *parts)


def _number_key(values: Values, scheme: str) -> str:
    for known, value in values.cells:
        if known.field == "identifier" and known.detail == scheme:
            for number in identifiers(scheme, value, lambda _: None):
                if found := link_key(number):
                    return found
    return ""
