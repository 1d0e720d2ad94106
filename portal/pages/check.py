"""The report for librarians, and its download."""

from flask import Blueprint, Response, render_template, request

from portal.checking import table, views
from portal.checking.rules import RULES
from portal.context import current_catalogue
from portal.language import current_language
from portal.parameters import Choice, Text
from portal.spreadsheet import csv_response

blueprint = Blueprint("check", __name__)


@blueprint.get("/check")
def overview() -> str:
    return render_template("check/overview.html", **views.overview(current_language()))


@blueprint.get("/check/<name>")
def subjects(name: str) -> str:
    if not views.rule_named(name).is_grouped:
        return records(name)
    return render_template("check/list.html", report=views.subjects(name, current_language()))


@blueprint.get("/check/<name>/records")
def records(name: str) -> str:
    return render_template("check/list.html", report=views.records(name, current_language()))


@blueprint.get("/check.csv")
def download() -> Response:
    name = Choice("rule", "", list(RULES), "").read(request.args)
    rules = [RULES[name]] if name else list(RULES.values())
    rows = table.rows(current_catalogue(), rules, current_language(), Text("subject").read(request.args))
    return csv_response(f"check-{name}.csv" if name else "check.csv", table.COLUMNS, rows)
