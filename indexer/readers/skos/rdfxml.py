"""RDF/XML, parsed a top-level element at a time. The RDF parser never sees a DTD."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import IO

from lxml import etree
from pyoxigraph import Quad, RdfFormat, parse

from indexer.readers import xml
from indexer.readers.encodings import head_text
from indexer.readers.reading import BrokenRecord, Warn
from indexer.readers.skos.graph import NESTED, RDF, SKOS, XL, Fault, Statements

_ROOT, _CONCEPT, _ABOUT = f"{{{RDF}}}RDF", f"{{{SKOS}}}Concept", f"{{{RDF}}}about"
_MARK = "{{{}:}}{}".format(*NESTED.rsplit(":", 1))
_BIBLIOGRAPHIC = ("{http://purl.org/ontology/bibo/}", "{http://ci.nii.ac.jp/ns/", "{https://cir.nii.ac.jp/")
_NUMBER = re.compile(r"line (\d+)")


def recognizes(head: bytes) -> bool:
    names = xml.root_names(head)
    if names & {"BibResource", "BibAdminResource"} or any(name.startswith(_BIBLIOGRAPHIC) for name in names):
        return False
    if _CONCEPT in names:
        return True
    return _ROOT in names and (
        any(name.startswith((f"{{{SKOS}}}", f"{{{XL}}}")) for name in names)
        or SKOS + "Concept" in head_text(head)
    )


def statements(stream: IO[bytes], base: str, warn: Warn) -> Iterator[Statements | Fault]:
    for position, raw in xml.elements(stream, [_ROOT + "/*", _CONCEPT], warn, nested=True):
        line = int(_NUMBER.findall(position)[0])
        try:
            element = xml.parse(raw)
        except BrokenRecord as error:
            within = int((_NUMBER.findall(str(error)) or [1])[-1])
            cause = re.sub(r",? line \d+(?:, column \d+ of the record)?", "", str(error))
            yield Fault(line + within - 1, cause, raw.decode(errors="replace"))
            continue
        for inner in element.iterdescendants():
            if inner.get(_ABOUT) is not None:
                inner.set(_MARK, "1")
        quads, cause = _parse(element, base)
        if cause:
            yield from _salvage(element, base, line)
        else:
            yield Statements(line, quads)


def _salvage(element: xml.Element, base: str, line: int) -> Iterator[Statements | Fault]:
    """Well-formed XML that is not RDF loses only the properties at fault."""
    whole = etree.tostring(element, encoding="unicode")
    children = list(element)
    del element[:]
    if cause := _parse(element, base)[1]:
        yield Fault(line, cause, whole)
        return
    sound = []
    for child in children:
        element.append(child)
        if cause := _parse(element, base)[1]:
            within = child.sourceline if isinstance(child.sourceline, int) else 1
            yield Fault(line + within - 1, cause, etree.tostring(child, encoding="unicode"))
        else:
            sound.append(child)
        element.remove(child)
    element.extend(sound)
    quads, cause = _parse(element, base)
    yield Fault(line, cause, whole) if cause else Statements(line, quads)


def _parse(element: xml.Element, base: str) -> tuple[list[Quad], str]:
    text = f'<rdf:RDF xmlns:rdf="{RDF}">{etree.tostring(element, encoding="unicode")}</rdf:RDF>'
    try:
        return list(parse(text, RdfFormat.RDF_XML, base_iri=base, lenient=True)), ""
    except SyntaxError as error:
        return [], f"the XML is not valid RDF: {error.msg}"
