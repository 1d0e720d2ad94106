"""The library's own fields, each declared once in config/local_fields.toml."""

from functools import cache
from typing import Annotated

import msgspec

from catalog.model import Entity
from catalog.settings import SettingsError, config_file

FILE = "local_fields.toml"
# What else the address of a search, or of a list of a facet's values, may hold.
SEARCH_PARAMETERS = frozenset(
    {"q", "type", "sort", "group", "family", "designator", "expand", "page", "per_page", "after"}
    | {"facet_limit", "facet_q", "facet_sort", "facet_after", "entity", "class", "apply"}
    | {"lang", "format", "view", "year_from", "year_to"}
)

_MarcPlace = Annotated[str, msgspec.Meta(pattern=r"^[0-9A-Za-z]{3}\$[0-9a-z]+$")]


class LocalField(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    name: Annotated[str, msgspec.Meta(pattern=r"^[a-z][a-z0-9_]*$")]
    ja: Annotated[str, msgspec.Meta(min_length=1)]
    en: str = ""
    columns: tuple[str, ...] = ()  # of a table
    marc: tuple[_MarcPlace, ...] = ()  # a tag with its subfields: 590$a
    shown: bool = True
    searched: bool = True
    facet: bool = False

    def label(self, language: str) -> str:
        return self.ja if language == "ja" else self.en or self.ja

    def values_in(self, entity: Entity) -> list[str]:
        return [*filter(None, dict.fromkeys(map(str.strip, entity.local.get(self.name, ()))))]


class _Declarations(msgspec.Struct, forbid_unknown_fields=True):
    field: tuple[LocalField, ...] = ()


@cache
def local_fields() -> tuple[LocalField, ...]:
    try:
        fields = msgspec.convert(config_file(FILE), _Declarations).field
    except msgspec.ValidationError as error:
        raise SettingsError(f"{FILE}: {error}") from None
    names = [field.name for field in fields]
    for name in names:
        if names.count(name) > 1:
            raise SettingsError(f"{FILE}: {name} is declared twice.")
        if name in SEARCH_PARAMETERS:
            raise SettingsError(f"{FILE}: {name} is a parameter of searches. Choose another name.")
    return fields
