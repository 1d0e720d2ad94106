"""A copy's status and dates as a row states them, and the rows of a file that has nothing else."""

from __future__ import annotations

import re
from functools import lru_cache

from catalog.model import CopyStatus
from catalog.statuses import state_of
from indexer.readers.dates import day
from indexer.readers.reading import BrokenRecord, Warn
from indexer.readers.tables import cells
from indexer.readers.tables.columns import header_key
from indexer.readers.tables.layouts import Values

WITHDRAWN = "除籍"

# Columns that ask a question, with the words for yes and no.
_QUESTIONS = (
    (re.compile("禁帯|館内"), "禁帯出", ""),
    (re.compile("貸出中"), "貸出中", ""),
    (re.compile("貸出可"), "貸出可", "貸出不可"),
)
_ABOUT_LENDING = re.compile(r"禁帯|館内|貸出可|(?<!状態)区分|type|restriction")
_ON_THE_SHELF = re.compile(
    r"[在配排開]架中?|在[庫館]|所蔵中?|書架|返却済み?|通常|正常|一般"
    r"|[利貸][用出]可能?|可|available.*|on ?shelf|in",
    re.I,
)
_RESTRICTED = re.compile(r"禁|館内|不可|貸出しない|閲覧|参考|not for loan|reference|library use", re.I)
_GONE = re.compile(r"除籍|廃棄|払出|withdrawn|discard|removed", re.I)
_NO_DATE = re.compile(
    r"[MTSHR]?[\W_0年月日]*|9{4,}.*|2958465|[29]999\D?12\D?31.*|99\D99\D99|0001\D?01\D?01.*|1899\D12\D3[01].*"
    r"|1900\D?0?1\D?0?[01](?: .*)?|未(?:除籍|設定|定|入力)|null",
    re.IGNORECASE,
)
_YEAR_LAST = re.compile(r"\d\d?\D\d\d?\D\d{4}")
_SERIAL_WITH_TIME = re.compile(r"(?<=^\d{5})\.\d+$")


def copy_statuses(values: Values) -> list[CopyStatus]:
    """One, unless the cell lists several barcodes. Raises BrokenRecord."""
    each = [values.get("barcode")]
    if not (each[0].isascii() and each[0].isalnum()):
        barcodes = cells.plain_number(each[0])
        if cells.is_rounded(barcodes):
            raise BrokenRecord(cells.rounded("the barcode", barcodes))
        if not (each := cells.several(barcodes, words=True)):
            raise BrokenRecord("the row has no barcode")
    word = availability(values)
    if withdrawn(values) and not _GONE.search(word):
        word = WITHDRAWN
    elif not values.layout.statuses:
        return []  # a blank 除籍日 does not say where the copy is
    return [CopyStatus("status", barcode, word, values.get("library")) for barcode in each]


def availability(values: Values) -> str:
    layout = values.layout
    if "availability" not in values.first:
        return ""
    return _word(tuple([(layout.names[place], values.at(place)) for place in layout.statuses]))


@lru_cache(maxsize=1024)
def _word(stated: tuple[tuple[str, str], ...]) -> str:
    """Where the copy is, unless it is on the shelf and may not be borrowed."""
    places: list[str] = []
    terms: list[str] = []
    for name, value in stated:
        key, answer = header_key(name), cells.yes_or_no(value)
        if answer is not None:
            value = next((yes if answer else no for asked, yes, no in _QUESTIONS if asked.match(key)), value)
        if value:
            (terms if _ABOUT_LENDING.search(key) else places).append(value)
    away = [word for word in places if not _ON_THE_SHELF.fullmatch(word)]
    gone = [word for word in places + terms if _GONE.search(word)]
    return next(iter([*gone, *away, *filter(_RESTRICTED.search, terms), *places, *terms]), "")


def acquired(values: Values, warn: Warn) -> str:
    text = values.get("acquired")
    if not text or _is_no_date(text):
        return ""
    if not (found := _day(text)):
        warn(f"the date of accession {text} is left out: write it as 2020-04-01 or R2.4.1")
    elif len(found) == 4 and _YEAR_LAST.match(text):
        warn(f"of the date of accession {text} only the year is kept, as day and month cannot be told apart")
    return found


def withdrawn(values: Values) -> str:
    """What is no date, such as ○, still withdraws the copy."""
    if "withdrawn" not in values.first:
        return ""
    stated = (text for known, text in values.cells if known.field == "withdrawn")
    return next((_day(text) or text for text in stated if not _is_no_date(text)), "")


def _is_no_date(text: str) -> bool:
    if state_of(text) == "available":  # 在籍, in a column such as 除籍区分
        return True
    answer = cells.yes_or_no(text)
    return _NO_DATE.fullmatch(cells.plain_number(text)) is not None if answer is None else not answer


def _day(text: str) -> str:
    return day(cells.date_text(_SERIAL_WITH_TIME.sub("", text)))
