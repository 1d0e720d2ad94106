"""`tadoru check`: the report on standard output."""

from collections.abc import Iterable, Iterator, Sequence

import click

from catalog.engines.interface import Engine, EngineError
from catalog.text.printing import printable
from portal.catalogue import Catalogue
from portal.checking import table
from portal.checking.report import entry_page, every_entry, tallies
from portal.checking.rules import RULES, Rule
from portal.spreadsheet import csv_chunks

SHOWN = 5


def print_report(engine: Engine, names: Sequence[str], as_csv: bool, everything: bool) -> bool:
    """Returns whether there is a finding of the rules named or, if none is named, a contradiction."""
    if unknown := [name for name in names if name not in RULES]:
        raise click.BadParameter(f"{unknown[0]} is not one of {', '.join(RULES)}", param_hint="--rule")
    if engine.identity() is None:
        raise EngineError("The index is missing or out of date. Run `tadoru rebuild`.")
    catalogue = Catalogue(engine)
    rules = [rule for rule in RULES.values() if not names or rule.name in names]
    if as_csv:
        for chunk in csv_chunks(table.COLUMNS, table.rows(catalogue, rules, "en")):
            click.echo(chunk, nl=False)
    else:
        for line in _lines(catalogue, rules, everything):
            click.echo(line)
    counted = tallies(catalogue)
    return any(counted[rule.name].records for rule in rules if names or rule.section == "contradictions")


def _lines(catalogue: Catalogue, rules: Iterable[Rule], everything: bool) -> Iterator[str]:
    counted = tallies(catalogue)
    for rule in rules:
        tally = counted[rule.name]
        noun = "record" if tally.records == 1 else "records"
        yield f"{rule.title('en')} [{rule.name}; {rule.clause}]: {tally.records:,} {noun}"
        if not tally.records:
            continue
        groups = tally.groups if everything else tally.groups[:SHOWN]
        for group in groups:
            yield printable(f"{group.records:>8,}  {rule.wording(group.subject, 'en')}")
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
        yield from (" " * 10 + printable(line) for line in lines)
