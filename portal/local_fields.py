"""The library's own fields as patrons get them.

The index keeps every value, and they are left out here. So hiding a field takes only a restart.
"""

import re
import unicodedata
from collections.abc import Iterable

from msgspec.structs import replace

from catalog.local_fields import LocalField, local_fields
from catalog.model import Entity

# What comes before the content on a line of a source record: a MARC tag and indicators, or a column's name.
_LINE_START = re.compile(r"^(?:\w{3} .. (?=\$)|.*?: )")
_SUBFIELD = re.compile(r" ?\$[0-9a-z] ?")
_SEPARATORS = "\x1f;,、/|"


def shown_values(entity: Entity) -> list[tuple[LocalField, list[str]]]:
    """In the order of their declarations."""
    found = ((field, field.values_in(entity)) for field in local_fields() if field.shown)
    return [(field, values) for field, values in found if values]


def without_hidden(entity: Entity, copies: Iterable[Entity] = ()) -> Entity:
    """Without the fields that are not shown or not declared. Its source record holds its copies' too."""
    entities = [each for each in (entity, *copies) if each.local]
    if not entities:
        return entity
    shown = {field.name for field in local_fields() if field.shown}
    hidden = {value for each in entities for name in each.local.keys() - shown for value in each.local[name]}
    source = entity.source
    if source and hidden:
        source = replace(source, text=_without_lines_of(hidden, source.text))
    return replace(
        entity, source=source, local={field.name: values for field, values in shown_values(entity)}
    )


def _without_lines_of(values: set[str], text: str) -> str:
    """A field that is no longer declared has no known place, so its lines are found by their content."""
    parts = (_comparable(part).split() for value in values for part in value.splitlines())
    patterns = ["[\\s\x1f]+".join(map(re.escape, words)) for words in parts if words]
    if not patterns:
        return text
    whole = re.compile(rf"(?:^|[{_SEPARATORS}])\s*(?:{'|'.join(patterns)})[\s.。:=]*(?:$|[{_SEPARATORS}])")
    return "\n".join(
        line for line in text.split("\n") if not whole.search(_comparable(_LINE_START.sub("", line, 1)))
    )


def _comparable(text: str) -> str:
    return _SUBFIELD.sub("\x1f", unicodedata.normalize("NFKC", text))
