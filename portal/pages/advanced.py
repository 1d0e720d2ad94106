"""The advanced search form, and what the results page offers when nothing is found."""

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from portal.context import current_catalogue
from portal.errors import InvalidParameter
from portal.language import current_language
from portal.navigation.outside import of_words
from portal.parameters import Text
from portal.query.form import BOXES, FIELD_BOXES, WORD_BOXES, boxes_of, query_of
from portal.query.parsing import positive_text
from portal.search import recovery
from portal.search.results import Results
from portal.search.state import parse_search

SUBMITTED = "box_"  # before a box's name, since some are also the names of facets

blueprint = Blueprint("advanced", __name__)
blueprint.add_app_template_global(of_words, "outside_of_words")
blueprint.add_app_template_global(positive_text, "words_sought")


@blueprint.app_template_global()
def ways_forward(results: Results) -> recovery.WaysForward:
    return recovery.ways_forward(current_catalogue(), results)


@blueprint.get("/search/advanced")
def form() -> ResponseReturnValue:
    search = parse_search(request.args)
    boxes, fault = boxes_of(search.q), None
    if any(SUBMITTED + name in request.args for name in BOXES):
        boxes = {name: Text(SUBMITTED + name).read(request.args) for name in BOXES}
        try:
            arguments = request.args.copy()
            arguments["q"] = query_of(boxes)
            return redirect(parse_search(arguments).changed().url(url_for("results.search")))
        except InvalidParameter as error:
            fault = error
    page = render_template(
        "advanced.html",
        boxes=boxes,
        word_boxes=WORD_BOXES,
        field_boxes=FIELD_BOXES,
        kept=search.changed(q="").parameters(),
        is_narrowed=bool(search.filters),
        faulty=fault and (fault.parameter if fault.parameter in BOXES else "all"),
        advice=fault and fault.message(current_language()).removeprefix(fault.parameter).lstrip(":： "),
    )
    return page, 400 if fault else 200
