"""Template filters that word a description. Every row of a list uses them, and Jinja's own are too slow."""

from flask import Blueprint

from catalog import designators
from catalog.codes import code_label
from catalog.documents import Document, Reference, ResolvedLink
from catalog.local_fields import local_fields
from catalog.model import Entity, Holding
from portal.language import current_language
from portal.local_fields import shown_values
from portal.navigation import expression_names
from portal.navigation.editions import Expression
from portal.pages import hints
from portal.search.evidence import MAKERS
from portal.search.results import Match, Row

_LONGEST_WHOLE, _KEPT_OF_A_LONGER = 205, 197  # characters of a statement of responsibility

blueprint = Blueprint("description", __name__)
blueprint.add_app_template_filter(shown_values, "local_values")


@blueprint.app_template_filter()
def imprint_line(entity: Entity) -> str:
    """Edition, publisher, date and numbering; empty when the record has none of them."""
    first = next(iter(entity.imprints), None)
    year = str(entity.year or "")
    imprint = ", ".join(filter(None, (first.name, first.date or year))) if first else year
    return " ｜ ".join(filter(None, (entity.edition, imprint, entity.numbering)))


@blueprint.app_template_filter()
def responsibility_line(document: Document) -> str:
    """The statement of responsibility, or else the creators and contributors; a long one is cut."""
    makers = (link.target.label for link in document.links if link.element in MAKERS)
    line = document.entity.responsibility or " ; ".join(dict.fromkeys(makers))
    return line if len(line) <= _LONGEST_WHOLE else line[:_KEPT_OF_A_LONGER] + "..."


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


@blueprint.app_template_filter()
def holdings(document: Document) -> list[Holding]:
    return [item.holding for item in document.items if item.holding]


@blueprint.app_template_filter()
def shelf_line(holding: Holding) -> str:
    return " ".join(filter(None, (holding.library, holding.location)))


@blueprint.app_template_filter()
def series_line(link: ResolvedLink) -> str:
    return " ; ".join(filter(None, (link.target.label, link.numbering)))


@blueprint.app_template_filter()
def unshown_matches(row: Row) -> list[Match]:
    """The row's further lines: what tells it from its look-alikes, then matches outside what it shows."""
    unshown = [match for match in row.matches if not match.shown]
    return [Match("distinction", row.distinction, [], False), *unshown] if row.distinction else unshown


@blueprint.app_template_filter()
def expression_label(label: str) -> str:
    return expression_names.expression_label(label, current_language())


@blueprint.app_template_filter()
def distinction(expression: Expression) -> str:
    labels = expression.reference.label, expression.work.label
    return expression_names.distinction(*labels, expression.languages, current_language())


@blueprint.app_template_filter()
def note_label(label: str) -> str:
    """Readers label notes in Japanese. A record's own label may also be a designator."""
    language = current_language()
    if language == "ja" or label.isascii():
        return label
    listed = code_label("note_label", label, language)
    return listed if listed != label else designators.label(label, language)


@blueprint.app_template_filter()
def local_label(name: str) -> str:
    return next(field.label(current_language()) for field in local_fields() if field.name == name)


@blueprint.app_template_filter("hints")
def hints_for(document: Document) -> hints.Hints:
    return hints.hints(document, current_language())
