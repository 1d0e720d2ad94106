"""The names that may stand before a colon, and the values that each field takes."""

import re
import unicodedata

from portal.errors import InvalidParameter
from portal.query.expression import Field
from portal.search.years import year_range

OTHER_NAMES: dict[Field, tuple[str, ...]] = {
    "title": ("タイトル", "書名", "題名"),
    "author": ("著者", "著者名", "作者", "creator"),
    "subject": ("件名", "主題"),
    "series": ("シリーズ", "叢書"),
    "publisher": ("出版者", "出版社"),
    "note": ("注記",),
    "isbn": (),
    "issn": (),
    "ndc": ("分類",),
    "year": ("出版年", "年"),
}

_FIELDS = {name: field for field, others in OTHER_NAMES.items() for name in (field, *others)}
_CLASS_NUMBER = re.compile(r"([0-9]{1,2}|[0-9]{3}(?:\.[0-9]{1,20})?)\.?\*?")


def field_named(name: str) -> Field:
    """Empty if no field has the name."""
    return _FIELDS.get(unicodedata.normalize("NFKC", name).lower(), "")


def class_number(value: str) -> str:
    found = _CLASS_NUMBER.fullmatch(unicodedata.normalize("NFKC", value).strip())
    return found[1] if found else ""


def years(value: str) -> tuple[int | None, int | None] | None:
    try:
        return year_range("year", value.replace("年", "").replace("..", "-"))
    except InvalidParameter:
        return None


def takes(field: Field, value: str) -> bool:
    if field == "year":
        return years(value) is not None
    return field != "ndc" or bool(class_number(value))
