"""Results, entities and links as the JSON that portal.openapi describes."""

from collections.abc import Iterable
from typing import Any

import msgspec

from catalog.documents import Document, Reference, ResolvedLink
from catalog.model import Entity
from portal.local_fields import without_hidden
from portal.navigation import outside
from portal.navigation.relationships import LinkGroup, LinkPage, Relationship
from portal.search.named import Named
from portal.search.results import Match, Results, Row

Json = dict[str, Any]

HIT_ATTRIBUTES = (
    *("reading", "volume", "responsibility", "edition", "publications", "year", "year_end"),
    *("issuance", "languages", "identifiers", "born", "died", "scheme", "notation"),
)


def results_json(results: Results, next_url: str | None) -> Json:
    return {
        "total": results.total,
        "hits": [_hit(row) for row in results.rows],
        "facets": {
            facet.name: [
                {"value": each.value, "label": each.label, "count": each.count} for each in facet.values
            ]
            for facet in results.facets
        },
        "next": next_url,
        "sort": results.sort,
    }


def named_json(entities: list[Named]) -> list[Json]:
    return [
        summary(each.document) | {"count": each.total} | _present(variant=each.variant) for each in entities
    ]


def entity_json(document: Document, groups: list[LinkGroup], links_path: str) -> Json:
    return {
        **attributes(document.entity, document.items),
        **_identity(document),
        **_present(title=document.entity.label if document.entity.label != document.label else ""),
        **_present(aliases=document.aliases, items=[attributes(item) for item in document.items]),
        **_present(outside=_outside(outside.of_entity(document))),
        **_present(merged_by=document.merged_by),
        "has_record": document.has_record,
        "links": [_link(link) for group in groups for link in group.links],
        "link_counts": [_link_count(group, links_path) for group in groups],
    }


def links_json(page: LinkPage, next_url: str | None) -> Json:
    return {"total": page.total, "links": [_link(link) for link in page.links], "next": next_url}


def reference_json(named: Reference | Document) -> Json:
    return {"id": named.id, "type": named.type, "label": named.label}


def _present(**values: Any) -> Json:
    return {name: value for name, value in values.items() if value}


def _identity(document: Document) -> Json:
    works = {"works": list(dict.fromkeys(document.works))} if document.type == "manifestation" else {}
    return reference_json(document) | works


def attributes(entity: Entity, copies: Iterable[Entity] = ()) -> Json:
    stated: Json = msgspec.to_builtins(without_hidden(entity, copies))
    return {name: value for name, value in stated.items() if name not in ("links", "items")}


def summary(document: Document) -> Json:
    creators = [_agent(link) for link in document.links if link.element == "44.1.1"]
    stated = {name: getattr(document.entity, name) for name in HIT_ATTRIBUTES}
    return _identity(document) | _present(**stated, creators=creators)


def _agent(link: ResolvedLink) -> Json:
    return _target(link.target) | {"designator": link.designator or None}


def _hit(row: Row) -> Json:
    hit = summary(row.document) | _present(numbering=row.numbering, matches=list(map(_match, row.matches)))
    if row.work:
        hit |= {
            "work": row.work,
            "edition_count": row.edition_count,
            "editions": [summary(each) for each in row.editions],
            "volumes": [summary(each) for each in row.volumes],
        }
    return hit


def _match(match: Match) -> Json:
    return {"field": match.field, "text": match.text, "spans": match.spans} | _present(of=match.of)


def _target(target: Reference) -> Json:
    return reference_json(target) | _present(
        responsibility=target.responsibility,
        description=target.description,
        url=target.url,
        identifiers=target.identifiers,
        stated_id=target.stated_id,
    )


def _link(link: Relationship) -> Json:
    return {
        "element": link.element,
        "designator": link.designator or None,
        "direction": link.direction,
        "target": _target(link.target)
        | _present(outside=_outside(outside.of_link(link)), distinction=link.distinction),
        "numbering": link.numbering or None,
        "basis": link.basis,
        "explanation": link.explanation or None,
    } | _present(
        source=link.source, reason=link.reason, candidates=link.candidates, via=link.via, note=link.note
    )


def _outside(links: list[outside.OutsideLink]) -> list[Json]:
    return [{"site": each.site, "url": each.url, "search": each.is_search} for each in links]


def _link_count(group: LinkGroup, links_path: str) -> Json:
    return {
        "element": group.element,
        "designator": group.designator or None,
        "direction": group.direction or None,
        "count": group.total,
        "url": group.selection.url(links_path),
    }
