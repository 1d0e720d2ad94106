"""Commands that change the catalogue."""

import time
from collections.abc import Iterator
from pathlib import Path

import click

from catalog.settings import HarvestSource, load_settings
from indexer import loading
from indexer.commands.terminal import Terminal, by_type, counted
from indexer.loading import LoadReport
from indexer.store.database import require_store

_OUTCOMES = {
    "new": "new",
    "changed": "changed",
    "unchanged": "unchanged",
    "superseded": "passed over for a later version or a deletion",
    "deleted": "deleted",
    "not_held": "to be deleted but not held",
}


@click.command()
@click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
def load(paths: tuple[Path, ...]) -> None:
    """Load files, folders, .zip and .gz archives.

    Format and encoding are found from the content. The records are searchable when the command ends.
    It exits with 1 if it set some records aside, and with 2 if it could load none.
    """
    terminal, started = Terminal(), time.monotonic()
    report = loading.load(load_settings(), paths, terminal.progress, terminal.problem)
    terminal.clear()
    click.echo("\n".join(_summary(report, time.monotonic() - started)))
    raise SystemExit(report.exit_code)


@click.command()
@click.argument("url")
@click.option("--set", "set_spec", default="", help="Only this set.")
@click.option("--prefix", default="", help="The metadata prefix. By default, the richest that Tadoru reads.")
@click.option("--from", "first", default="", metavar="DATE", help="The first date, such as 2026-04-01.")
@click.option("--until", default="", metavar="DATE", help="The last date.")
@click.option("--again", is_flag=True, help="Start from the first date, not from where it stopped.")
def harvest(url: str, set_spec: str, prefix: str, first: str, until: str, again: bool) -> None:
    """Load what is new in an OAI-PMH repository. It goes on from where it stopped, and exits as `load`."""
    from indexer import harvesting  # only now: no other command needs it

    terminal, started = Terminal(), time.monotonic()
    source = HarvestSource(url, set_spec, prefix, first, until)
    try:
        report = harvesting.harvest(load_settings(), source, terminal.progress, terminal.problem, again)
    except harvesting.HarvestError as error:
        terminal.say(f"Error: {error}")
        raise SystemExit(2) from None
    terminal.clear()
    click.echo("\n".join(_summary(report, time.monotonic() - started)))
    raise SystemExit(report.exit_code)


@click.command()
@click.argument("ids", nargs=-1, required=True)
def delete(ids: tuple[str, ...]) -> None:
    """Delete records by ID, such as ndl:029455884. Exit 1 if one of them has no record."""
    terminal, settings = Terminal(), load_settings()
    require_store(settings.data)
    deleted = set(loading.delete(settings, ids, terminal.progress))
    missing = [entity_id for entity_id in ids if entity_id not in deleted]
    for entity_id in missing:
        terminal.say(f"{entity_id}: no record has this ID. Headings, works and copies go with their records.")
    terminal.clear()
    click.echo(f"Deleted {counted(len(deleted), 'record')}.")
    raise SystemExit(1 if missing else 0)


@click.command()
def rebuild() -> None:
    """Link and index everything again, beside the live index, and switch in one step."""
    terminal, settings, started = Terminal(), load_settings(), time.monotonic()
    require_store(settings.data)
    loading.rebuild(settings, terminal.progress)
    terminal.clear()
    click.echo(f"Rebuilt in {time.monotonic() - started:.1f} s.")


def _summary(report: LoadReport, seconds: float) -> Iterator[str]:
    if report.types:
        yield f"Loaded {counted(report.types.total(), 'record')} in {seconds:.1f} s: {by_type(report.types)}."
        counts = ((report.outcomes[outcome], words) for outcome, words in _OUTCOMES.items())
        yield ", ".join(f"{count:,} {words}" for count, words in counts if count) + "."
    else:
        yield "Nothing was loaded."
    if report.waiting_items:
        yield f"{counted(report.waiting_items, 'holdings record')} kept for a record that is not held."
    yield f"{report.set_aside:,} set aside, {counted(report.warnings, 'warning')}."
    if report.set_aside and report.types:
        yield f"`tadoru export --set-aside {report.number}` writes out what was set aside."
