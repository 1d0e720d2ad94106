"""The ways of writing SKOS down. All give the same records."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from pathlib import PurePath
from typing import IO
from urllib.parse import quote

from msgspec import json

from catalog.model import Record
from indexer.readers import limits
from indexer.readers.encodings import head_text
from indexer.readers.reading import BrokenRecord, Format, Piece, UnreadableFile, Warn
from indexer.readers.skos import rdfxml, turtle
from indexer.readers.skos.concepts import map_concept
from indexer.readers.skos.gathering import Gathering
from indexer.readers.skos.graph import Concept, Fault, Statements

Syntax = Callable[[IO[bytes], str, Warn], Iterator[Statements | Fault]]
_decode = json.Decoder(Concept | Fault).decode


def _cut(syntax: Syntax, stream: IO[bytes], name: str, warn: Warn) -> Iterator[Piece]:
    base = "file:///" + quote(PurePath(name).name, errors="replace")  # the same wherever the file is kept
    ending: Exception | None = None
    empty = True
    with closing(Gathering()) as gathering:
        try:
            for found in syntax(stream, base, warn):
                if isinstance(found, Fault):
                    empty = False
                    yield Piece(f"line {found.line}", json.encode(found))
                else:
                    gathering.add(found)
        except (UnreadableFile, OSError, EOFError) as error:  # what came before it still loads
            ending = error
        for line, concept in gathering.concepts():
            empty = False
            yield Piece(f"line {line}", json.encode(concept or Fault(line, limits.too_large(), "")))
    if ending:
        raise ending
    if empty:
        raise UnreadableFile("the file is RDF, but it has no SKOS concepts")


def _map(raw: bytes, warn: Warn) -> list[Record]:
    found = _decode(raw)
    if isinstance(found, Fault):
        raise BrokenRecord(found.cause)
    return map_concept(found, warn)


def _is_turtle(head: bytes) -> bool:
    return turtle.recognizes(head_text(head))


RDF_XML: Format[bytes] = Format("SKOS (RDF/XML)", rdfxml.recognizes, partial(_cut, rdfxml.statements), _map)
TURTLE: Format[bytes] = Format("SKOS (Turtle, N-Triples)", _is_turtle, partial(_cut, turtle.statements), _map)
