"""Values too long for an index. Elasticsearch would refuse the document, and Tantivy drop the value."""

import hashlib
from collections.abc import Mapping

import msgspec

from catalog.schema import Kind

MAX_VALUE_BYTES = 16_000
# What is kept of a longer value, and so all of a prefix that is compared. Elasticsearch refuses a prefix
# of more than 1,000 UTF-16 units.
KEPT_CHARACTERS = 500


def shorten(value: str) -> str:
    """The value itself or, if it is too long, its start and a digest: it still equals only itself."""
    if len(value) * 4 <= MAX_VALUE_BYTES or len(encoded := value.encode()) <= MAX_VALUE_BYTES:
        return value
    return f"{value[:KEPT_CHARACTERS]}…{hashlib.sha256(encoded).hexdigest()[:32]}"


def shorten_row(json: bytes, fields: Mapping[str, Kind]) -> bytes:
    """A row's JSON with every exact value shortened. Nearly all rows are too small to need a look."""
    if len(json) <= MAX_VALUE_BYTES or 0 < json.find(b',"body":"') <= MAX_VALUE_BYTES:
        return json
    row = msgspec.json.decode(json)
    for name, value in row.items():
        if fields.get(name) in (Kind.KEYWORD, Kind.LISTED, Kind.FACET, Kind.SORT_KEY):
            row[name] = shorten(value) if isinstance(value, str) else [shorten(each) for each in value]
    return msgspec.json.encode(row)
