"""The record as librarians read it, without what is for the library's own staff."""

from __future__ import annotations

import re

from catalog.model import Source
from indexer.readers.marc.fields import DELIMITER, Field, MarcRecord, by_tag, regular_tag

PRIVACY_INDICATOR = frozenset({"541", "542", "561", "583", "590"})
_FOR_STAFF = by_tag(
    {
        "037 365 366": "vendors and prices",
        "059 069 079 089 091 093 094 095 097 859 869 879 890 892 893 894 895": "local",
    }
)
# The subfields that are for staff: nonpublic notes, and what a copy cost and who supplied it.
NONPUBLIC = by_tag(
    {
        "526 583 852 853 854 855 856 857 863 864 865 866 867 868 880": "x",
        "541": "bh",
        "876 877 878": "cex",
    }
)
_NONPUBLIC = {tag: re.compile(f"\x1f[{codes}][^\x1f]*") for tag, codes in NONPUBLIC.items()}


def is_private(field: Field) -> bool:
    """Marked private, about a purchase, or local: nothing says what 591-599, 9XX and lettered tags hold."""
    tag = field.tag
    if tag in PRIVACY_INDICATOR:
        return any(map(is_marked_private, (field, *field.alternates))) or (tag == "541" and field.ind1 != "1")
    return tag >= "900" or "591" <= tag <= "599" or tag in _FOR_STAFF


def is_marked_private(field: Field) -> bool:
    return field.ind1 == "0" and regular_tag(field) in PRIVACY_INDICATOR


def source_of(record: MarcRecord, fields: list[Field]) -> Source:
    """One line a field. Each 880 follows its partner, which makes $6 needless."""
    lines = [f"LDR {record.leader}", *map(" ".join, record.controls)]
    for field in fields:
        text = f"{field.tag} {field.ind1}{field.ind2}{field.text}"
        nonpublic = _NONPUBLIC.get(field.tag)
        lines.append(nonpublic.sub("", text) if nonpublic else text)
        for alternate in field.alternates:
            text = f"{alternate.tag} {alternate.ind1}{alternate.ind2}{alternate.text}"
            lines.append(nonpublic.sub("", text) if nonpublic else text)
    return Source("MARC 21", "\n".join(lines).replace(DELIMITER, " $"))


def dialect_source(name: str, record: MarcRecord) -> Source:
    """For a format whose tags mean other things. Its profile has taken out what is for staff."""
    lines = [f"LDR {record.leader}", *map(" ".join, record.controls)]
    lines += [f"{field.tag} {field.ind1}{field.ind2}{field.text}" for field in record.fields]
    return Source(name, "\n".join(lines).replace(DELIMITER, " $"))
