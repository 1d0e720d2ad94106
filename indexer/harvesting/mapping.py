"""From a page to records, by the ordinary readers.

A deletion gives only an OAI identifier, from which a MARC record's ID cannot be told. So the store
remembers which records each identifier gave.
"""

from io import BytesIO
from typing import Any

from lxml import etree

from catalog.model import Deletion, Entity, Record
from indexer.harvesting.responses import read_response
from indexer.readers import formats, xml
from indexer.readers.dcndl.formats import DC_NDL
from indexer.readers.envelopes import header_of
from indexer.readers.files import Batch, map_batch
from indexer.readers.marc.marcxml import MARCXML
from indexer.readers.reading import HEAD_BYTES, BrokenRecord, Format, Piece, Problem, UnreadableFile
from indexer.sources.collisions import conflict
from indexer.sources.ids import put_in_source
from indexer.store import records as stored
from indexer.store.database import Database


class PageMapper:
    def __init__(self, database: Database, repository: str, prefix: str, file: str, source: str) -> None:
        self._source = source
        self._database = database
        self._repository = repository
        self._file = file
        self._of_deletions = DC_NDL if "dc" in prefix.lower() else MARCXML
        self._readers: dict[tuple[str, ...], Format[Any]] = {}
        self._problems: list[Problem] = []

    def map(self, body: bytes) -> tuple[list[tuple[Piece, Record]], list[Problem]]:
        records: list[tuple[Piece, Record]] = []
        self._problems = []
        for piece in read_response(body, self._warn).records:
            try:
                records += [(piece, record) for record in self._records(piece)]
            except (BrokenRecord, UnreadableFile) as error:
                self._problems.append(Problem(self._file, piece.position, str(error), True, raw=piece.raw))
        return records, self._problems

    def _records(self, piece: Piece) -> list[Record]:
        root = xml.parse(piece.raw)
        name, stamp, deleted = header_of(root)
        if not name:
            raise BrokenRecord("the record has no OAI identifier")
        position = "".join(filter(str.isprintable, name[:200]))
        query = "SELECT id, gone FROM harvested WHERE repository = ? AND name = ?"
        known = dict(self._database.execute(query, (self._repository, name)).fetchall())
        if deleted:
            if known:
                return self._withdraw(name, list(known), stamp)
            records = self._read(self._of_deletions, piece.raw, position)
        else:
            metadata = root.find("{*}metadata/*")
            if metadata is None:
                raise BrokenRecord(f"{position} has no metadata")
            reader, raw = self._reader(metadata), etree.tostring(metadata, encoding="utf-8", with_tail=False)
            records = self._read(reader, piece.raw if reader is DC_NDL else raw, position)
        for record in records:
            if isinstance(record, Entity) and record.id not in known:
                self._require_own_id(record)
            if isinstance(record, Entity) and known.get(record.id):
                # It is back, perhaps with a date of change older than its deletion.
                self._database.execute(
                    "DELETE FROM deletion WHERE id = ? AND source = ?", (record.id, self._source)
                )
            self._note(name, record.id, isinstance(record, Deletion))
        given = {record.id for record in records}
        renumbered = [id for id, gone in known.items() if given and not gone and id not in given]
        return records + self._withdraw(name, renumbered, stamp)

    def _reader(self, metadata: xml.Element) -> Format[Any]:
        shape = (str(metadata.tag), *(str(child.tag) for child in list(metadata.iterchildren())[:1]))
        if shape not in self._readers:
            head = etree.tostring(metadata, encoding="utf-8")[:HEAD_BYTES]
            self._readers[shape] = formats.recognize(head)
        return self._readers[shape]

    def _read(self, reader: Format[Any], raw: bytes, position: str) -> list[Record]:
        pieces = [Piece(position, piece.raw) for piece in reader.cut(BytesIO(raw), self._file, self._warn)]
        if not pieces:
            raise BrokenRecord(f"{position} holds no record")
        records, problems = map_batch(Batch(self._file, format=reader.name, pieces=pieces))
        self._problems += problems
        for record in records:
            if self._source and isinstance(record, Entity | Deletion):
                put_in_source(record, self._source)
        return records

    def _require_own_id(self, record: Entity) -> None:
        """In the default source, another repository or a file may have given the same number."""
        for held in () if self._source else stored.held(self._database, [record.id]):
            if not held.source and (cause := conflict(stored.decode_entity(held.body), record)):
                raise BrokenRecord(
                    f"{record.id}: {cause}. Harvest this repository with a --source of its own"
                )

    def _withdraw(self, name: str, ids: list[str], stamp: str) -> list[Record]:
        deletions: list[Record] = []
        rows = self._database.execute
        for id in ids:
            self._note(name, id, True)
            key = id, self._source
            if not rows("SELECT 1 FROM harvested WHERE id = ? AND source = ? AND NOT gone", key).fetchone():
                # MARC 005 is local time, and may look later than the deletion that followed it.
                held = rows("SELECT modified FROM record WHERE id = ? AND source = ?", key).fetchone()
                deletions.append(Deletion(id, "deletion", max(stamp, held[0] if held else "")))
        return deletions

    def _note(self, name: str, id: str, gone: bool) -> None:
        row = (self._repository, name, id, gone, self._source)
        self._database.execute("INSERT OR REPLACE INTO harvested VALUES (?, ?, ?, ?, ?)", row)

    def _warn(self, cause: str) -> None:
        self._problems.append(Problem(self._file, "", cause, set_aside=False))
