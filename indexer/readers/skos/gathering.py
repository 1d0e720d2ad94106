"""Brings each concept's triples together, through a temporary file, however far apart they were."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from functools import lru_cache

from msgspec import msgpack

from indexer.readers import limits
from indexer.readers.skos import uris
from indexer.readers.skos.graph import NESTED, Concept, Node, Statements, nodes_of, resources, types
from indexer.readers.skos.links import LINKING
from indexer.readers.skos.names import LABELS, PREFERRED, VARIANTS
from indexer.readers.skos.notes import NOTES

_CLASSES = frozenset({"skos:Concept", "ndcv:MainClass", "ndcv:Division", "ndcv:Section", "ndcv:Variant"})
_NOT_CONCEPTS = frozenset({"skos:ConceptScheme", "owl:Ontology", "xl:Label"})
_SIGNS = frozenset({*PREFERRED, "skos:notation", "skos:broader", "skos:narrower", "skos:inScheme"})
_NAMING = frozenset({*LABELS, "rdf:type", "ndl:transcription", NESTED})
_OF_TARGETS = _NAMING | {"skos:inScheme", "skos:notation"}
_PARTS = frozenset({*PREFERRED, *VARIANTS, *NOTES, "foaf:primaryTopic", "foaf:focus", "dct:source"})
_decode = msgpack.Decoder(Node).decode


class Gathering:
    def __init__(self) -> None:
        self._db = sqlite3.connect("")  # SQLite's own temporary file, which goes when it is closed
        self._db.executescript(
            """PRAGMA journal_mode = OFF;
            CREATE TABLE part (subject TEXT, line INTEGER, candidate INTEGER, node BLOB);
            CREATE TABLE target (uri TEXT PRIMARY KEY) WITHOUT ROWID;"""
        )
        self._size = 0  # of the node last read
        self._named = lru_cache(maxsize=2048)(self._naming)

    def close(self) -> None:
        self._db.close()

    def add(self, statements: Statements) -> None:
        parts, targets = [], []
        for subject, node in nodes_of(statements.quads).items():
            candidate = "rdf:type" in node or not _SIGNS.isdisjoint(node)
            parts.append((subject, statements.line, candidate, msgpack.encode(node)))
            targets += [(uri,) for uri in resources(node, *(node.keys() & LINKING))]
        self._db.executemany("INSERT INTO part VALUES (?, ?, ?, ?)", parts)
        self._db.executemany("INSERT OR IGNORE INTO target VALUES (?)", targets)

    def concepts(self) -> Iterator[tuple[int, Concept | None]]:
        """In the file's order, each with its line. None stands for one past MAX_RECORD_BYTES."""
        self._db.execute("CREATE INDEX by_subject ON part (subject)")
        for uri, line in self._db.execute(
            "SELECT subject, min(line) FROM part WHERE candidate GROUP BY subject ORDER BY 2, 1"
        ):
            node = self._node(uri)
            if node is None:
                yield line, None
            elif self._is_record(uri, node):
                yield line, self._concept(uri, node)

    def _is_record(self, uri: str, node: Node) -> bool:
        kinds = types(node)
        if kinds & _NOT_CONCEPTS or (not kinds & _CLASSES and _SIGNS.isdisjoint(node)):
            return False
        # A target that is only named must not replace the full record from another file.
        only_named = node.keys() <= _NAMING and (
            NESTED in node or not kinds or node.keys().isdisjoint(PREFERRED) or uris.ndl_file(uri)
        )
        return not (only_named and self._db.execute("SELECT 1 FROM target WHERE uri = ?", (uri,)).fetchone())

    def _concept(self, uri: str, node: Node) -> Concept | None:
        nodes, size = {uri: node}, 0
        for part in resources(node, *(name for name in node if name in _PARTS)):
            if part not in nodes and (found := self._node(part)):
                nodes[part] = found
                size += self._size
                if size > limits.MAX_RECORD_BYTES:
                    return None
        for described in list(nodes.values()):
            for target in resources(described, *(name for name in described if name in LINKING)):
                if target not in nodes:
                    for name, naming in self._named(target).items():
                        nodes.setdefault(name, naming)
        return Concept(uri, nodes)

    def _naming(self, uri: str) -> dict[str, Node]:
        """As much of a target as makes its heading."""
        heading = uris.heading_uri(uri)
        node = (self._node(uri) or {}) | ((heading != uri and self._node(heading)) or {})
        if not node:
            return {}
        labels = {label: self._node(label) or {} for label in resources(node, *PREFERRED)}
        return labels | {uri: {name: terms for name, terms in node.items() if name in _OF_TARGETS}}

    def _node(self, subject: str) -> Node | None:
        node: Node = {}
        self._size = 0
        for (packed,) in self._db.execute("SELECT node FROM part WHERE subject = ?", (subject,)):
            self._size += len(packed)
            if self._size > limits.MAX_RECORD_BYTES:
                return None
            if not node:
                node = _decode(packed)
                continue
            for name, terms in _decode(packed).items():
                node.setdefault(name, []).extend(terms)
        return node
