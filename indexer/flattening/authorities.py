"""The document of an agent, a subject or a series, put together from all the nodes that are that entity."""

from collections.abc import Sequence

from catalog.documents import Document, Reference, ResolvedLink
from catalog.model import Entity, Name
from indexer.flattening.draft import Draft, attributes
from indexer.flattening.known import Known
from indexer.flattening.links import Links, distinct
from indexer.flattening.view import Node, View
from indexer.linking.access_points import match_key

_KEPT_AS_THEY_ARE = ("id", "type", "label", "variants", "links", "items")


def authority_draft(nodes: Sequence[Node], view: View, entity_id: str, label: str) -> Draft:
    """The first node describes the entity; the others fill in what it lacks."""
    entity = merged([node.entity for node in nodes])
    entity.id = entity_id
    links: list[ResolvedLink] = []
    named: dict[str, Known] = {}
    for node in nodes:
        resolved = Links(node, view)
        links += resolved.of[node.entity.id]
        named |= resolved.named
    links += _other_names(view.known(entity_id))
    document = Document(
        id=entity_id,
        type=entity.type,
        label=label,
        entity=entity,
        links=distinct(links, [entity_id]),
        aliases=sorted({node.entity.id for node in nodes} - {entity_id}),
        merged_by=sorted({k.identity.reason for n in nodes if (k := view.known(n.entity.id))} - {""}),
        has_record=any(node.facts.has_record for node in nodes),
    )
    return Draft(document, named, fame=2 if document.has_record else 1)


def _other_names(known: Known | None) -> list[ResolvedLink]:
    return [
        ResolvedLink(
            "46.1", name.designator, Reference(name.id, "person", name.label), "inferred", reason=name.reason
        )
        for name in (known.identity.other_names if known else ())
    ]


def merged(entities: Sequence[Entity]) -> Entity:
    result = attributes(entities[0])
    for other in entities[1:]:
        add_variants(result, [Name(other.label, other.reading, other.romanized), *other.variants])
        same_name = match_key(other.label)[:2] == match_key(result.label)[:2]
        for field in Entity.__struct_fields__:
            held, theirs = getattr(result, field), getattr(other, field)
            if field in _KEPT_AS_THEY_ARE or (field in ("reading", "romanized") and not same_name):
                continue
            if isinstance(held, list):
                setattr(result, field, held + [value for value in theirs if value not in held])
            elif not held:
                setattr(result, field, theirs)
    return result


def add_variants(entity: Entity, names: Sequence[Name]) -> None:
    """All but those that only repeat a form it has, or leave the dates off its label."""
    label = match_key(entity.label)
    seen = {match_key(name.value) for name in entity.variants}
    entity.variants = list(entity.variants)
    for name in names:
        form = match_key(name.value)
        if form not in seen and not (label.startswith(form) and label[len(form) :].strip("0123456789") == ""):
            seen.add(form)
            entity.variants.append(name)
