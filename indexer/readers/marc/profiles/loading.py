"""Reads the MARC profiles of config/profiles/ and the library's own, and says which fit a record."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any

import msgspec

from catalog.settings import CONFIG, SettingsError, profile_files
from indexer.readers.marc.fields import Field, MarcRecord
from indexer.readers.marc.profiles.places import Scope
from indexer.readers.marc.profiles.schema import Coded, Conversion, Copies, Profile, Status

_TABLES = (Profile, Copies, Status, Conversion, Coded)
_KEYS = sorted({"based_on", *(key for table in _TABLES for key in table.__struct_encode_fields__)})


class Profiles:
    def __init__(self, profiles: list[Profile]) -> None:
        self.dialects = [profile for profile in profiles if profile.fields]
        self.systems = [profile for profile in profiles if not profile.fields]
        self._tags = frozenset(tag for profile in profiles for tag in _telling_tags(profile))
        self._by_control_field = any(tag < "010" for tag in self._tags)

    def may_apply(self, record: MarcRecord) -> bool:
        """A quick look at the tags, which spares most records the conditions."""
        tags = self._tags
        for field in record.fields:
            if field.tag in tags:
                return True
        return self._by_control_field

    def may_be_dialect(self, tags: list[str]) -> bool:
        return any(tag in tags for profile in self.dialects for tag in _telling_tags(profile))

    def dialect_of(self, record: MarcRecord) -> Profile | None:
        return next((profile for profile in self.dialects if _detects(profile, record)), None)

    def system_of(self, record: MarcRecord) -> Profile | None:
        """A record keeps traces of the systems it came through, so one that finds barcodes is preferred."""
        by_tag: dict[str, list[Field]] = {}
        for field in record.fields:
            by_tag.setdefault(field.tag, []).append(field)
        fitting = [profile for profile in self.systems if _detects(profile, record, by_tag)]
        if len(fitting) > 1:
            return max(fitting, key=lambda profile: _evidence(profile, record))
        return fitting[0] if fitting else None


@cache
def marc_profiles() -> Profiles:
    """Every MARC profile, the library's own first. Raises SettingsError."""
    files = profile_files().items()
    return Profiles([_profile(path, keys) for path, keys in files if keys["format"] == "marc"])


def _profile(path: Path, keys: dict[str, Any]) -> Profile:
    try:
        return msgspec.convert(_with_base(path, keys), Profile, dec_hook=lambda kind, value: kind(value))
    except msgspec.ValidationError as error:
        cause, _, key = str(error).partition(" - at `$.")
        unknown = re.match("Object contains unknown field `(.*)`", cause)
        if unknown:
            close = [each for each in get_close_matches(unknown[1], _KEYS, 1) if each != unknown[1]]
            cause = f"`{unknown[1]}` is not a key here" + (f" (did you mean `{close[0]}`?)" if close else "")
        where = f"`{key}: " if key else ""
        raise SettingsError(f"{path}: {where}{cause}. See docs/profiles.md.") from None


def _with_base(path: Path, keys: dict[str, Any]) -> dict[str, Any]:
    """The keys of the built-in profile that `based_on` names, with the library's own laid over them."""
    if "based_on" not in keys:
        return keys
    built_in = {each.stem: tomllib.loads(each.read_text("utf-8")) for each in CONFIG.glob("profiles/*.toml")}
    names = sorted(name for name, base in built_in.items() if base["format"] == "marc")
    name = str(keys["based_on"]).lower().removesuffix(".toml")
    if name not in names:
        raise SettingsError(f"{path}: `based_on` is one of {', '.join(names)}, not {keys['based_on']!r}.")
    merged = built_in[name]
    for key, own in keys.items():
        base = merged.get(key)
        if key in ("copies", "fields") and base and _is_tables(own):
            merged[key] = _merged_copies(base, own) if key == "copies" else _merged_fields(base, own)
        elif key in ("libraries", "locations", "lists", "subfields", "record_types"):
            merged[key] = _merged_tables(base, own)
        elif key != "based_on":
            merged[key] = own
    return merged


def _is_tables(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(each, dict) for each in value)


def _merged_tables(base: Any, own: Any) -> Any:
    if not (isinstance(base, dict) and isinstance(own, dict)):
        return own
    return base | {key: _merged_tables(base.get(key), value) for key, value in own.items()}


def _merged_copies(base: list[dict[str, Any]], own: list[dict[str, Any]]) -> list[dict[str, Any]]:
    inherited = {table["field"]: table for table in base}
    return [inherited.pop(str(table.get("field")), {}) | table for table in own] + [*inherited.values()]


def _merged_fields(base: list[dict[str, Any]], own: list[dict[str, Any]]) -> list[dict[str, Any]]:
    replaced = {tag for table in own for tag in str(table.get("from")).split()}
    kept = [(table, [tag for tag in table["from"].split() if tag not in replaced]) for table in base]
    return own + [table | {"from": " ".join(tags)} for table, tags in kept if tags]


def _telling_tags(profile: Profile) -> Iterator[str]:
    """A record that has none of these is not the profile's."""
    if profile.detect.each:
        return (each.place.tag for each in profile.detect.each if each.place)
    return (copies.tag for copies in profile.copies)


def _detects(profile: Profile, record: MarcRecord, by_tag: dict[str, list[Field]] | None = None) -> bool:
    if profile.detect.each:
        return profile.detect.hold(Scope(record, group=by_tag))
    return bool(_copies(profile, record))


def _copies(profile: Profile, record: MarcRecord) -> list[str]:
    """The barcode, perhaps empty, of each copy that the profile finds."""
    scopes = [
        (copies, Scope(record, field))
        for copies in profile.copies
        for field in record.fields
        if field.tag == copies.tag
    ]
    return [copies.barcode.text(scope) for copies, scope in scopes if copies.when.allow(scope)]


def _evidence(profile: Profile, record: MarcRecord) -> tuple[bool, bool]:
    barcodes = _copies(profile, record)
    return any(barcodes), bool(barcodes)
