"""From a concept to an entity."""

from __future__ import annotations

import re

from catalog.identifiers import content_id
from catalog.model import Entity, Name, Record, Source
from indexer.readers.reading import Warn
from indexer.readers.skos import uris
from indexer.readers.skos.graph import NESTED, Concept, Node, resources, texts
from indexer.readers.skos.kinds import likely_type, stated_type
from indexer.readers.skos.links import add_links
from indexer.readers.skos.names import LABELS, names
from indexer.readers.skos.notes import FOR_STAFF, notes, prose

_SAME = ("skos:exactMatch", "owl:sameAs")
_TIMESTAMP = re.compile(r"[0-9]{4}(?:-[0-9]{2}){0,2}(?:[T ][0-9]{2}(?::[0-9]{2}){1,2})?")


def map_concept(concept: Concept, warn: Warn) -> list[Record]:
    uri, nodes = concept.uri, concept.nodes
    node = _with_topic(nodes[uri], nodes)
    classification, number = uris.class_of(uri)
    if classification and not number:
        warn(f"<{uri}> has no label or number: it names the classification, so it is not loaded as a class")
        return []
    for each in (uri, *resources(node, *node)):
        if not uris.is_valid(each):
            warn(f"<{each}> is not a valid URI; it is taken as written")

    notation = (texts(node, "skos:notation") or [number])[0]
    forms = names(node, nodes, bool(classification))
    if not forms or node.keys().isdisjoint(LABELS):
        warn(f"<{uri}> has no label")
    name, *variants = forms or [Name(notation or ("" if uri.startswith("_:") else uri))]
    if not name.value:
        return []
    in_scheme = min(resources(node, "skos:inScheme", "skos:topConceptOf"), default="")
    entity = Entity(
        id=content_id("skos", in_scheme, notation, name.value) if uri.startswith("_:") else uris.id_of(uri),
        type=stated_type(uri, node, name.value) or likely_type(uri, name.value),
        label=name.value,
        reading=name.reading,
        romanized=name.romanized,
        variants=variants,
        born="".join(texts(node, "rda:dateOfBirth", "rda:dateOfEstablishment")[:1]),
        died="".join(texts(node, "rda:dateOfDeath", "rda:dateOfTermination")[:1]),
        sources=prose(node, "dct:source", nodes),
        notes=notes(node, nodes),
        modified=_modified(node),
        source=Source("SKOS", "\n".join([_shown(uri, None, {}), *_lines(nodes[uri], nodes)])),
    )
    if entity.type == "subject":
        entity.scheme, entity.notation = uris.scheme_of(uri, in_scheme), notation
    _add_matches(entity, uri, node)
    add_links(entity, node, nodes)
    return [entity]


def _with_topic(node: Node, nodes: dict[str, Node]) -> Node:
    """NDL says some things of the heading, and others of the person or body that it names."""
    for topic in resources(node, "foaf:primaryTopic", "foaf:focus"):
        node = node | {name: node.get(name, []) + terms for name, terms in nodes.get(topic, {}).items()}
    return node


def _add_matches(entity: Entity, uri: str, node: Node) -> None:
    for match in dict.fromkeys((uri, *resources(node, *_SAME), *texts(node, *_SAME))):
        if number := uris.number_of(match):
            if number not in entity.identifiers:
                entity.identifiers.append(number)
        # VIAF's sourceID address only repeats NDL's own number.
        elif uris.is_address(match) and "/viaf/sourceID/" not in match and uris.id_of(match) != entity.id:
            entity.urls.append(match)


def _modified(node: Node) -> str:
    stamps = map(_TIMESTAMP.match, texts(node, "dct:modified", "dct:created"))
    return max((re.sub(r"\D", "", found[0]) for found in stamps if found), default="")


def _lines(node: Node, nodes: dict[str, Node]) -> list[str]:
    return [
        f"{name} {_shown(value, language, nodes if name.endswith(('Label', 'Term', 'Topic')) else {})}"
        for name, terms in node.items()
        if name not in FOR_STAFF and name != NESTED
        for value, language in dict.fromkeys(terms)
    ]


def _shown(value: str, language: str | None, nodes: dict[str, Node]) -> str:
    if language is not None:
        return f'"{value}"@{language}' if language else f'"{value}"'
    if value in nodes:
        return "[ " + " ; ".join(_lines(nodes[value], {})) + " ]"
    return "[]" if value.startswith("_:") else f"<{value}>"  # a parser names blank nodes at random
