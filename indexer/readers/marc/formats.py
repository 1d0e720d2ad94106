"""The ways of writing MARC 21 down. All give the same records."""

from __future__ import annotations

from catalog.model import Deletion, Record
from indexer.readers.marc import iso2709, marcjson, marcxml, tagged
from indexer.readers.marc.record_types import map_record
from indexer.readers.reading import Format, Warn


def _map_iso2709(raw: bytes, warn: Warn) -> list[Record]:
    return map_record(iso2709.parse(raw, warn), warn)


def _map_marcxml(raw: bytes, warn: Warn) -> list[Record]:
    records: list[Record] = []
    for each in marcxml.parse(raw, warn):
        records += [each] if isinstance(each, Deletion) else map_record(each, warn)
    return records


def _map_tagged(raw: bytes, warn: Warn) -> list[Record]:
    return map_record(tagged.parse(raw, warn), warn)


def _map_json(raw: bytes, warn: Warn) -> list[Record]:
    return map_record(marcjson.parse(raw, warn), warn)


ISO2709: Format[bytes] = Format(
    "MARC 21 (ISO 2709)", iso2709.recognizes, iso2709.cut, _map_iso2709, iso2709.is_clean
)
MARCXML: Format[bytes] = Format("MARCXML", marcxml.recognizes, marcxml.cut, _map_marcxml)
TAGGED: Format[bytes] = Format("MARC as text (NDL, MARCMaker)", tagged.recognizes, tagged.cut, _map_tagged)
MARC_JSON: Format[bytes] = Format("MARC-in-JSON", marcjson.recognizes, marcjson.cut, _map_json)
