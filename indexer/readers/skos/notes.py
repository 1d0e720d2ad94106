"""Notes, and the attributes that have no field of their own."""

from __future__ import annotations

from catalog.model import Note
from indexer.readers.skos.graph import Node, texts

NOTES = {
    "skos:definition": "定義",
    "skos:scopeNote": "",
    "skos:note": "",
    "skos:example": "用例",
    "skos:historyNote": "沿革",
    "skos:editorialNote": "編集注記",
    "skos:changeNote": "変更注記",
    "rdfs:comment": "",
    "dct:description": "",
    "rda:corporateHistory": "沿革",
    "rda:familyHistory": "沿革",
    "rda:historyOfTheWork": "沿革",
    "rda:biographicalInformation": "経歴",
    "rda:placeOfBirth": "出生地",
    "rda:placeOfDeath": "死没地",
    "rda:professionOrOccupation": "職業",
    "rda:fieldOfActivityOfThePerson": "活動分野",
    "rda:fieldOfActivityOfTheCorporateBody": "活動分野",
    "rda:formOfWork": "著作の形式",
    "rda:dateOfWork": "著作の日付",
    "rda:placeOfOriginOfTheWork": "著作の成立場所",
}
FOR_STAFF = frozenset({"skos:editorialNote", "skos:changeNote"})


def notes(node: Node, nodes: dict[str, Node]) -> list[Note]:
    found: dict[str, Note] = {}
    for name, label in NOTES.items():
        if name in node:
            for text in prose(node, name, nodes):
                found.setdefault(text, Note(text, label, name in FOR_STAFF))
    return list(found.values())


def prose(node: Node, name: str, nodes: dict[str, Node]) -> list[str]:
    """A property's values, each given as text, as a node that holds text, or as an address."""
    found = []
    for value, language in node.get(name, ()):
        if language is not None:
            found.append(value.strip())
        elif held := texts(nodes.get(value, {}), "rdf:value", "rdfs:label", "dct:title"):
            found += held
        elif not value.startswith("_:"):
            found.append(value)
    return list(dict.fromkeys(filter(None, found)))
