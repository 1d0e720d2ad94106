"""Finds DC-NDL and Dublin Core records in RDF, SRU and OAI-PMH, with what the envelope says of them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import IO

from catalog.model import Deletion, Entity, Record
from indexer.readers import xml
from indexer.readers.dcndl import cutting, numbers
from indexer.readers.dcndl.bibliographic import map_resource
from indexer.readers.dcndl.properties import DCNDL, Properties, about, uri_of
from indexer.readers.dcndl.simple import map_simple
from indexer.readers.encodings import head_text
from indexer.readers.envelopes import Header, header_of, unpacked
from indexer.readers.reading import BrokenRecord, Format, Piece, Warn

_ADMIN, _RESOURCE, _ITEM = (DCNDL + name for name in ("BibAdminResource", "BibResource", "Item"))
_SIMPLE = (
    "{http://www.openarchives.org/OAI/2.0/oai_dc/}dc",
    "{info:srw/schema/1/dc-schema}dc",
    "{info:srw/schema/1/dc-v1.1}dc",
    "{http://ndl.go.jp/dcndl/dcndl_simple/}dc",
)
_MESSAGES = (b"diagnostic", b"error", b"numberOfRecords")
_TAGS = (_ADMIN, _RESOURCE, _ITEM, *_SIMPLE, "{*}record", *("{*}" + name.decode() for name in _MESSAGES))
_ESCAPED = re.compile(
    r"(?:&lt;|&#60;|CDATA\[.{0,2000}?<)(?:\w+:)?(?:Bib(?:Admin)?Resource|dc)[\s&>]", re.DOTALL
)
_OTHER_PREFIX = re.compile(r"""metadataPrefix=["'](?!oai_dc|dcndl)""")


def recognizes(head: bytes) -> bool:
    names = xml.root_names(head)
    if not names.isdisjoint((_ADMIN, _RESOURCE, *_SIMPLE)):
        return True
    # A response may show no record at first: its records are escaped or deleted, or it has none.
    if "recordData" in names:
        return _ESCAPED.search(head_text(head)) is not None
    if "OAI-PMH" in names:
        return "metadata" not in names and not _OTHER_PREFIX.search(head_text(head))
    return "searchRetrieveResponse" in names or "{http://www.loc.gov/zing/srw/diagnostic/}diagnostic" in names


def cut(stream: IO[bytes], name: str, warn: Warn) -> Iterator[Piece]:
    return cutting.runs(_records(xml.elements(stream, _TAGS, warn, nested=True), warn), _subject)


def map_piece(raw: bytes, warn: Warn) -> list[Record]:
    root = xml.parse(raw)
    header = Header()
    if (wrapper := root.find("{*}record")) is not None:
        header, root = header_of(wrapper), unpacked(wrapper)
    id = numbers.oai_id(header.name)
    if header.deleted:
        if not id:
            raise BrokenRecord("a deleted header has no identifier to say which record is gone")
        return [Deletion(id, "deletion", header.stamp)]
    entities = _entities(root, id, warn)
    for entity in entities:
        # By its date, NDL's brief form of a record would beat the full one.
        if not (entity.source and entity.source.format == "Dublin Core" and id.startswith("ndl")):
            entity.modified = header.stamp
    return list(entities)


def _records(pieces: Iterator[Piece], warn: Warn) -> Iterator[Piece]:
    """What a server says in place of records is a warning."""
    for piece in pieces:
        name = xml.local_name(piece.raw)
        if name not in _MESSAGES:
            yield piece
            continue
        try:
            message = xml.parse(piece.raw)
        except BrokenRecord as error:
            warn(f"{piece.position}: {error}")
            continue
        if name != b"numberOfRecords":
            warn(_reported(message))
        elif (message.text or "").strip() == "0":
            warn("the search had no hits")


def _reported(message: xml.Element) -> str:
    words = [message.get("code") or "", *map(str, message.itertext())]
    return "the server reports: " + " ".join(" ".join(words).split())


def _subject(raw: bytes) -> bytes | None:
    name = xml.local_name(raw)
    if name == b"BibResource" or (name == b"BibAdminResource" and b"BibResource" in raw):
        # One with no URI cannot be continued by another, so any value that is its own will do.
        return cutting.subject_uri(raw) or raw
    return b"" if name in (b"Item", b"BibAdminResource") else None


def _entities(root: xml.Element, id: str, warn: Warn) -> list[Entity]:
    resources: dict[str, list[xml.Element]] = {}
    items: dict[str, list[xml.Element]] = {}
    for number, node in enumerate(root.iter(_RESOURCE, _ITEM)):
        (items if node.tag == _ITEM else resources).setdefault(about(node), []).append(node)
        if node.tag == _ITEM and not about(node):
            items[f"_:{number}"] = items.pop("")
    if not resources:
        if (simple := next(root.iter("{*}dc"), None)) is not None:
            return [map_simple(simple, id, warn)]
        if (diagnostic := next(root.iter("{*}diagnostic"), None)) is not None:
            warn(_reported(diagnostic))
            return []
        raise BrokenRecord("the record has neither a dcndl:BibResource nor simple Dublin Core")
    entities = []
    for uri, nodes in resources.items():
        record = Properties(nodes)
        if record.by_name.keys() == {"record"}:
            raise BrokenRecord(
                f"{uri} lists items apart from its description; keep a record's parts together"
            )
        cited = dict.fromkeys(map(uri_of, record.every("record")))
        own = [each for each in cited if each in items]
        if len(resources) == 1:
            own = [each for each in items if each in cited or not cited or not each.startswith("http")]
        copies = [Properties(items.pop(each)) for each in own]
        entities.append(map_resource(record, uri, copies, id if len(resources) == 1 else "", warn))
    for uri in items:
        warn(f"the item {uri} is not beside a record that lists it, and was left out")
    return entities


DC_NDL: Format[bytes] = Format("DC-NDL and Dublin Core (RDF, SRU, OAI-PMH)", recognizes, cut, map_piece)
