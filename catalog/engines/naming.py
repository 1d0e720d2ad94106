"""Names of fresh indexes. A name tells which fields the index was built with."""

import hashlib
import secrets
from collections.abc import Mapping

from catalog.schema import INDEX_VERSION, Kind

NAME_PATTERN = r"[0-9a-f]{8}-[0-9a-f]{12}"


def fingerprint(fields: Mapping[str, Kind]) -> str:
    shape = repr((INDEX_VERSION, sorted((name, kind.value) for name, kind in fields.items())))
    return hashlib.sha256(shape.encode()).hexdigest()[:8]


def fresh_name(fields: Mapping[str, Kind]) -> str:
    return f"{fingerprint(fields)}-{secrets.token_hex(6)}"


def is_up_to_date(name: str, fields: Mapping[str, Kind]) -> bool:
    return name.startswith(f"{fingerprint(fields)}-")
