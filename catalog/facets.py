"""The facet declarations of config/facets.toml, and the local fields that are facets."""

from functools import cache
from typing import Annotated, Literal

import msgspec

from catalog.local_fields import FILE as LOCAL_FIELDS_FILE
from catalog.local_fields import local_fields
from catalog.model import Entity
from catalog.schema import Kind, facet_field, fields_with
from catalog.settings import SettingsError, config_file

LOCAL = "local"  # as a facet's attribute: the local field of its name


class Facet(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    name: Annotated[str, msgspec.Meta(pattern=r"^[a-z][a-z0-9_]*$")]
    ja: str
    en: str
    elements: tuple[str, ...] = ()
    designators: tuple[str, ...] = ()
    attribute: str = ""
    codes: str = ""
    derived: Literal["", "year", "ndc", "publisher", "library", "relationship"] = ""

    def __post_init__(self) -> None:
        if [bool(self.elements), bool(self.attribute), bool(self.derived)].count(True) != 1:
            raise ValueError(f"facet {self.name} needs exactly one of elements, attribute and derived")
        if self.attribute and self.attribute not in Entity.__struct_fields__:
            raise ValueError(f"facet {self.name}: records have no attribute {self.attribute}")

    @property
    def field(self) -> str:
        return facet_field(self.name)


@cache
def facets() -> tuple[Facet, ...]:
    try:
        declared = msgspec.convert(config_file("facets.toml").get("facet", []), tuple[Facet, ...])
    except msgspec.ValidationError as error:
        raise SettingsError(f"facets.toml: {error}") from None
    for facet in declared:
        if facet.attribute == LOCAL:
            raise SettingsError(f"facets.toml: for {facet.name}, set `facet = true` in {LOCAL_FIELDS_FILE}.")
        if any(field.name == facet.name for field in local_fields()):
            raise SettingsError(f"{LOCAL_FIELDS_FILE}: {facet.name} is already a facet. Choose another name.")
    return declared + tuple(
        Facet(field.name, field.ja, field.label("en"), attribute=LOCAL)
        for field in local_fields()
        if field.facet
    )


def index_fields() -> dict[str, Kind]:
    """Every field of the index. Years are counted from `year_start` and `year_end`, and need no other."""
    return fields_with(facet.name for facet in facets() if facet.derived != "year")
