"""MARCXML, in any namespace or none, by itself or inside an OAI-PMH or SRU response."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import IO

from indexer.readers import xml
from indexer.readers.encodings import head_text
from indexer.readers.marc.characters import normalized
from indexer.readers.marc.fields import DELIMITER, MarcRecord, assemble, check_size
from indexer.readers.reading import BrokenRecord, Piece, Warn

_SIGNS = frozenset({"leader", "controlfield", "datafield", "{http://www.loc.gov/MARC21/slim}collection"})
# Responses that show no MARC element at first: their records are escaped, or deleted.
_ENVELOPE_SIGNS = re.compile(
    r"""(?:&lt;|CDATA\[.{0,1000}?<)(?:\w+:)?(?:leader|controlfield)\b|metadataPrefix=["']marc""", re.DOTALL
)
_PARTS = ("{*}leader", "{*}controlfield", "{*}datafield")
_DECLARATION = re.compile(r"^\s*<\?xml[^>]*>")
_BLANKS = str.maketrans("#^_\\\u00a0", "     ")  # how various systems make a blank visible


def recognizes(head: bytes) -> bool:
    names = xml.root_names(head)
    return bool(names & _SIGNS or (names and _ENVELOPE_SIGNS.search(head_text(head))))


def cut(stream: IO[bytes], name: str, warn: Warn) -> Iterator[Piece]:
    """OAI-PMH and SRU call their wrappers `record` too, so a piece may be a wrapper."""
    return xml.elements(stream, ["{*}record"], warn, nested=True)


def parse(raw: bytes, warn: Warn) -> list[MarcRecord]:
    root = xml.parse(raw)
    packed = root.find("{*}recordData")
    if packed is not None and not len(packed) and packed.text:  # SRU's recordPacking=string
        root = xml.parse(_DECLARATION.sub("", packed.text).strip().encode())
    elements = [each for each in root.iter("{*}record") if next(each.iterchildren(*_PARTS), None) is not None]
    if elements:
        return [_record(element, warn) for element in elements]
    header = root.find("{*}header")
    if header is not None and header.get("status") == "deleted":
        name = (header.findtext("{*}identifier") or "").strip()
        warn(f"OAI-PMH reports {name} as deleted but gives no 001, so nothing was deleted")
        return []
    raise BrokenRecord("the record has no MARC fields")


def _record(element: xml.Element, warn: Warn) -> MarcRecord:
    check_size(len(element), sum(map(len, element)))
    leader = ""
    contents = []
    for child in element.iterchildren(*_PARTS):
        name = str(child.tag)
        if name.endswith("leader"):
            leader = (child.text or "").translate(_BLANKS)
            continue
        tag = (child.get("tag") or "").strip()
        if not tag:
            raise BrokenRecord("a field has no tag attribute")
        tag = tag.zfill(3)
        if name.endswith("controlfield"):
            content = child.text or ""
            contents.append((tag, content.translate(_BLANKS) if "006" <= tag <= "008" else content))
        else:
            indicators = ((child.get("ind1") or " ")[0] + (child.get("ind2") or " ")[0]).translate(_BLANKS)
            subfields = [f"{DELIMITER}{(each.get('code') or 'a')[0]}{_text(each)}" for each in child]
            content = indicators + "".join(subfields)
            contents.append((tag, content if content.isascii() else normalized(content)))
    return assemble(_whole(leader, warn), contents)


def _text(subfield: xml.Element) -> str:
    text = "".join(map(str, subfield.itertext())) if len(subfield) else subfield.text or ""
    return " ".join(text.split()) if "\n" in text else text  # an editor has wrapped or indented it


def _whole(leader: str, warn: Warn) -> str:
    """XML tools trim and indent, which moves the leader's positions."""
    if len(leader) != 24:
        leader = leader.strip()
        if leader[:1].isalpha():
            leader = "00000" + leader
    if len(leader) < 8:
        warn("the record has no usable leader; it was read as a book")
        leader = "00000nam"
    return leader.ljust(24)[:24]
