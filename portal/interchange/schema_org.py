"""An entity and its links as schema.org JSON-LD. It makes no query."""

from collections.abc import Callable, Iterable
from typing import Any

from babel.core import get_global

from catalog import designators
from catalog.documents import Document, Reference
from catalog.model import AGENT_TYPES, OPEN_ENDED, RESOURCE_TYPES, Entity, Holding
from portal.addresses import is_web_address
from portal.interchange.schema_properties import RELATION, property_for
from portal.navigation import outside
from portal.navigation.relationships import Relationship

Node = dict[str, Any]
Address = Callable[[str], str]

# Written out, so that a processor needs no network.
CONTEXT = {
    "@vocab": "http://schema.org/",
    "url": {"@type": "@id"},
    "sameAs": {"@type": "@id"},
    RELATION: "http://purl.org/dc/terms/relation",
    "seeAlso": "http://www.w3.org/2000/01/rdf-schema#seeAlso",
}
_TYPES: dict[str | None, str | list[str]] = {
    "person": "Person",
    "family": "Organization",
    "corporate_body": "Organization",
    "subject": "DefinedTerm",
    "item": ["CreativeWork", "IndividualProduct"],
    None: "Thing",
}
_BY_ISSUANCE = {"serial": "Periodical", "component": "Article"}
_BY_CONTENT = {"地図": "Map", "楽譜": "SheetMusic", "演奏": "MusicRecording", "二次元動画": "Movie"}


def json_ld(document: Document, links: Iterable[Relationship], more: list[Node], url: Address) -> Node:
    node: Node = {"@context": CONTEXT, "@id": url(document.id), "@type": _type(document)}
    node |= _attributes(document) | {"url": url(document.id), "seeAlso": more}
    node["offers"] = [
        _offer(item.holding, url(item.id)) for item in (document.entity, *document.items) if item.holding
    ]
    for link in links:
        name, exact, reverse = property_for(link)
        target = _reference(link.target, url)
        _append(node.setdefault("@reverse", {}) if reverse else node, name, target)
        if not exact or link.numbering or link.explanation:
            _append(node, RELATION if reverse else name, _role(link, RELATION if reverse else name, target))
    return _stated(node)


def continuation(address: str, total: int, name: str) -> Node:
    """Where a list of links goes on."""
    return _stated({"@id": address, "@type": "ItemList", "name": name, "numberOfItems": total})


def _append(node: Node, name: str, value: Node) -> None:
    if value not in node.setdefault(name, []):
        node[name].append(value)


def _stated(node: Node) -> Node:
    return {name: value for name, value in node.items() if value}


def _type(document: Document) -> str | list[str]:
    entity = document.entity
    if document.type in _TYPES:
        return _TYPES[document.type]
    if entity.series:
        return "CreativeWorkSeries"
    if entity.issuance in _BY_ISSUANCE:
        return _BY_ISSUANCE[entity.issuance]
    if document.type != "manifestation":
        return "CreativeWork"
    content = next(iter(entity.content_types), "テキスト")
    return "Book" if content.startswith("テキスト") else _BY_CONTENT.get(content, "CreativeWork")


def _attributes(document: Document) -> Node:
    entity = document.entity
    numbers = [each for each in entity.identifiers if not each.invalid]
    names = [entity.reading, entity.romanized, *(each.value for each in entity.variants)]
    node: Node = {
        "name": document.label,
        "alternateName": list(dict.fromkeys(filter(None, names))),
        "description": entity.summary,
        "identifier": [
            document.id,
            *({"@type": "PropertyValue", "propertyID": each.scheme, "value": each.value} for each in numbers),
        ],
        "sameAs": [
            each.url
            for each in outside.of_entity(document)
            if not each.is_search and is_web_address(each.url)
        ],
    }
    if document.type in AGENT_TYPES:
        dates = (
            ("birthDate", "deathDate") if document.type == "person" else ("foundingDate", "dissolutionDate")
        )
        stated = zip(dates, (entity.born, entity.died), strict=True)
        return node | {name: year for name, year in stated if len(year) == 4 and year.isdigit()}
    if document.type not in RESOURCE_TYPES:
        term_set = entity.scheme and {"@type": "DefinedTermSet", "name": entity.scheme}
        return node | {"termCode": entity.notation, "inDefinedTermSet": term_set}
    for scheme in ("isbn", "issn"):
        node[scheme] = [each.value for each in numbers if each.scheme == scheme]
    node["bookEdition" if _type(document) == "Book" else "version"] = entity.edition
    return node | _publication(entity)


def _publication(entity: Entity) -> Node:
    publishers = (each.name for each in entity.publications if each.kind == "publication" and each.name)
    tags = get_global("language_aliases")
    node: Node = {
        "alternativeHeadline": entity.subtitle and entity.subtitle.value,
        "creditText": entity.responsibility,
        "materialExtent": entity.extent,
        "inLanguage": [tags.get(code, code).replace("_", "-") for code in entity.languages],
        "publisher": [{"@type": "Organization", "name": name} for name in dict.fromkeys(publishers)],
    }
    if entity.year is not None and entity.issuance == "serial":
        node["startDate"] = f"{entity.year:04}"
        node["endDate"] = entity.year_end and entity.year_end != OPEN_ENDED and f"{entity.year_end:04}"
    elif entity.year is not None:
        node["datePublished" if entity.type == "manifestation" else "dateCreated"] = f"{entity.year:04}"
    return node


def _offer(holding: Holding, item: str) -> Node:
    return _stated(
        {
            "@type": "Offer",
            "businessFunction": {"@id": "http://purl.org/goodrelations/v1#LeaseOut"},
            "itemOffered": {"@id": item},
            "sku": holding.call_number,
            "name": holding.volume,
            "description": holding.availability,
            "offeredBy": holding.library and {"@type": "Library", "name": holding.library},
            "availableAtOrFrom": holding.location and {"@type": "Place", "name": holding.location},
        }
    )


def _reference(target: Reference, url: Address) -> Node:
    return _stated(
        {
            "@id": target.id and url(target.id),
            "@type": _TYPES.get(target.type, "CreativeWork"),
            "description" if target.prose else "name": target.label or target.description,
            "identifier": target.stated_id,
        }
    )


def _role(link: Relationship, name: str, target: Node) -> Node:
    term = link.designator
    names: list[Any] = [term] if term else []
    if designators.find(term):
        names = [{"@value": designators.label(term, each), "@language": each} for each in ("ja", "en")]
    return _stated(
        {
            "@type": "Role",
            "roleName": names,
            "position": link.numbering,
            "description": link.explanation,
            name: {"@id": target["@id"]} if "@id" in target else target,
        }
    )
