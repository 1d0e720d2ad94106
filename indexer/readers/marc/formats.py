"""The two ways of writing MARC 21 down. Both give the same records."""

from __future__ import annotations

from catalog.model import Record
from indexer.readers.marc import iso2709, marcxml
from indexer.readers.marc.record_types import map_record
from indexer.readers.reading import Format, Warn


def _map_iso2709(raw: bytes, warn: Warn) -> list[Record]:
    return map_record(iso2709.parse(raw, warn), warn)


def _map_marcxml(raw: bytes, warn: Warn) -> list[Record]:
    return [record for marc in marcxml.parse(raw, warn) for record in map_record(marc, warn)]


ISO2709: Format[bytes] = Format("MARC 21 (ISO 2709)", iso2709.recognizes, iso2709.cut, _map_iso2709)
MARCXML: Format[bytes] = Format("MARCXML", marcxml.recognizes, marcxml.cut, _map_marcxml)
