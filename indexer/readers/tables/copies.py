"""The copies that a record's rows describe, and which of them patrons may not see."""

from __future__ import annotations

import re
from typing import NamedTuple

from catalog.model import Entity, Holding
from catalog.statuses import means_withdrawn
from indexer.readers.reading import Warn
from indexer.readers.tables import cells, statuses
from indexer.readers.tables.columns import COPY_FIELDS, ITEM_FIELDS, SUPPRESSING_FIELDS
from indexer.readers.tables.layouts import Values

_HIDDEN = re.compile(r"非公開|非表示|(?:公開|表示)(?:しない|不可)|職員|内部|hid|suppress|private|staff", re.I)
_SHOWN = re.compile(r"(?:OPAC)?(?:公開|表示)(?:する|中|可)?|public|visible|show", re.I)
_STATED = COPY_FIELDS.difference(SUPPRESSING_FIELDS)
_OF_THE_COPY = frozenset({"suppressed", "public", "copy_suppressed"})
_BARCODE = ITEM_FIELDS.index("barcode")


class _Details(NamedTuple):
    """What has no part in an item's ID."""

    suppressed: bool
    withdrawn: str
    acquired: str
    availability: str
    call_number: str


def add_items(entity: Entity, rows: list[Values], warn: Warn) -> None:
    volumes = {cells.plain_number(values.get("volume")) for values in rows if "volume" in values.first}
    is_set = len(volumes) > 1
    if is_set:
        entity.volume, entity.issuance = "", entity.issuance or "multipart"
    copies: dict[tuple[str, ...], set[_Details]] = {}
    for values in rows:
        if not is_set and _STATED.isdisjoint(values.first):
            continue
        library, location, _, held, barcodes, status, provenance = map(values.get, ITEM_FIELDS)
        whole = " ".join([text for known, text in values.cells if known.field == "call_number"])
        held = held or (values.get("volume") if is_set else "")
        details = _Details(
            not _OF_THE_COPY.isdisjoint(_suppressing(values)),
            statuses.withdrawn(values),
            statuses.acquired(values, warn),
            statuses.availability(values),
            whole or _joined_marks(values),
        )
        for barcode in cells.several(cells.plain_number(barcodes), words=True) or [""]:
            if cells.is_rounded(barcode):
                warn(cells.rounded("the barcode", barcode))
                barcode = ""
            basis = (library, location, whole, held, barcode, status, provenance)
            if any(basis) or details.acquired or details.withdrawn or _has_marks(values):
                copies.setdefault(basis, set()).add(details)
    for number, (copy, (suppressed, gone, acquired, word, call_number)) in enumerate(_in_order(copies), 1):
        library, location, _, held, barcode, _, provenance = copy
        item = Entity(f"{entity.id}:item:{number}", "item", provenance=provenance, suppressed=suppressed)
        item.holding = Holding(library, location, call_number, held, barcode, word, acquired, gone)
        entity.items.append(item)


def _in_order(copies: dict[tuple[str, ...], set[_Details]]) -> list[tuple[tuple[str, ...], _Details]]:
    """Sorted by the columns of ITEM_FIELDS, so that neither the order of the rows nor a date moves an ID.

    Copies that only their details tell apart come last.
    """
    leading, further = [], []
    for basis, stated in sorted(copies.items()):
        # Rows with one barcode are one copy, which is hidden if any of them says so.
        each = [max(stated)] if basis[_BARCODE] else sorted(stated)
        if any(basis):
            leading.append((basis, each.pop(0)))
        further += [(basis, details) for details in each]
    return leading + further


def is_suppressed(rows: list[Values]) -> bool:
    """Whether the whole record is: a mark that is not a copy's, or one on every row that has a copy."""
    marks = [_suppressing(values) for values in rows]
    if not any(marks):
        return False
    with_copy = []
    for values, fields in zip(rows, marks, strict=True):
        marked, has_copy = "suppressed" in fields or "public" in fields, not _STATED.isdisjoint(values.first)
        if "record_suppressed" in fields or (marked and not has_copy and "title" in values.first):
            return True
        if has_copy:
            with_copy.append(marked)
    return bool(with_copy) and all(with_copy)


def is_hidden(values: Values) -> bool:
    """Whether patrons do not see the row's copy. Its remarks are then likely to say why."""
    return bool(
        _suppressing(values) or statuses.withdrawn(values) or means_withdrawn(statuses.availability(values))
    )


def _suppressing(values: Values) -> frozenset[str]:
    """The fields that hide the row. In a column such as 非公開, a value that is not understood does."""
    if values.layout.fields.isdisjoint(SUPPRESSING_FIELDS):
        return frozenset()
    found = set()
    for known, text in values.cells:
        if known.field in SUPPRESSING_FIELDS and not _SHOWN.fullmatch(text):
            answer = cells.yes_or_no(text)
            if (answer is False or _HIDDEN.search(text)) if known.field == "public" else answer is not False:
                found.add(known.field)
    return frozenset(found)


def _has_marks(values: Values) -> bool:
    return any(field in values.first for field in ("location_mark", "book_mark", "volume_mark"))


def _joined_marks(values: Values) -> str:
    place = values.layout.class_mark
    number = "" if place is None else values.at(place)
    marks = (values.get("location_mark"), number, values.get("book_mark"), values.get("volume_mark"))
    return " ".join(cells.class_number(mark) if mark[0].isdigit() else mark for mark in marks if mark)
