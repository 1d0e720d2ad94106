"""A history as a page shows it: a drawing for wide screens, one for narrow ones, and the same as a list."""

import re
from typing import NamedTuple

from flask import Blueprint, url_for

from catalog.documents import Document
from catalog.model import OPEN_ENDED
from portal.context import current_catalogue
from portal.drawing.timeline.chronology import Span, Step, in_order
from portal.drawing.timeline.layout import NARROW, WIDE, Drawing, draw
from portal.language import current_language
from portal.navigation.changes import Change, changes_in
from portal.navigation.graph import Graph, Node
from portal.navigation.hierarchy import BELOW, Hierarchy, body_hierarchy
from portal.navigation.history import body_history, family_numbers, serial_history
from portal.navigation.relationships import LinkSelection
from portal.pages.record_text import text_language, title_search_url
from portal.pages.templating import t
from portal.pages.urls import entity_url
from portal.search.state import FAMILY, Search

_YEAR = re.compile(r"(?<!\d)[12]\d{3}(?!\d)")
_OF_A_CHANGE = re.compile("統合|合併|改称|改組|名称変更|分割|分離|独立")

blueprint = Blueprint("history", __name__)


class Stage(NamedTuple):
    """One title or name."""

    label: str
    language: str
    url: str  # its page, or a search for it
    years: str
    held: bool
    ongoing: bool
    current: bool
    before: list[Change]
    after: list[Change]


class History(NamedTuple):
    stages: dict[str, Stage]  # earliest first
    drawings: list[Drawing]
    changes: list[Change]
    notes: list[str]
    truncated: bool
    borrowed_from: Stage | None  # the other form of this title, whose history it is
    family: str  # what to search by
    numbers: list[str]  # NACSIS-CAT's, where nothing else ties a title to the rest
    misdated: bool  # a title is dated before one that it follows


@blueprint.app_template_global()
def history_of(document: Document) -> History | None:
    catalogue = current_catalogue()
    if document.type in ("person", "family"):
        return None
    graph = (body_history if document.type == "corporate_body" else serial_history)(catalogue, document)
    if len(graph.nodes) < 2:
        return None
    key = ("history drawn", document.id, current_language(), entity_url(document.id))
    return catalogue.remembered(key, lambda: _history(document, graph))


@blueprint.app_template_global()
def hierarchy_of(document: Document) -> tuple[Hierarchy, LinkSelection] | None:
    if document.type != "corporate_body":
        return None
    found = body_hierarchy(current_catalogue(), document)
    return (found, BELOW) if found.paths or found.below.total else None


@blueprint.app_template_global()
def family_url(entity_id: str) -> str:
    return Search(sort="oldest", filters=((FAMILY, entity_id),)).url(url_for("results.search"))


def _history(document: Document, graph: Graph) -> History:
    # Sorted, so that every title of a family shows the same drawing.
    nodes = {node.id: node for node in sorted(graph.nodes, key=lambda node: (node.label, node.id))}
    spans = [_span(node) for node in nodes.values()]
    changes = changes_in(graph)
    steps = [Step(*change[:4]) for change in changes]
    order = [(span, time) for span, time in in_order(spans, steps)[0] if not span.repeats]
    first = graph.nodes[0].id
    stages = {span.key: _stage(nodes[span.key], span, span.key == first, changes) for span, _ in order}
    wording = {(step.kind, step.inferred): _wording(step) for step in steps}
    titles = {key: stage.label for key, stage in stages.items()}
    numbers = {number for node in graph.nodes if node.document for number in family_numbers(node.document)}
    return History(
        stages=stages,
        drawings=[draw(spans, steps, titles, wording, page) for page in (WIDE, NARROW)],
        changes=changes,
        notes=_notes(document, changes),
        truncated=graph.truncated,
        borrowed_from=stages[first] if document.type == "manifestation" and first != document.id else None,
        family=first,
        numbers=sorted(numbers),
        misdated=any(span.start is not None and span.start != time for span, time in order),
    )


def _wording(step: Step) -> str:
    kind = t("history.kind_" + step.kind)
    return t("history.inferred_kind", kind=kind) if step.inferred else kind


def _span(node: Node) -> Span:
    if node.document is None:
        return Span(node.id)
    entity = node.document.entity
    if entity.type != "corporate_body":
        return Span(node.id, entity.year, entity.year_end)
    founded, ended = (_YEAR.search(date) for date in (entity.born, entity.died))
    return Span(node.id, int(founded[0]) if founded else None, int(ended[0]) if ended else None)


def _stage(node: Node, span: Span, current: bool, changes: list[Change]) -> Stage:
    return Stage(
        label=node.label,
        language=text_language(node.label, node.document.entity.languages if node.document else ()),
        url=entity_url(node.id) if node.held else title_search_url(node.label, node.type),
        years=_years(span, open_ended=node.type == "corporate_body"),
        held=node.held,
        ongoing=span.end == OPEN_ENDED,
        current=current,
        before=[change for change in changes if change.later == node.id],
        after=[change for change in changes if change.earlier == node.id],
    )


def _years(span: Span, open_ended: bool) -> str:
    end = None if span.end == OPEN_ENDED else span.end
    if span.start is None:
        return f"\u2013{end}" if end else ""
    if span.end == span.start or (span.end is None and not open_ended):
        return str(span.start)
    return f"{span.start}\u2013{end or ''}"


def _notes(document: Document, changes: list[Change]) -> list[str]:
    """An inferred link's explanation is a sentence of the note that it was read from."""
    public = [note.value for note in document.entity.notes if not note.staff]
    own = public if document.type == "corporate_body" else []
    notes = [note for note in own if _OF_A_CHANGE.search(note)]
    explained = dict.fromkeys(change.explanation for change in changes if change.explanation)
    return [*notes, *(text for text in explained if not any(text in note for note in notes))]
