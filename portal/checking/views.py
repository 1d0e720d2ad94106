"""What a request for the report asks for. The page and the API render the same answer."""

from typing import Any

from flask import abort, request, url_for

from portal import parameters
from portal.checking.report import Tally, entry_page, tallies
from portal.checking.rules import RULES, Rule
from portal.context import current_catalogue
from portal.errors import InvalidParameter

PER_PAGE = parameters.per_page(50)
SUBJECT = parameters.Text("subject", "Only the findings on this one of the rule's `subjects`.")
COMMONEST = 5


def rule_named(name: str) -> Rule:
    if name not in RULES:
        abort(404, f"The report has no such rule. It has: {', '.join(RULES)}.")
    return RULES[name]


def overview(language: str) -> dict[str, Any]:
    counted = tallies(current_catalogue()).values()
    return {"rules": [_summary(tally, language, 0, COMMONEST) for tally in counted]}


def subjects(name: str, language: str) -> dict[str, Any]:
    """A page of a rule's subjects, the commonest first. The cursor is how many came before."""
    tally = tallies(current_catalogue())[rule_named(name).name]
    per_page, after = _paging()
    if after and not (after.isascii() and after.isdigit() and len(after) < 10):
        raise InvalidParameter("after", "must be a whole number", "整数を指定してください")
    start = int(after or 0)
    end = start + per_page
    return _summary(tally, language, start, end) | {
        "next": _next(name, str(end) if end < len(tally.groups) else None)
    }


def records(name: str, language: str) -> dict[str, Any]:
    rule, subject = rule_named(name), SUBJECT.read(request.args)
    per_page, after = _paging()
    total, entries, cursor = entry_page(current_catalogue(), rule, subject, per_page, after or None)
    return _described(rule, language) | {
        "subject": subject,
        "subject_label": rule.wording(subject, language),
        "records": total,
        "findings": entries,
        "next": _next(name, cursor),
    }


def _paging() -> tuple[int, str]:
    return PER_PAGE.read(request.args), parameters.AFTER.read(request.args)


def _next(name: str, after: str | None) -> str | None:
    if after is None:
        return None
    kept: dict[str, Any] = {key: request.args.get(key) for key in ("subject", "per_page", "lang")}
    is_api = request.blueprint == "check_api"
    return url_for(request.endpoint or "", name=name, after=after, _external=is_api, **kept)


def _described(rule: Rule, language: str) -> dict[str, Any]:
    return {
        "rule": rule.name,
        "section": rule.section,
        "title": rule.title(language),
        "advice": rule.advice(language),
        "clause": rule.clause,
    }


def _summary(tally: Tally, language: str, start: int, end: int) -> dict[str, Any]:
    rule = tally.rule
    return _described(rule, language) | {
        "records": tally.records,
        "subject_count": len(tally.groups),
        "subjects": [
            {"subject": each.subject, "label": rule.wording(each.subject, language), "records": each.records}
            for each in tally.groups[start:end]
        ],
    }
