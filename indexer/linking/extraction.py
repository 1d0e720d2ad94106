"""From an entity to its facts. This is the part of linking that runs in parallel, a record at a time."""

from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from catalog.identifiers import link_key
from catalog.model import AGENT_TYPES, RESOURCE_TYPES, Entity, Link, Name, Target
from catalog.text.names import personal_name
from indexer.linking.access_points import match_key, name_key
from indexer.linking.candidates import candidates_of, realization_of
from indexer.linking.facts import Citable, Citation, Facts, Naming, encode_facts, hashed, keys_of
from indexer.linking.headings import encode_form, heading_of, is_derived, publisher_of
from indexer.linking.implied import links_of
from indexer.linking.labels import display_label, imprint
from indexer.linking.mergers import REASON as MERGER_NOTE
from indexer.linking.mergers import body_key
from indexer.linking.other_names import lives_of
from indexer.sources.ids import own_id

_OTHER_TITLES_PROPER = ("key", "uniform", "earlier", "later")
_encode_hashes = msgspec.json.Encoder().encode


class Extract(NamedTuple):
    """A node's rows in the derived tables."""

    id: str
    type: str
    facts: bytes
    keys: list[str | None]  # for each role, a JSON array of its hashes, if it has any
    forms: list[tuple[str, int, bytes]]  # node, hash, form


def extract(entity: Entity, has_record: bool = True, redirected: dict[int, str] | None = None) -> Extract:
    facts = Facts(entity.id, entity.type, display_label(entity), has_record)
    forms = []
    named: list[tuple[Link, str]] = []
    for place, (stating, link) in enumerate(links_of(entity)):
        if redirected and place in redirected:
            link = replace(link, target=Target(redirected[place], link.target.type))
            facts.manual.append(place)
        target = link.target
        node = target.id
        described = target.method == "structured" and not (node or target.identifiers or link.inferred)
        if described and is_contents(link):
            continue  # often most of the links, and nothing to look for
        if heading := heading_of(link, stating):
            node, form = heading
            encoded = encode_form(form)
            form_hash = hashed(node.encode() + encoded)
            facts.headings.append((place, node, form_hash))
            forms.append((node, form_hash, encoded))
            if link.element[:2] == "43" and not form.series:
                facts.citations.append(Citation(place, link.element, link.designators, node))
        elif citation := _citation(place, link):
            facts.citations.append(citation)
        if node and stating is entity:
            named.append((link, node))

    facts.names = [Name(entity.label, entity.reading, entity.romanized), *entity.variants]
    facts.naming = _naming(entity)
    if entity.type in RESOURCE_TYPES and not entity.series:
        facts.description = imprint(entity)
        facts.candidates = candidates_of(entity, named)
        if entity.type in ("manifestation", "expression"):
            facts.realization = realization_of(entity, named)
        if has_record and entity.type != "item":
            facts.citable = _citable(entity, facts.label, named)
    elif entity.type == "corporate_body":
        facts.citable = Citable([body_key(entity.label)])
    keys = [_encode_hashes(hashes).decode() if hashes else None for hashes in keys_of(facts)]
    return Extract(entity.id, entity.type, encode_facts(facts), keys, forms)


def is_contents(link: Link) -> bool:
    """A piece listed in a book's contents is not the separate book that has the same title."""
    return link.element == "43.3" and "下位" in link.designators


def _citation(place: int, link: Link) -> Citation | None:
    target = link.target
    if link.inferred == MERGER_NOTE:
        return Citation(place, link.element, link.designators, type=target.type, title=body_key(target.label))
    by_title = target.method != "unstructured" and link.element[:2] in ("42", "43") and not is_contents(link)
    title = match_key(target.label) if by_title and target.type != "item" else ""
    numbers = [number for number in map(link_key, target.identifiers) if number]
    if not (target.id or title or numbers):
        return None
    by = target.responsibility or (target.creator.label if target.creator else "")
    return Citation(
        place, link.element, link.designators, target.id, target.type, title, numbers, by, target.description
    )


def _numbers(entity: Entity) -> list[str]:
    return sorted(set(filter(None, map(link_key, entity.identifiers))) - {entity.id})


def _naming(entity: Entity) -> Naming | None:
    variants = entity.variants
    if entity.type in AGENT_TYPES:
        naming = Naming("agent", name_key(entity.label, entity.type), entity.label)
        if entity.type == "person":
            _, naming.born, naming.died = personal_name(entity.label, entity.born, entity.died)
            naming.lives = lives_of(entity, naming)
        naming.variants = sorted({name_key(name.value, entity.type) for name in variants} - {naming.name})
    elif entity.type == "subject" and not entity.notation:
        naming = Naming("subject", match_key(entity.label), scheme=entity.scheme)
        naming.variants = sorted({match_key(name.value) for name in variants} - {naming.name})
    elif entity.series or (entity.issuance in ("serial", "multipart") and not entity.volume):
        naming = Naming("series", match_key(entity.label))
        naming.publishers = sorted({match_key(p.name) for p in entity.publications if p.name})
        if entity.reproduction:
            return None
    else:
        return None
    naming.numbers = _numbers(entity) + ([] if is_derived(entity.id) else [entity.id])
    return naming


def _citable(entity: Entity, label: str, named: list[tuple[Link, str]]) -> Citable:
    titles = {entity.label, label}
    for name in entity.variants:
        if name.kind in _OTHER_TITLES_PROPER:
            titles.add(name.value)
    if entity.subtitle and entity.issuance == "serial":
        titles.add(f"{entity.label} {entity.subtitle.value}")
    agents = [link.target.label for link, _ in named if link.element[:2] == "44"]
    if entity.type == "work":  # its access point is "name. title", and a citation has the two apart
        titles.update(entity.label.removeprefix(name).lstrip(".- ") for name in agents)
    return Citable(
        titles=sorted(set(map(match_key, filter(None, titles)))),
        numbers=_numbers(entity) + ([] if (stated := own_id(entity.id)) == entity.id else [stated]),
        responsibility=" ".join(filter(None, [entity.responsibility, *agents])),
        publisher=publisher_of(entity),
        year=entity.year,
        year_end=entity.year_end,
        serial=entity.issuance == "serial",
        volume=bool(entity.volume),
        reproduction=entity.reproduction,
        online="オンライン資料" in entity.carrier_types,
    )
