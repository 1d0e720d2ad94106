"""An entity's links sorted into kinds: those it states, and a query for the documents that state the rest."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, cast

from msgspec.structs import replace

from catalog import designators, elements
from catalog.carried import reference_to
from catalog.documents import Document, ResolvedLink
from catalog.engines.interface import Request
from catalog.model import AGENT_TYPES, EntityType
from catalog.query import And, Or, Query, Terms, every
from catalog.text import folding
from portal.catalogue import Catalogue
from portal.navigation.incoming import EMBODIES, embodying, names_of, sources_of
from portal.navigation.relationships import Direction

MOST_MET = 100  # records that are read to find those that an entity names by title alone

KindKey = tuple[str, str, Direction | Literal[""]]


@dataclass
class Kind:
    """One element and designator, as the entity sees it."""

    element: str
    designator: str
    direction: Direction | Literal[""]
    outgoing: list[ResolvedLink] = field(default_factory=list)
    stated: set[str] = field(default_factory=set)  # the values of `link` that are of this kind from here
    sources: list[Query] = field(default_factory=list)
    repeats: list[Query] = field(default_factory=list)  # sources that are shown already, or are the entity

    @property
    def key(self) -> KindKey:
        return self.element, self.designator, self.direction

    @property
    def incoming(self) -> Query:
        return And((Or(tuple(self.sources)),), excluded=tuple(self.repeats))


def is_primary(element: str) -> bool:
    return element.startswith("42")


def kind_order(key: KindKey) -> tuple[list[str], str, bool]:
    element, designator, direction = key
    return element.split("."), designator, direction == "incoming"


def kinds_of(catalogue: Catalogue, document: Document) -> list[Kind]:
    """In order. Some turn out empty: the engine counts every kind of link that the far documents have."""
    kinds: dict[KindKey, Kind] = {}

    def kind_for(element: str, designator: str, direction: Direction) -> Kind:
        key: KindKey = (element, designator, direction if _is_one_way(element, designator) else "")
        return kinds.setdefault(key, Kind(*key))

    for link in _stated_once(document):
        kind_for(link.element, link.designator, "outgoing").outgoing.append(link)
    names = names_of(document)
    sources = sources_of(catalogue, document)
    for element, designator in sources.kinds:
        # A sibling's link to the shared work is no link of this manifestation.
        values = tuple(
            f"{name}\t{element}\t{designator}" for name in names[: 1 if is_primary(element) else None]
        )
        for inverse, source in _by_inverse_element(element, Terms("link", values), sources.types):
            kind = kind_for(inverse, designators.inverse(designator), "incoming")
            kind.stated.update(values)
            kind.sources.append(source)
    ordered = [kinds[key] for key in sorted(kinds, key=kind_order)]
    for kind in ordered:
        if kind.sources and kind.element.startswith("43"):
            kind.outgoing = _met_halfway(catalogue, kind)
    for kind in ordered:
        if kind.outgoing and not kind.designator and kind.element.startswith(("43", "46")):
            kind.outgoing = _not_designated_back(catalogue, kind, ordered)
    for kind in ordered:
        if kind.sources:
            kind.repeats = [*_itself(document, kind), *_shown_elsewhere(kind, ordered)]
    return ordered


def _met_halfway(catalogue: Catalogue, kind: Kind) -> list[ResolvedLink]:
    """A title that led nowhere, as in a book's contents, is the one record of that title that links back."""
    titles = [
        "" if link.target.id or link.target.stated_id or link.target.prose else folding.key(link.target.label)
        for link in kind.outgoing
    ]
    if not any(titles):
        return kind.outgoing
    found = catalogue.search(Request(kind.incoming, "filing", MOST_MET))
    sources = defaultdict(list)
    for hit in found.hits if found.total <= MOST_MET else ():
        sources[folding.key(hit.document.entity.label)].append(reference_to(hit.document))
    return [
        replace(link, target=sources[title][0], basis="heading", candidates=[])
        if title and len(sources[title]) == titles.count(title) == 1
        else link
        for link, title in zip(kind.outgoing, titles, strict=True)
    ]


def _not_designated_back(catalogue: Catalogue, kind: Kind, kinds: list[Kind]) -> list[ResolvedLink]:
    """A bare see-also gives way to the other record's link, which says what the relationship is."""
    ids = tuple(link.target.id for link in kind.outgoing if link.target.id and not link.explanation)
    sources = tuple(source for other in kinds if _explains(other, kind) for source in other.sources)
    if not (ids and sources):
        return kind.outgoing
    found = catalogue.search(Request(every(Or(sources), Terms("ids", ids)), limit=len(ids)))
    designated = {hit.document.id for hit in found.hits}.intersection(ids)
    return [link for link in kind.outgoing if link.target.id not in designated]


