"""The library's own fields, each declared once in config/local_fields.toml."""

from functools import cache
from typing import Annotated

import msgspec

from catalog.settings import SettingsError, config_file

FILE = "local_fields.toml"

_MarcPlace = Annotated[str, msgspec.Meta(pattern=r"^[0-9A-Za-z]{3}\$[0-9a-z]+$")]


class LocalField(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    name: Annotated[str, msgspec.Meta(pattern=r"^[a-z][a-z0-9_]*$")]
    ja: str
    en: str = ""
    columns: tuple[str, ...] = ()  # of a table
    marc: tuple[_MarcPlace, ...] = ()  # a tag with its subfields: 590$a
    shown: bool = True
    searched: bool = True
    facet: bool = False


@cache
def local_fields() -> tuple[LocalField, ...]:
    try:
        return msgspec.convert(config_file(FILE).get("field", []), tuple[LocalField, ...])
    except msgspec.ValidationError as error:
        raise SettingsError(f"{FILE}: {error}") from None
