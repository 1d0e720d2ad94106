"""How an entity is named where another one refers to it."""

from catalog.model import Entity


def display_label(entity: Entity) -> str:
    """A manifestation's title with its volume; a class's number with its caption."""
    if entity.notation and not entity.label.startswith(entity.notation):
        return f"{entity.notation} {entity.label}".rstrip()
    if not (entity.volume or entity.part):
        return entity.label or entity.id
    part = " ".join(filter(None, (entity.volume, entity.part.value if entity.part else "")))
    return ". ".join(filter(None, (entity.label.removesuffix("."), part)))


def imprint(entity: Entity) -> str:
    """Enough to tell two records of one title apart (#41.1 b)."""
    first = entity.publications[0] if entity.publications else None
    published = ", ".join(filter(None, (first.name, first.date))) if first else ""
    return " ― ".join(filter(None, (entity.edition, published)))
