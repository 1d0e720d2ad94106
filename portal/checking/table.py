"""The report as rows for a spreadsheet."""

from collections.abc import Iterable, Iterator

from portal.catalogue import Catalogue
from portal.checking.report import every_entry, tallies
from portal.checking.rules import Rule

COLUMNS = (
    "rule", "finding", "clause", "subject", "records_with_subject", "id", "label", "responsibility",
    "designator", "target", "target_id", "candidates", "commands",
)  # fmt: skip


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
