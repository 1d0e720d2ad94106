"""The report's counts and its records, as the page, the API, the CSV and the command all show them."""

import shlex
from collections import defaultdict
from collections.abc import Iterator

from msgspec import Struct

from catalog.documents import Document
from catalog.engines.interface import Count, Request
from catalog.findings import Finding, findings
from catalog.query import Everything, Query, Terms, term
from portal.catalogue import BATCH, Catalogue
from portal.checking import contradictions as between
from portal.checking.rules import RULES, Rule


class Group(Struct):
    subject: str
    records: int


class Tally(Struct):
    rule: Rule
    records: int
    groups: list[Group]  # the commonest first


class Candidate(Struct):
    id: str
    label: str
    command: str  # settles the link on this candidate


class Entry(Struct):
    """One finding on one record."""

    rule: str
    clause: str
    subject: str
    id: str
    label: str
    responsibility: str
    designator: str = ""
    target: str = ""
    target_id: str | None = None
    candidates: list[Candidate] = []


def tallies(catalogue: Catalogue) -> dict[str, Tally]:
    return catalogue.remembered("check", lambda: _count(catalogue))


def _count(catalogue: Catalogue) -> dict[str, Tally]:
    request = Request(Everything(), limit=0, counts=(Count("finding"), Count("finding_subject")))
    counts = catalogue.search(request).counts
    totals = dict(counts["finding"])
    groups = defaultdict(list)
    for value, count in counts["finding_subject"]:
        name, _, subject = value.partition("\t")
        groups[name].append(Group(subject, count))
    for name, cases in between.contradictions(catalogue).items():
        totals[name] = len({record for records in cases.values() for record in records})
        found = (Group(subject, len(records)) for subject, records in cases.items())
        groups[name] = sorted(found, key=lambda group: (-group.records, group.subject))
    return {name: Tally(rule, totals.get(name, 0), groups[name]) for name, rule in RULES.items()}


def entry_page(
    catalogue: Catalogue, rule: Rule, subject: str, limit: int, after: str | None = None
) -> tuple[int, list[Entry], str | None]:
    """How many records there are, the findings of `limit` of them, and the cursor of the next page."""
    across: dict[str, list[Finding]] = defaultdict(list)
    query: Query
    if rule.name in between.RULES:
        for name, records in between.contradictions(catalogue)[rule.name].items():
            for record, stated in records.items() if subject in ("", name) else ():
                across[record] += stated
        query = Terms("ids", tuple(across))
    else:
        query = term("finding_subject", f"{rule.name}\t{subject}") if subject else term("finding", rule.name)
    results = catalogue.search(Request(query, "filing", limit + 1, after=after))
    hits = results.hits[:limit]
    found = [
        (hit.document, each)
        for hit in hits
        for each in across.get(hit.document.id) or findings(hit.document)
        if each.rule == rule.name and subject in ("", each.subject)
    ]
    held = catalogue.entities(name for _, each in found if each.link for name in each.link.candidates)
    entries = [_entry(rule, document, each, held) for document, each in found]
    return results.total, entries, hits[-1].cursor if len(results.hits) > limit else None


def every_entry(catalogue: Catalogue, rule: Rule, subject: str = "") -> Iterator[Entry]:
    after = None
    while True:
        _, entries, after = entry_page(catalogue, rule, subject, BATCH, after)
        yield from entries
        if after is None:
            return


def _entry(rule: Rule, document: Document, finding: Finding, held: dict[str, Document]) -> Entry:
    entry = Entry(
        rule.name, rule.clause, finding.subject, document.id, document.label, document.entity.responsibility
    )
    if link := finding.link:
        entry.clause, entry.designator = f"#{link.element}", link.designator
        entry.target, entry.target_id = link.target.label, link.target.id
        entry.candidates = [
            Candidate(name, _described(held[name]), _command(document.id, link.target.label, name))
            for name in link.candidates
            if name in held and rule.name == "ambiguous"
        ]
    return entry


def _described(document: Document) -> str:
    """Candidates are namesakes, so the label alone does not tell them apart."""
    entity = document.entity
    imprint = [part for each in entity.publications[:1] for part in (each.name, each.date)]
    details = ", ".join(filter(None, (entity.responsibility, entity.edition, *imprint)))
    return f"{document.label} ({details})" if details else document.label


def _command(*arguments: str) -> str:
    end_of_options = ["--"] if any(each.startswith("-") for each in arguments) else []
    return shlex.join(["tadoru", "correct", "link", *end_of_options, *arguments])
