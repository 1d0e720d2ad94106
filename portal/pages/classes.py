"""The NDC tree, a subject's place in its vocabulary, and what a bare class number means to a patron."""

from flask import Blueprint, redirect, render_template, request
from flask.typing import ResponseReturnValue

from catalog.codes import code_label
from catalog.documents import Document, Reference
from portal.context import current_catalogue
from portal.language import current_language
from portal.navigation import class_numbers, class_tree, terms
from portal.pages.listing import Listing, as_shown
from portal.pages.urls import RESOURCES, class_path
from portal.pages.year_form import with_submitted_years
from portal.search import scopes
from portal.search.state import parse_search

blueprint = Blueprint("classes", __name__)
blueprint.add_app_template_test(class_numbers.is_span, "class_span")


@blueprint.get("/classes")
@blueprint.get("/classes/<number>")
def tree(number: str = "") -> ResponseReturnValue:
    number = class_tree.checked(number)
    search, path = parse_search(request.args), class_path(number)
    if with_years := with_submitted_years(search, request.args):
        return redirect(with_years.url(path) + RESOURCES)
    listing = None
    if number:
        results = scopes.class_resources(current_catalogue(), number, as_shown(search), current_language())
        listing = Listing(results, path, RESOURCES, within=(("class", number),))
    return render_template("classes.html", branch=class_branch(number), class_number=number, listing=listing)


@blueprint.app_template_global()
def class_url(number: str) -> str:
    """With everything under the number, as the tree counts it."""
    return class_path(number) + ("" if class_numbers.is_span(number) else "?expand=true")


@blueprint.app_template_global()
def class_branch(number: str) -> class_tree.Branch:
    return class_tree.branch(current_catalogue(), number, current_language())


@blueprint.app_template_global()
def paths_up(document: Document) -> list[list[Reference]]:
    return terms.paths_up(current_catalogue(), document)


@blueprint.app_template_filter()
def class_caption(class_id: str) -> str:
    """For ndc9:913.6, NDC9 文学 › 日本文学; for another classification, its name if that is known."""
    scheme, _, value = class_id.partition(":")
    language = current_language()
    if scheme.startswith("ndc"):
        number = class_numbers.enclosing(class_numbers.number_in(value))
        levels = (number[:1], number[:2])
        if path := [name for level in levels if (name := code_label("ndc", level, language)) != level]:
            return f"{scheme.upper()} " + " › ".join(dict.fromkeys(path))
    name = code_label("scheme", scheme, language)
    return "" if name == scheme else name
