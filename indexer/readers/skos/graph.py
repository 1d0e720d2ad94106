"""What a file says about each node, in a form that can be stored and sent to another process."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from msgspec import Struct
from pyoxigraph import BlankNode, Literal, NamedNode, Quad

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
XL = "http://www.w3.org/2008/05/skos-xl#"
NESTED = "urn:tadoru:nested"  # marks a node that RDF/XML describes inside another

_PREFIXES = {
    RDF: "rdf",
    SKOS: "skos",
    XL: "xl",
    "http://www.w3.org/2000/01/rdf-schema#": "rdfs",
    "http://www.w3.org/2002/07/owl#": "owl",
    "http://purl.org/dc/terms/": "dct",
    "http://purl.org/dc/elements/1.1/": "dct",
    "http://xmlns.com/foaf/0.1/": "foaf",
    "http://ndl.go.jp/dcndl/terms/": "ndl",
    "http://jla.or.jp/vocab/ndcvocab#": "ndcv",
    "http://RDVocab.info/ElementsGr1/": "rda",
    "http://RDVocab.info/ElementsGr2/": "rda",
    "http://RDVocab.info/uri/schema/FRBRentitiesRDA/": "frbr",
}

# A value and its language, which is None where the value is a URI or a blank node ("_:b1").
Term = tuple[str, str | None]
Node = dict[str, list[Term]]  # by property, written as "skos:broader"


class Statements(NamedTuple):
    """Triples that begin at one line of the file."""

    line: int
    quads: list[Quad]


class Fault(Struct, tag=True):
    """A stretch of the file that could not be parsed."""

    line: int
    cause: str
    text: str


class Concept(Struct, tag=True):
    """A concept's node, with those of its labels, its primary topic and the names of its targets."""

    uri: str
    nodes: dict[str, Node]


@lru_cache(maxsize=1024)
def short(uri: str) -> str:
    """A property or class with its usual prefix, whichever the file chose."""
    cut = max(uri.rfind("#"), uri.rfind("/")) + 1
    prefix = _PREFIXES.get(uri[:cut].replace("https:", "http:", 1))
    return f"{prefix}:{uri[cut:]}" if prefix else uri


def nodes_of(quads: Iterable[Quad]) -> dict[str, Node]:
    nodes: dict[str, Node] = {}
    for quad in quads:
        subject, value = quad.subject, quad.object
        term: Term
        if isinstance(value, Literal):
            term = value.value, value.language or ""
        elif isinstance(value, NamedNode):
            term = value.value.strip(), None
        elif isinstance(value, BlankNode):
            term = str(value), None
        else:  # a statement about a statement
            continue
        name = subject.value.strip() if isinstance(subject, NamedNode) else str(subject)
        nodes.setdefault(name, {}).setdefault(short(quad.predicate.value), []).append(term)
    return nodes


def resources(node: Node, *properties: str) -> Iterator[str]:
    return (value for name in properties for value, language in node.get(name, ()) if language is None)


def texts(node: Node, *properties: str) -> list[str]:
    found = (value for name in properties for value, language in node.get(name, ()) if language is not None)
    return [text for value in found if (text := value.strip())]


def types(node: Node) -> set[str]:
    return set(map(short, resources(node, "rdf:type")))
