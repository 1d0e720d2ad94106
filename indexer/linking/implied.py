"""A record's links, in the one order by which the linker and the flattener both number them."""

from catalog.model import Entity, Link
from indexer.linking.mergers import merger_links


def links_of(entity: Entity) -> list[tuple[Entity, Link]]:
    """Each link with the entity that states it: the record's own, its items', then those it implies."""
    links = [(entity, link) for link in entity.links]
    for item in entity.items:
        links += [(item, link) for link in item.links]
    if entity.type == "corporate_body":
        links += [(entity, link) for link in merger_links(entity)]
    return links
