"""The page that asks for a second entity and shows how the two are related."""

from flask import Blueprint, render_template, request
from werkzeug.datastructures import MultiDict

from portal import limits
from portal.context import current_catalogue
from portal.language import current_language
from portal.navigation.chains import DEFAULT_LENGTH, shortest_chain
from portal.parameters import Number, Text
from portal.search.results import Results
from portal.search.running import run_search
from portal.search.state import parse_search

CANDIDATE_TYPES = ("agent", "manifestation", "work", "subject")
CANDIDATES_OF_A_TYPE = 8

blueprint = Blueprint("chains", __name__)


@blueprint.get("/path")
def page() -> str:
    catalogue = current_catalogue()
    start = catalogue.entity(Text("from").read(request.args))
    end = catalogue.entity(name) if (name := Text("to").read(request.args)) else None
    depth = Number("depth", "", DEFAULT_LENGTH, "MAX_PATH_DEPTH").read(request.args)
    words = Text("q", limit="MAX_QUERY_LENGTH").read(request.args)
    return render_template(
        "chain.html",
        start=start,
        end=end,
        depth=depth,
        deepest=limits.MAX_PATH_DEPTH,
        chain=shortest_chain(catalogue, start, end, depth) if end else None,
        words=words,
        candidates=[found for kind in CANDIDATE_TYPES if words and (found := _candidates(words, kind)).total],
    )


def _candidates(words: str, kind: str) -> Results:
    asked = MultiDict({"q": words, "type": kind, "per_page": str(CANDIDATES_OF_A_TYPE), "facet_limit": "0"})
    return run_search(current_catalogue(), parse_search(asked), current_language())
