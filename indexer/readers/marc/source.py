"""The record as librarians read it, without what is for the library's own staff."""

from __future__ import annotations

import re

from catalog.model import Source
from indexer.readers.marc.fields import DELIMITER, Field, MarcRecord

_PRIVACY_INDICATOR = frozenset({"541", "542", "561", "583", "590"})
# In these, $x is the nonpublic note.
NONPUBLIC_NOTE = frozenset(
    {"526", "583", "852", "853", "854", "855", "856", "857", "863", "864", "865", "866", "867", "868"}
    | {"876", "877", "878", "880"}
)
_NONPUBLIC = re.compile(r"\x1fx[^\x1f]*")


def is_private(field: Field) -> bool:
    """Marked private, or local: nothing says what 591-599, 9XX and lettered tags hold."""
    tag = field.tag
    if tag in _PRIVACY_INDICATOR:
        return field.ind1 == "0" or any(alternate.ind1 == "0" for alternate in field.alternates)
    return tag >= "900" or "591" <= tag <= "599"


def source_of(record: MarcRecord, fields: list[Field]) -> Source:
    """One line a field. Each 880 follows its partner, which makes $6 needless."""
    lines = [f"LDR {record.leader}", *map(" ".join, record.controls)]
    for field in fields:
        text = f"{field.tag} {field.ind1}{field.ind2}{field.text}"
        nonpublic = field.tag in NONPUBLIC_NOTE
        lines.append(_NONPUBLIC.sub("", text) if nonpublic else text)
        for alternate in field.alternates:
            text = f"880 {alternate.ind1}{alternate.ind2}{alternate.text}"
            lines.append(_NONPUBLIC.sub("", text) if nonpublic else text)
    return Source("MARC 21", "\n".join(lines).replace(DELIMITER, " $"))
