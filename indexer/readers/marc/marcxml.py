"""MARCXML, in any namespace or none, by itself or inside an OAI-PMH or SRU response."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import IO

from catalog.identifiers import entity_id
from catalog.model import Deletion, Record
from indexer.readers import xml
from indexer.readers.encodings import head_text
from indexer.readers.envelopes import Header, header_of, unpacked
from indexer.readers.marc.characters import normalized
from indexer.readers.marc.fields import DELIMITER, MarcRecord, assemble, check_size
from indexer.readers.marc.leader import BLANKS, whole_leader
from indexer.readers.marc.record_types import map_record
from indexer.readers.reading import BrokenRecord, Format, Piece, Warn

_SIGNS = frozenset({"leader", "controlfield", "datafield", "{http://www.loc.gov/MARC21/slim}collection"})
# Responses that show no MARC element at first: their records are escaped, or deleted.
_ENVELOPE_SIGNS = re.compile(
    r"""(?:&lt;|CDATA\[.{0,1000}?<)(?:\w+:)?(?:leader|controlfield)\b|metadataPrefix=["']marc""", re.DOTALL
)
_PARTS = ("{*}leader", "{*}controlfield", "{*}datafield")
_NDL_RECORD = re.compile(r"oai:(?:iss|ndlsearch)\.ndl\.go\.jp:R100000002-I([0-9]+)(?:-00)?")


def recognizes(head: bytes) -> bool:
    names = xml.root_names(head)
    return bool(names & _SIGNS or (names and _ENVELOPE_SIGNS.search(head_text(head))))


def cut(stream: IO[bytes], name: str, warn: Warn) -> Iterator[Piece]:
    """OAI-PMH and SRU call their wrappers `record` too, so a piece may be a wrapper."""
    return xml.elements(stream, ["{*}record"], warn, nested=True)


def parse(raw: bytes, warn: Warn) -> list[MarcRecord | Deletion]:
    root = unpacked(xml.parse(raw))
    elements = [each for each in root.iter("{*}record") if next(each.iterchildren(*_PARTS), None) is not None]
    if elements:
        return [_record(element, warn) for element in elements]
    if (header := header_of(root)).deleted:
        return [*_deletion(header, warn)]
    raise BrokenRecord("the record has no MARC fields")


def _deletion(header: Header, warn: Warn) -> list[Deletion]:
    name, stamp, _ = header
    id = f"ndl:{found[1]}" if (found := _NDL_RECORD.fullmatch(name)) else entity_id(name) or ""
    if not id.startswith(("ndl:", "ndla:")):
        warn(f"OAI-PMH reports {name} as deleted but gives no 001, so nothing was deleted")
        return []
    # A deletion dated only by its day comes after any change made on that day.
    return [Deletion(id, "deletion", stamp + "235959" if len(stamp) == 8 else stamp)]


def _record(element: xml.Element, warn: Warn) -> MarcRecord:
    check_size(len(element), sum(map(len, element)))
    leader = ""
    contents = []
    for child in element.iterchildren(*_PARTS):
        name = str(child.tag)
        if name.endswith("leader"):
            leader = (child.text or "").translate(BLANKS)
            continue
        tag = (child.get("tag") or "").strip()
        if not tag:
            raise BrokenRecord("a field has no tag attribute")
        tag = tag.zfill(3)
        if name.endswith("controlfield"):
            content = child.text or ""
            contents.append((tag, content.translate(BLANKS) if "006" <= tag <= "008" else content))
        else:
            indicators = ((child.get("ind1") or " ")[0] + (child.get("ind2") or " ")[0]).translate(BLANKS)
            subfields = [f"{DELIMITER}{(each.get('code') or 'a')[0]}{_text(each)}" for each in child]
            content = indicators + "".join(subfields)
            contents.append((tag, content if content.isascii() else normalized(content)))
    return assemble(whole_leader(leader, warn), contents)


def _text(subfield: xml.Element) -> str:
    text = "".join(map(str, subfield.itertext())) if len(subfield) else subfield.text or ""
    return " ".join(text.split()) if "\n" in text else text  # an editor has wrapped or indented it


def _map(raw: bytes, warn: Warn) -> list[Record]:
    records: list[Record] = []
    for each in parse(raw, warn):
        records += [each] if isinstance(each, Deletion) else map_record(each, warn)
    return records


MARCXML: Format[bytes] = Format("MARCXML", recognizes, cut, _map)
