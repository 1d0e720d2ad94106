"""A record's links, in the one order by which the linker and the flattener both number them."""

from catalog.model import Entity, Link


def links_of(entity: Entity) -> list[tuple[Entity, Link]]:
    """Each link with the entity that states it: the record's own, then those of its items."""
    links = [(entity, link) for link in entity.links]
    for item in entity.items:
        links += [(item, link) for link in item.links]
    return links
