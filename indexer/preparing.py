"""The part of a load that workers do: from the pieces of a file to what the store and the linker take."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from catalog.model import CopyStatus, Deletion, Entity, Record, Redirect
from indexer.linking.extraction import Extract, extract
from indexer.readers.files import Batch, as_bytes, map_pieces
from indexer.readers.native import NATIVE
from indexer.readers.reading import Piece, Problem
from indexer.readers.tables.formats import DELIMITED, WORKBOOK, is_mended
from indexer.sources.ids import put_in_source
from indexer.store.records import Version, version_of


class Read(NamedTuple):
    version: Version
    extract: Extract | None
    position: str


class ReadStatus(NamedTuple):
    """With what is needed to set it aside, since its copy can be looked for only once all records are in."""

    barcode: str
    availability: str
    library: str
    position: str
    raw: bytes


class Prepared(NamedTuple):
    file: int
    name: str
    progress: float
    is_native: bool
    is_table: bool
    records: list[Read]
    statuses: list[ReadStatus]
    redirects: list[Redirect]
    profiles: Counter[str]
    problems: list[Problem]
    unended: Piece | None  # the file's last piece, if no line end follows it
    mended: list[str]  # the IDs of records from rows that were set aside and corrected


def prepare(source: str, batch: Batch) -> Prepared:
    problems = list(batch.problems)
    found = [*map_pieces(batch, problems)]
    ready = prepared(batch, source, found, problems)
    if ready.is_table:
        ready.mended.extend(record.id for piece, record in found if is_mended(piece.raw))
    return ready


def prepared(
    batch: Batch, source: str, found: Iterable[tuple[Piece, Record]], problems: list[Problem]
) -> Prepared:
    """With no `source`, a record goes to the one that it names itself, or else to the default one."""
    is_native, is_table = batch.format == NATIVE.name, batch.format in (DELIMITED.name, WORKBOOK.name)
    last = batch.pieces[-1] if batch.is_unended and batch.pieces else None
    unended = last and Piece(last.position, as_bytes(last.raw))
    ready = Prepared(
        batch.number,
        batch.file,
        batch.progress,
        is_native,
        is_table,
        [],
        [],
        [],
        Counter(),
        problems,
        unended,
        [],
    )
    for (position, raw), record in found:
        if isinstance(record, CopyStatus):
            status = record.barcode, record.availability, record.library
            ready.statuses.append(ReadStatus(*status, position, as_bytes(raw)))
            continue
        if isinstance(record, Redirect):
            ready.redirects.append(record)
            continue
        if isinstance(record, Entity | Deletion) and (name := source or record.source_name):
            put_in_source(record, name)
        facts = None
        if isinstance(record, Entity):
            facts = None if record.suppressed else extract(record)
            if record.source and record.source.profile:
                ready.profiles[record.source.profile] += 1
        ready.records.append(Read(version_of(record), facts, position))
    return ready
