"""The formats that Tadoru reads. A new reader joins by adding one line to FORMATS."""

from __future__ import annotations

from typing import Any

from indexer.readers.cinii import CINII
from indexer.readers.dcndl.formats import DC_NDL
from indexer.readers.marc import formats as marc
from indexer.readers.nacsis.formats import NACSIS_CAT
from indexer.readers.native import NATIVE
from indexer.readers.reading import Format, UnreadableFile
from indexer.readers.skos import formats as skos
from indexer.readers.tables import formats as tables

HEAD_BYTES = 1 << 16  # how much of a file `recognizes` is shown

# The first to recognize a file reads it, so formats with a sure sign come before loose ones like CSV.
FORMATS: list[Format[Any]] = [
    marc.ISO2709,
    marc.MARCXML,
    DC_NDL,
    CINII,
    marc.TAGGED,
    marc.MARC_JSON,
    skos.RDF_XML,
    skos.TURTLE,
    NATIVE,
    NACSIS_CAT,
    tables.WORKBOOK,
    tables.DELIMITED,
]


def recognize(head: bytes) -> Format[Any]:
    """The format of the file that begins with these bytes."""
    for candidate in FORMATS:
        if candidate.recognizes(head):
            return candidate
    known = ", ".join(candidate.name for candidate in FORMATS)
    raise UnreadableFile(f"the format is not recognized. Tadoru reads {known}; also inside .zip and .gz")


def named(name: str) -> Format[Any]:
    return next(candidate for candidate in FORMATS if candidate.name == name)
