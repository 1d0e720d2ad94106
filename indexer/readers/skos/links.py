"""A concept's relationships."""

from __future__ import annotations

from catalog.model import AGENT_TYPES, Entity, EntityType, Link, Target
from indexer.readers.agent_names import agent_type
from indexer.readers.skos import uris
from indexer.readers.skos.graph import Node, resources, texts
from indexer.readers.skos.kinds import likely_type, stated_type
from indexer.readers.skos.names import names

_NAMES = {
    "ndl:anotherName": "別名",
    "ndl:realName": "本名",
    "ndl:previousName": "旧称",
    "ndl:laterName": "新称",
}
_TERMS = {
    "skos:broader": "上位",
    "skos:broadMatch": "上位",
    "dct:isPartOf": "上位",
    "skos:narrower": "下位",
    "skos:narrowMatch": "下位",
    "skos:member": "下位",
    "skos:related": "関連",
    "skos:relatedMatch": "関連",
    "skos:closeMatch": "関連",
    "ndcv:variantOf": "関連",
    "dct:isReplacedBy": "関連",
    "rdfs:seeAlso": "関連",
}
_EXPLANATIONS = {"ndcv:variantOf": "別法に対する本則", "dct:isReplacedBy": "置き換え先"}
_DESIGNATORS = _NAMES | _TERMS | {"dct:creator": ""}
LINKING = frozenset(_DESIGNATORS)


def add_links(entity: Entity, node: Node, nodes: dict[str, Node]) -> None:
    seen: set[tuple[str, str]] = set()
    for name, term in _DESIGNATORS.items():
        # Elsewhere dct:creator is whoever entered the term.
        if name not in node or (name == "dct:creator" and entity.type != "work"):
            continue
        for value, language in node[name]:
            if language is not None and not uris.is_address(value := value.strip()):
                target = Target(label=value, type=_usual_type(name, entity, "", value))
                target.scheme = entity.scheme if target.type == "subject" else ""
            else:
                target = _target(name, entity, value, nodes)
            key = target.id or target.label
            if _is_only_a_page(name, target):
                entity.urls += [value] if uris.is_address(value) else []
            elif key and target.id != entity.id and (term, key) not in seen:
                seen.add((term, key))
                entity.links.append(_link(name, term, entity, target))
    if entity.notation:  # the NDC cites subject headings by number alone; those must not crowd out the rest
        entity.links.sort(key=lambda link: not link.target.label)


def _is_only_a_page(name: str, target: Target) -> bool:
    return name == "rdfs:seeAlso" and not target.label and not target.id.startswith("ndla:")


def _link(name: str, term: str, entity: Entity, target: Target) -> Link:
    if name == "dct:creator":
        return Link(target, "44.1.1")
    if name in _NAMES:
        return Link(target, designators=[term])
    if entity.type == "subject":
        return Link(target, "47", [term + "語"], explanation=_EXPLANATIONS.get(name, ""))
    if target.type == "subject":
        return Link(target, "45", ["分類" if target.id.startswith(target.scheme + ":") else "主題"])
    return Link(target, designators=[] if term == "関連" else [term])


def _target(name: str, entity: Entity, uri: str, nodes: dict[str, Node]) -> Target:
    node = nodes.get(uri, {})
    target = Target("" if uri.startswith("_:") else uris.id_of(uri))
    if number := uris.class_of(uri)[1]:
        target.label = (texts(node, "skos:notation") or [number])[0]
    elif node and (forms := names(node, nodes)):
        target.label, target.reading, target.romanized = forms[0].value, forms[0].reading, forms[0].romanized
        target.variants = forms[1:]
    target.type = stated_type(uri, node, target.label) or _usual_type(name, entity, uri, target.label)
    if target.type == "subject":
        target.scheme = uris.scheme_of(uri, min(resources(node, "skos:inScheme"), default=""))
    if not target.label and uris.is_address(uri):
        target.url = uri
    return target


def _usual_type(name: str, entity: Entity, uri: str, label: str) -> EntityType:
    if name == "dct:creator":
        return agent_type(label)
    if name in _NAMES or (entity.type in AGENT_TYPES and not name.endswith("Match")):
        return entity.type
    if entity.type == "work" and not name.endswith("Match"):
        return "work"
    return likely_type(uri, label)
