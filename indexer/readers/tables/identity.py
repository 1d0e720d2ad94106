"""A record's ID, which does not depend on the file's name, encoding or order."""

from __future__ import annotations

import re

from catalog.identifiers import content_id, entity_id, link_key
from catalog.text.folding import key
from indexer.readers.dates import year_as_written
from indexer.readers.tables.cells import date_text, identifiers, is_rounded, plain_number
from indexer.readers.tables.layouts import Values

SCHEME = "table"

_DIGITAL_COLLECTIONS = re.compile(r"(?:info:ndljp|dl\.ndl\.go\.jp(?:/ja|/en)?)/pid/(\d+)")
_WITH_SCHEME = re.compile(r"[a-z][a-z0-9_-]*:\S+")
_ROW_NUMBER = re.compile(r"\d{1,6}")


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
    parts.append(str(year_as_written(date_text(values.get("date") or values.get("year"))) or ""))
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
