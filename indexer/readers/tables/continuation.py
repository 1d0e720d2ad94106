"""Which rows are one record: by their IDs, or because one continues the row above it."""

from __future__ import annotations

from collections.abc import Iterator

from catalog.identifiers import link_key
from catalog.text.folding import key
from indexer.readers.reading import BrokenRecord
from indexer.readers.statements import split_statement
from indexer.readers.tables import aozora, identity
from indexer.readers.tables.cells import identifiers, plain_number
from indexer.readers.tables.columns import COPY_FIELDS, Column
from indexer.readers.tables.layouts import Layout, Row, Values

# What a row without a title may add to the record above it.
_FURTHER = COPY_FIELDS | {
    "agent", "agent_reading", "role", "subject", "class", "note", "staff_note", "contents", "link", "series",
    "series_number", "url",
}  # fmt: skip
_TELLING_APART = frozenset(
    {"subtitle", "volume", "part", "edition", "publisher", "date", "year", "responsibility", "agent",
     "identifier", "series_number"}
)  # fmt: skip
_CALL_NUMBER = ("call_number", "book_mark")
_OWN_COPY = frozenset({*_CALL_NUMBER, "barcode", "library", "location"})


class _Record:
    """The record that the last row of a list belonged to."""

    __slots__ = ("key", "position", "rows")

    def __init__(self, key: str, position: str, values: Values) -> None:
        self.key, self.position, self.rows = key, position, [values]

    def stated(self, known: Column) -> list[str]:
        return [value for values in self.rows for other, value in values.cells if other == known]

    def lacks(self, known: Column, value: str) -> bool:
        stated = self.stated(known)
        return value not in stated and _compared(known, value) not in (_compared(known, v) for v in stated)

    def add(self, values: Values) -> None:
        # A copy says nothing that a later row could contradict, and there may be thousands.
        if len(self.rows) < 50 and not COPY_FIELDS.issuperset(values.first):
            self.rows.append(values)


def keyed(rows: Iterator[Row]) -> Iterator[tuple[str, Row]]:
    """The rows of one sheet, each after a key that the rows of one record share."""
    above: dict[tuple[Layout, str], _Record | None] = {}
    for row in rows:
        layout, position = row.layout, row.position
        if layout.is_status:
            yield position, row
            continue
        if layout.is_aozora and not row.fault and (text := aozora.text_id(layout.names, row.cells)):
            yield text, row
            continue
        values = Values(layout, row.cells)
        if not (values.cells or row.fault or any(values.row[place] for place, _ in layout.local)):
            continue  # only columns that are not used, such as a form's ready-printed row numbers
        which = layout, position.partition(", list ")[2]
        above[which] = record = None if row.fault else _record_of(row, values, above.get(which))
        yield record.key if record else position, row


def _record_of(row: Row, values: Values, above: _Record | None) -> _Record | None:
    """None for a row that is to be set aside."""
    if stated := identity.stated_id(values) or identity.row_number(values):
        if above and above.key == stated and "title" not in values.first:
            above.add(values)
            return above
        return _Record(stated, row.position, values)
    if "title" in values.first:
        if above and row.same_title and not _is_other_book(values, above):
            return above
        return _Record(identity.described_id(values), row.position, values)
    cause = row.layout.cause
    # Rows that were set aside apart have become neighbours by chance.
    if not above or (cause is not None and values.row[cause] not in ("", above.rows[0].row[cause])):
        return None
    if contrary := _contradiction(values, above):
        known, value = contrary
        name = row.layout.names[row.layout.meanings.index(known)]
        row.fault = BrokenRecord(
            f"the row has no title, and does not continue {above.position}: "
            f"its {name} is {value[:60]}, not {above.stated(known)[0][:60]}"
        )
        return None
    if any(known.field not in _FURTHER and above.lacks(known, value) for known, value in values.cells):
        return None
    above.add(values)
    return above


def _is_other_book(values: Values, above: _Record) -> bool:
    """Under a ditto mark, a blank cell makes no other book; a new value does."""
    return any(known.field in _TELLING_APART and above.lacks(known, value) for known, value in values.cells)


def _contradiction(values: Values, above: _Record) -> tuple[Column, str] | None:
    if COPY_FIELDS.issuperset(values.first):
        return None
    differing = [(known, v) for known, v in values.cells if above.stated(known) and above.lacks(known, v)]
    if description := [cell for cell in differing if cell[0].field not in _FURTHER]:
        return description[0]
    if any(known.field not in _FURTHER and above.lacks(known, v) for known, v in values.cells):
        return None  # it is set aside in any case
    fields = {known.field for known, _ in differing}
    shelved_apart = not fields.isdisjoint(_CALL_NUMBER)
    if not any(known.field in _OWN_COPY and above.lacks(known, value) for known, value in values.cells):
        return None  # without a copy of its own, it names a further author
    for known, value in differing:
        if known.field == "series":
            return known, value
        if known.field == "agent":
            credits = split_statement(value)
            before = [credit for other in above.stated(known) for credit in split_statement(other)]
            if {key(name) for name, _ in credits} <= {key(name) for name, _ in before}:
                continue
            held = {role for _, roles in before for role in roles or ["著者"]}
            in_new_role = "role" in fields or all(roles and held.isdisjoint(roles) for _, roles in credits)
            if shelved_apart or not in_new_role:
                return known, value
    return None


def _compared(known: Column, value: str) -> str:
    if known.field == "identifier" and (numbers := identifiers(known.detail, value, lambda _: None)):
        return link_key(numbers[0]) or numbers[0].value
    return key(plain_number(value)) or value