def _explains(one: Kind, other: Kind) -> bool:
    """Whether `other` has no designator and `one`, of the same chapter, has."""
    chapter = one.element[:2]
    return bool(one.designator) and not other.designator and chapter == other.element[:2] in ("43", "46")


def _same_step(one: Kind, other: Kind) -> bool:
    """A merger is often recorded from one end as a mere continuation or renaming."""
    first, second = designators.find(one.designator), designators.find(other.designator)
    if not (first and second) or first.earlier is None or first.earlier != second.earlier:
        return False
    return first.kind == second.kind == "sequential" or one.element == other.element == "46.3"


def _has_no_inverse(element: str) -> bool:
    return element.startswith(("44", "45"))


def _is_one_way(element: str, designator: str) -> bool:
    return _has_no_inverse(element) or (bool(designator) and designators.find(designator) is None)


def _say_the_same(one: Kind | ResolvedLink, other: Kind | ResolvedLink) -> bool:
    if not (one.designator and other.designator) or _has_no_inverse(one.element):
        return (one.element, one.designator) == (other.element, other.designator)
    return one.designator == other.designator or designators.same_relationship(
        one.designator, other.designator
    )


def _precedence(link: Kind | ResolvedLink) -> tuple[bool, str, str]:
    """Of two terms for one fact, the one that says more is shown: 新称 rather than 後身団体."""
    known = designators.find(link.designator)
    return not (known and known.same_as), link.element, link.designator


def _leads_back(document: Document, link: ResolvedLink) -> bool:
    """Whether the target is the entity itself, one that it carries, or one edition named by another."""
    within = document.carries if not link.via else (*document.carries, *document.members)
    target = link.target.id or link.target.stated_id
    return target == document.id or (target in within and not is_primary(link.element))


def _stated_once(document: Document) -> Iterator[ResolvedLink]:
    """Own links before borrowed ones, so that of two that say the same, the entity's own is kept."""
    kept: dict[tuple[str, ...], list[ResolvedLink]] = {}
    for link in sorted(document.links, key=lambda link: (bool(link.via), _precedence(link))):
        target = link.target
        if _leads_back(document, link):
            continue
        named = (
            (target.id,)
            if target.id
            else (target.label, target.responsibility, target.description, target.url)
        )
        alike = kept.setdefault((*named, link.numbering), [])
        if not any(_say_the_same(link, other) for other in alike):
            alike.append(link)
            yield link


def _by_inverse_element(element: str, source: Query, source_types: list[str]) -> Iterator[tuple[str, Query]]:
    """Between agents the element goes by the target's type (#46.1-3), which from here is the source's."""
    agents = [name for name in source_types if name in AGENT_TYPES] if element.startswith("46") else []
    for name in agents:
        yield elements.inverse_element(element, cast(EntityType, name)), every(source, Terms("type", (name,)))
    if others := [name for name in source_types if name not in agents]:
        rest = And((source,), excluded=(Terms("type", tuple(agents)),)) if agents else source
        yield elements.inverse_element(element, cast(EntityType, others[0])), rest


def _itself(document: Document, kind: Kind) -> Iterator[Query]:
    if is_primary(kind.element):
        return
    yield Terms("ids", (document.id,))
    if document.type in EMBODIES and document.members:
        # One edition's link to another lies within the work, unless it also names the work itself.
        direct = tuple(sorted(value for value in kind.stated if value.startswith(f"{document.id}\t")))
        yield And(
            (Terms("link", (embodying(document.id, document.type),)),), excluded=(Terms("link", direct),)
        )


def _shown_elsewhere(kind: Kind, kinds: list[Kind]) -> Iterator[Query]:
    """What a record states wins over a derived inverse; one renaming under two designators is one link."""
    if kind.element == "45":
        return  # two works that are about each other have two links
    alike = [other for other in kinds if _say_the_same(kind, other)]
    worded_otherwise = [other for other in kinds if _explains(other, kind) or _same_step(kind, other)]
    targets = [link.target for other in (*alike, *worded_otherwise) for link in other.outgoing]
    if stated := tuple(target.id for target in targets if target.id):
        yield Terms("ids", stated)
    through_work = tuple(
        embodying(each.id, each.type) for each in targets if each.id and each.type in EMBODIES
    )
    if through_work and not is_primary(kind.element):
        yield Terms("link", through_work)
    yield from (
        source for other in alike if _precedence(other) < _precedence(kind) for source in other.sources
    )
