"""Headings: access points that become entities whether or not they have a record."""

from collections.abc import Sequence
from functools import lru_cache

import msgspec
from msgspec.structs import replace

from catalog.designators import SERIES_DESIGNATORS, is_sequential
from catalog.elements import complete
from catalog.identifiers import content_id
from catalog.model import AGENT_TYPES, Entity, Link, Name, Publication, Target
from catalog.text.names import personal_name
from indexer.linking.access_points import match_key
from indexer.linking.rules import rules

MAX_PUBLISHERS = 20  # listed for a series; each of its volumes names its own
_DERIVED_SCHEMES = ("agent:", "subject:", "series:", "work:")
_AUTHORITY_SCHEMES = ("ndla:", "nacsis:E", "lc:", "viaf:", "wikidata:")


class Form(msgspec.Struct, array_like=True, omit_defaults=True, gc=False):
    """One way in which records write a heading."""

    target: Target
    series: bool = False
    publisher: str = ""  # of the volume that names a series


encode_form = msgspec.msgpack.Encoder().encode
decode_form = msgspec.msgpack.Decoder(Form).decode


def is_derived(node: str) -> bool:
    """Whether this ID was made from a heading's words, not given by a cataloguer."""
    return node.startswith(_DERIVED_SCHEMES)


def heading_of(link: Link, stating: Entity) -> tuple[str, Form] | None:
    """The node that the link's heading names, and its form. None if the target is a citation."""
    target = link.target
    if target.method != "access_point" or not target.label:
        return None
    if target.type == "work":
        if not SERIES_DESIGNATORS.isdisjoint(link.designators):
            publisher = publisher_of(stating)
            return _series_node(target, publisher), Form(target, True, publisher)
        return (_work_node(target), Form(target)) if _is_work_heading(link) else None
    if target.type == "subject":
        return target.id or content_id("subject", target.scheme, match_key(target.label)), Form(target)
    return (agent_node(target), Form(target)) if target.type in AGENT_TYPES else None


def publisher_of(entity: Entity) -> str:
    for publication in entity.publications:
        if publication.name:
            return publication.name
    return ""


def agent_node(target: Target) -> str:
    return target.id or _agent_node(target.label, target.born, target.died)


def work_id(title_key: str, creators: Sequence[str]) -> str:
    """The same for a work's heading and for a book of that title by that creator."""
    return content_id("work", title_key, *creators)


@lru_cache(maxsize=65536)
def _agent_node(label: str, born: str, died: str) -> str:
    # The type is left out: a spreadsheet does not say whether a name is a person's or a body's.
    return content_id("agent", match_key(label), personal_name(label, born, died).born)


def _is_work_heading(link: Link) -> bool:
    """A bare title in #43, as in `継続前: 農業気象`, cites a record; it does not establish a work."""
    if not link.element.startswith("43"):
        return True
    if is_sequential(link.designators):
        return False
    return link.target.creator is not None or link.target.id.startswith(_AUTHORITY_SCHEMES)


def _work_node(target: Target) -> str:
    return target.id or work_id(
        match_key(target.label), [agent_node(target.creator)] if target.creator else []
    )


def _series_node(target: Target, publisher: str) -> str:
    if target.id:
        return target.id
    title = match_key(target.label)
    if target.parent:
        return content_id("series", title, _series_node(target.parent, publisher))
    if not rules().generic_series_word.sub("", title):
        return content_id(
            "series", title, agent_node(target.creator) if target.creator else match_key(publisher)
        )
    # One volume names the series' editor and the next does not, so the creator tells no two series apart.
    return content_id("series", title)


def stub(node: str, forms: Sequence[Form]) -> Entity:
    """The entity that a heading with no record stands for. The order of `forms` makes no difference."""
    forms = sorted(forms, key=_fullness, reverse=True)
    best = forms[0].target
    targets = [form.target for form in forms]
    entity = Entity(
        id=node,
        type=best.type or "subject",
        label=best.label,
        reading=best.reading,
        romanized=best.romanized,
        scheme=best.scheme,
        born=next((target.born for target in targets if target.born), ""),
        died=next((target.died for target in targets if target.died), ""),
        series=any(form.series for form in forms),
    )
    if entity.type == "subject" and node == f"{best.scheme}:{best.label}":
        entity.notation = best.label
    labels = {match_key(best.label)}
    for target in targets:
        for name in (Name(target.label, target.reading, target.romanized), *target.variants):
            if match_key(name.value) not in labels:
                labels.add(match_key(name.value))
                entity.variants.append(name)
        entity.identifiers += [number for number in target.identifiers if number not in entity.identifiers]
        if target.url and target.url not in entity.urls:
            entity.urls.append(target.url)
        entity.links += [link for link in _links_within(target) if link not in entity.links]
    entity.responsibility = next((target.responsibility for target in targets if target.responsibility), "")
    publishers = sorted({form.publisher for form in forms if form.publisher})
    entity.publications = [Publication(name=name) for name in publishers[:MAX_PUBLISHERS]]
    return entity


def _links_within(target: Target) -> list[Link]:
    links = []
    if target.creator:
        links.append(Link(replace(target.creator, type=target.creator.type or "person"), "44.1.1"))
    if target.parent:
        parent = replace(target.parent, type="work")
        links.append(complete(Link(parent, "43.1", ["上位のシリーズ"], target.numbering), "work"))
    return links


def _fullness(form: Form) -> tuple[bool, bool, int, bytes]:
    target = form.target
    return bool(target.reading), "," in target.label, len(target.label), encode_form(form)
