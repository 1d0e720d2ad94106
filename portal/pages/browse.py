"""Names, titles, series and subjects in filing order."""

from string import ascii_uppercase
from urllib.parse import urlencode

from flask import Blueprint, render_template, request, url_for

from catalog.headings import INDEXES
from portal.browsing.lists import browse
from portal.context import current_catalogue

KANA_ROWS = (
    "あいうえお かきくけこ さしすせそ たちつてと なにぬねの はひふへほ まみむめも やゆよ らりるれろ わ"
)

blueprint = Blueprint("browse", __name__)


@blueprint.get("/browse")
@blueprint.get("/browse/<index>")
def headings(index: str = INDEXES[0]) -> str:
    page = browse(current_catalogue(), index, request.args)
    return render_template(
        "browse.html", page=page, indexes=INDEXES, kana_rows=KANA_ROWS.split(), letters=ascii_uppercase
    )


@blueprint.app_template_global()
def browse_url(index: str = INDEXES[0], arguments: dict[str, str] | None = None) -> str:
    return url_for("browse.headings", index=index) + (f"?{urlencode(arguments)}" if arguments else "")
