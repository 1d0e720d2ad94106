"""Commands that change the catalogue."""

import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import click

from catalog.settings import HarvestSource, load_settings
from catalog.sources import SourceError, checked_name, shown_name
from indexer import loading
from indexer.commands.summary import summary
from indexer.commands.terminal import Terminal, counted
from indexer.sources.differences import Difference
from indexer.store.database import require_store
from indexer.storing import LoadOptions

DIFFERENCES_SHOWN = 200  # of each kind in a dry run, except that every withdrawal is


def _checked(context: click.Context, parameter: click.Parameter, name: str | None) -> str | None:
    try:
        return None if name is None else shown_name(checked_name(name))
    except SourceError as error:
        raise click.BadParameter(str(error)) from None


def _source(help: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option("--source", metavar="NAME", callback=_checked, help=help)


@click.command()
@click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
@_source("The library or system that the files come from. Its record numbers meet no other's.")
@click.option("--replace", is_flag=True, help="The files are all that the source has: withdraw the rest.")
@click.option("--confirm", is_flag=True, help="Replace even if over a tenth goes, or a file is cut off.")
@click.option("--dry-run", is_flag=True, help="Print what would change, and store nothing.")
def load(paths: tuple[Path, ...], source: str | None, replace: bool, confirm: bool, dry_run: bool) -> None:
    """Load files, folders, .zip and .gz archives.

    Format and encoding are found from the content. A table of barcodes and statuses updates those copies.
    The records are searchable when the command ends. It exits with 1 if it set some records aside, and
    with 2 if it could load none or --replace needs to be confirmed.
    """
    if confirm and not replace:
        raise click.UsageError("--confirm goes with --replace.")
    terminal, started = Terminal(), time.monotonic()
    arguments = (
        load_settings(),
        paths,
        terminal.progress,
        terminal.problem,
        LoadOptions(source, replace, confirm),
    )
    report = loading.rehearse(*arguments, _printing(terminal)) if dry_run else loading.load(*arguments)
    terminal.clear()
    click.echo("\n".join(summary(report, time.monotonic() - started, dry_run)))
    if report.refusal and dry_run and report.types:
        terminal.say(f"This load would be refused. {report.refusal}")
        report.refusal = ""
    elif report.refusal:
        terminal.say(f"Error: Nothing was withdrawn or changed. {report.refusal}")
    raise SystemExit(report.exit_code)


@click.command()
@click.argument("url")
@_source("The source that the records belong to.")
@click.option("--set", "set_spec", default="", help="Only this set.")
@click.option("--prefix", default="", help="The metadata prefix. By default, the richest that Tadoru reads.")
@click.option("--from", "first", default="", metavar="DATE", help="The first date, such as 2026-04-01.")
@click.option("--until", default="", metavar="DATE", help="The last date.")
@click.option("--again", is_flag=True, help="Start from the first date, not from where it stopped.")
def harvest(
    url: str, source: str | None, set_spec: str, prefix: str, first: str, until: str, again: bool
) -> None:
    """Load what is new in an OAI-PMH repository. It goes on from where it stopped, and exits as `load`."""
    from indexer import harvesting  # only now: no other command needs it

    terminal, started = Terminal(), time.monotonic()
    asked = HarvestSource(url, set_spec, prefix, first, until, source=source or "")
    try:
        report = harvesting.harvest(load_settings(), asked, terminal.progress, terminal.problem, again)
    except harvesting.HarvestError as error:
        terminal.say(f"Error: {error}")
        raise SystemExit(2) from None
    terminal.clear()
    click.echo("\n".join(summary(report, time.monotonic() - started)))
    raise SystemExit(report.exit_code)


@click.command()
@click.argument("ids", nargs=-1)
@_source("Delete only this source's records.")
@click.option(
    "--all", "everything", is_flag=True, help="With --source, and in place of IDs: all that it has."
)
def delete(ids: tuple[str, ...], source: str | None, everything: bool) -> None:
    """Delete records by ID, such as ndl:029455884. Exit 1 if one of them has no record."""
    if bool(ids) == everything or (everything and source is None):
        raise click.UsageError("Give the IDs to delete, or --source NAME --all.")
    terminal, settings = Terminal(), load_settings()
    require_store(settings.data)
    done = loading.delete(settings, None if everything else ids, terminal.progress, source)
    deleted = set(done.ids)
    left = [entity_id for entity_id in ids if entity_id not in deleted]
    for entity_id in left:
        whose = "" if source is None else f" of {source}"
        cause = f"no record{whose} has this ID. Headings, works and copies go with their records."
        if holders := done.ambiguous.get(entity_id):
            cause = f"{', '.join(map(shown_name, holders))} each have a record. Name one with --source."
        terminal.say(f"{entity_id}: {cause}")
    terminal.clear()
    click.echo(f"Deleted {counted(len(deleted), 'record')}.")
    raise SystemExit(1 if left else 0)


@click.command()
def rebuild() -> None:
    """Link and index everything again, beside the live index, and switch in one step."""
    terminal, settings, started = Terminal(), load_settings(), time.monotonic()
    require_store(settings.data)
    loading.rebuild(settings, terminal.progress)
    terminal.clear()
    click.echo(f"Rebuilt in {time.monotonic() - started:.1f} s.")


def _printing(terminal: Terminal) -> Callable[[Difference], None]:
    counts: Counter[str] = Counter()

    def show(difference: Difference) -> None:
        action = difference.action
        counts[action] += 1
        terminal.clear()
        if counts[action] <= DIFFERENCES_SHOWN or action.startswith(("withdraw", "hide")):
            click.echo(f"Would {action}\t{difference.record}\t{difference.detail}".rstrip())
        elif counts[action] == DIFFERENCES_SHOWN + 1:
            click.echo(f"Would {action}\t… (the rest are only counted)")

    return show
