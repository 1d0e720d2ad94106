"""Template filters that mark a query's words in a row."""

from collections.abc import Sequence

from flask import Blueprint
from markupsafe import Markup, escape

from portal.context import current_catalogue
from portal.language import current_language
from portal.pages.record_text import in_language
from portal.pages.row_distinctions import with_distinctions
from portal.search.explaining import explained
from portal.search.highlighting import Span, merged
from portal.search.results import Match, Results, Row

blueprint = Blueprint("marking", __name__)


@blueprint.app_template_filter()
def explained_rows(results: Results) -> list[Row]:
    catalogue = current_catalogue()
    return with_distinctions(catalogue, explained(catalogue, results).rows, current_language())


@blueprint.app_template_filter()
def marked(text: str, matches: Sequence[Match] = (), languages: Sequence[str] = ()) -> Markup:
    """As `tagged`, with marks wherever the text has one of the matches' texts."""
    spans = [
        (place + start, place + end)
        for match in matches
        if (place := text.find(match.text)) >= 0
        for start, end in match.spans
    ]
    return in_language(with_marks(text, merged(spans)) if spans else escape(text), text, languages)


def with_marks(text: str, spans: Sequence[Span]) -> Markup:
    """The spans are in order and apart. Every piece of the text is escaped."""
    pieces, position = [], 0
    for start, end in spans:
        pieces.append(f"{escape(text[position:start])}<mark>{escape(text[start:end])}</mark>")
        position = end
    return Markup(f"{''.join(pieces)}{escape(text[position:])}")
