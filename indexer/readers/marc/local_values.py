"""The values of the library's own fields, which config/local_fields.toml declares."""

from __future__ import annotations

from collections.abc import Callable

from catalog.local_fields import local_fields
from indexer.readers.marc.fields import Field, MarcRecord, regular_tag, remove_subfields
from indexer.readers.marc.punctuation import trim
from indexer.readers.marc.source import is_marked_private


def has_local_values(record: MarcRecord) -> bool:
    tags = [place[:3] for declared in local_fields() for place in declared.marc]
    return bool(tags) and any(regular_tag(field) in tags for field in record.fields)


def take_local_values(record: MarcRecord, has_rule: Callable[[str], bool]) -> dict[str, list[str]]:
    """The values by name. They no longer make a note, and those not to be shown leave the record."""
    local: dict[str, list[str]] = {}
    taken: list[tuple[Field, str, bool]] = []
    for declared in local_fields():
        values = []
        for place in declared.marc:
            tag, codes = place.split("$")
            for field in record.fields:
                if regular_tag(field) != tag or is_marked_private(field):
                    continue
                taken.append((field, codes, declared.shown))
                if field.tag == tag:  # not its reading
                    parts = [value.strip() for value in field.every(codes)]
                    values += parts if len(codes) == 1 else [" ".join(parts)]
        if distinct := list(dict.fromkeys(filter(None, map(trim, values)))):
            local[declared.name] = distinct
    for field, codes, shown in taken:
        if not shown:
            remove_subfields(field, codes)
        elif not has_rule(regular_tag(field)):  # the text stays, for the source view
            field.subfields = [each for each in field.subfields if each[0] not in codes]
    record.fields = [field for field in record.fields if field.text]
    return local
