"""The lines of description in every row of a list. Jinja's chains of filters are too slow for them."""

from flask import Blueprint

from catalog.documents import Document, Reference, ResolvedLink
from catalog.model import Entity

_NAMED_WITHOUT_A_STATEMENT = ("44.1.1", "44.2.1")

blueprint = Blueprint("description", __name__)


@blueprint.app_template_filter()
def imprint_line(entity: Entity) -> str:
    """Edition, publisher, date and numbering; empty when the record has none of them."""
    published = (each for each in entity.publications if each.kind == "publication")
    first = next(published, entity.publications[0] if entity.publications else None)
    year = str(entity.year or "")
    imprint = ", ".join(filter(None, (first.name, first.date or year))) if first else year
    return " ｜ ".join(filter(None, (entity.edition, imprint, entity.numbering)))


@blueprint.app_template_filter()
def responsibility_line(document: Document) -> str:
    """The statement of responsibility, or else the creators and contributors."""
    makers = (link.target.label for link in document.links if link.element in _NAMED_WITHOUT_A_STATEMENT)
    return document.entity.responsibility or " ; ".join(dict.fromkeys(makers))


@blueprint.app_template_filter()
def series_links(document: Document) -> list[ResolvedLink]:
    return [link for link in document.links if link.designator == "シリーズ"]


@blueprint.app_template_filter()
def held_works(document: Document) -> list[Reference]:
    works: dict[str, Reference] = {}
    for link in document.links:
        if link.element == "42.4" and link.target.id:
            works.setdefault(link.target.id, link.target)
    return list(works.values())
