"""The formats that Tadoru reads. A new reader joins by adding one line to FORMATS."""

from __future__ import annotations

from collections.abc import Iterator
from pkgutil import resolve_name
from typing import Any

from indexer.readers.reading import Format, UnreadableFile

# The first to recognize a file reads it, so formats with a sure sign come before loose ones like CSV.
# Each is imported only when its turn comes: a small load would spend longer on that than on reading.
FORMATS = (
    "indexer.readers.marc.iso2709:ISO2709",
    "indexer.readers.marc.marcxml:MARCXML",
    "indexer.readers.dcndl.formats:DC_NDL",
    "indexer.readers.cinii:CINII",
    "indexer.readers.marc.tagged:TAGGED",
    "indexer.readers.marc.marcjson:MARC_JSON",
    "indexer.readers.skos.formats:RDF_XML",
    "indexer.readers.skos.formats:TURTLE",
    "indexer.readers.native:NATIVE",
    "indexer.readers.nacsis.formats:NACSIS_CAT",
    "indexer.readers.tables.formats:WORKBOOK",
    "indexer.readers.tables.formats:DELIMITED",
)


def recognize(head: bytes) -> Format[Any]:
    """The format of the file that begins with these bytes."""
    for candidate in _formats():
        if candidate.recognizes(head):
            return candidate
    known = ", ".join(candidate.name for candidate in _formats())
    raise UnreadableFile(f"the format is not recognized. Tadoru reads {known}; also inside .zip and .gz")


def named(name: str) -> Format[Any]:
    return next(candidate for candidate in _formats() if candidate.name == name)


def _formats() -> Iterator[Format[Any]]:
    return map(resolve_name, FORMATS)
