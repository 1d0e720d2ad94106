"""A record's links, in the one order by which the linker and the flattener both number them."""

from msgspec.structs import replace

from catalog.model import Entity, Link
from indexer.linking.access_points import match_key
from indexer.linking.mergers import merger_links
from indexer.linking.rules import rules
from indexer.linking.title_lists import listed_works, own_work
from indexer.linking.work_titles import adapter_of


def links_of(entity: Entity) -> list[tuple[Entity, Link]]:
    """Each link with the entity that states it: the record's own, its items', then those it implies."""
    links = [
        (entity, _READINGS[link.element](entity, link) if link.element in _READINGS else link)
        for link in entity.links
    ]
    for item in entity.items:
        for link in item.links:
            links.append((item, link))
    if entity.type == "corporate_body":
        links += [(entity, link) for link in merger_links(entity)]
    elif entity.type == "manifestation" and (listed := listed_works(entity)):
        links += [(entity, link) for link in listed]
    return links


def _embodied(entity: Entity, link: Link) -> Link:
    """A work's heading, put right where taking it at its word would group different works."""
    work = link.target
    if work.id or work.type != "work" or work.method != "access_point":
        return link
    if not work.creator and match_key(work.label) in rules().generic_titles:
        return replace(link, target=own_work(entity, work.label), inferred="own_work")
    if work.creator and adapter_of(entity):
        return replace(link, element="43.1", designators=["翻案の原作"], inferred="retelling")
    return link


def _in_series(entity: Entity, link: Link) -> Link:
    """A series that a volume only describes, as MARC's 760 does, is a heading, and so gathers its volumes."""
    series = link.target
    if series.method != "structured" or series.id or not series.label or link.designators != ["シリーズ"]:
        return link
    if entity.type != "manifestation" or (entity.issuance == "serial" and not link.numbering):
        return link
    return replace(link, target=replace(series, type="work", method="access_point"))


_READINGS = {"42.4": _embodied, "43.1": _in_series}
