"""The report as rows for a spreadsheet, and as text for a terminal."""

import re
from collections.abc import Iterable, Iterator

from portal.catalogue import Catalogue
from portal.checking.report import entry_page, every_entry, tallies
from portal.checking.rules import Rule

COLUMNS = (
    "rule", "finding", "clause", "subject", "records_with_subject", "id", "label", "responsibility",
    "designator", "target", "target_id", "candidates", "commands",
)  # fmt: skip
SHOWN = 5

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")  # a terminal would obey them


def rows(
    catalogue: Catalogue, rules: Iterable[Rule], language: str, subject: str = ""
) -> Iterator[tuple[object, ...]]:
    counted = tallies(catalogue)
    for rule in rules:
        title = rule.title(language)
        frequency = {group.subject: group.records for group in counted[rule.name].groups}
        for entry in every_entry(catalogue, rule, subject):
            yield (
                rule.name,
                title,
                entry.clause,
                rule.wording(entry.subject, language),
                frequency.get(entry.subject),
                entry.id,
                entry.label,
                entry.responsibility,
                entry.designator,
                entry.target,
                entry.target_id,
                "\n".join(f"{each.id} {each.label}" for each in entry.candidates),
                "\n".join(each.command for each in entry.candidates),
            )


def text_lines(catalogue: Catalogue, rules: Iterable[Rule], everything: bool) -> Iterator[str]:
    counted = tallies(catalogue)
    for rule in rules:
        tally = counted[rule.name]
        noun = "record" if tally.records == 1 else "records"
        yield f"{rule.title('en')} [{rule.name}; {rule.clause}]: {tally.records:,} {noun}"
        if not tally.records:
            continue
        groups = tally.groups if everything else tally.groups[:SHOWN]
        for group in groups:
            yield _CONTROLS.sub(" ", f"{group.records:>8,}  {rule.wording(group.subject, 'en')}")
            yield from _records(catalogue, rule, group.subject, None if everything else 1)
        if not groups:
            yield from _records(catalogue, rule, "", None if everything else SHOWN)
        if not everything and tally.records > (len(groups) or SHOWN):
            yield f"    All of them: tadoru check --rule {rule.name} --all"
        yield ""


def _records(catalogue: Catalogue, rule: Rule, subject: str, limit: int | None) -> Iterator[str]:
    entries = (
        entry_page(catalogue, rule, subject, limit)[1] if limit else every_entry(catalogue, rule, subject)
    )
    for entry in entries:
        link = f" → {entry.designator or entry.clause}: {entry.target}" if entry.target else ""
        lines = [f"{entry.id}  {entry.label}{link}"]
        for each in entry.candidates:
            lines += [f"  If it is {each.label}:", f"    {each.command}"]
        yield from (" " * 10 + _CONTROLS.sub(" ", line) for line in lines)
