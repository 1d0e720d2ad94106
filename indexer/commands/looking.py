"""Commands that change nothing."""

from collections.abc import Iterable
from pathlib import Path

import click

from catalog.settings import load_settings
from indexer.commands.terminal import Terminal, by_type
from indexer.output import output_to, standard_output
from indexer.readers.files import read
from indexer.readers.native import encode_line
from indexer.readers.reading import Problem
from indexer.set_aside_file import set_aside_file
from indexer.status import current_status
from indexer.store import records, set_aside
from indexer.store.database import reading


@click.command()
@click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
def inspect(paths: tuple[Path, ...]) -> None:
    """Print what would be loaded, as JSON Lines, and store nothing. Exits as `load` does."""
    terminal = Terminal()
    any_read = any_set_aside = False
    with standard_output() as output:
        for found in read(paths):
            if isinstance(found, Problem):
                terminal.problem(found)
                any_set_aside |= found.set_aside
            else:
                output.write(encode_line(found))
                any_read = True
    raise SystemExit(0 if not any_set_aside else 1 if any_read else 2)


@click.command()
@click.argument("output", type=click.Path(path_type=Path, readable=False), default="-")
@click.option(
    "--set-aside", "load", type=int, metavar="LOAD", help="Write that load's unreadable records instead."
)
def export(output: Path, load: int | None) -> None:
    """Write JSON Lines that load as the same catalogue, to OUTPUT or standard output."""
    data = load_settings().data
    with reading(data) as database, output_to(output, data) as file:
        lines: Iterable[bytes] = records.exported(database)
        if load is not None:
            lines = set_aside_file(set_aside.kept(database, load))
        for line in lines:
            file.write(line)


@click.command()
def status() -> None:
    """Check the store and the index. Exit 1 if the index differs or is damaged, 2 if the store is."""
    found = current_status(load_settings())
    click.echo(f"Store: {found.store} (format version {found.format_version})")
    click.echo(f"Records: {by_type(found.records) or 'none'}")
    click.echo(f"Engine: {found.engine}")
    click.echo(f"Index: {'damaged' if found.index_is_damaged else by_type(found.indexed) or 'empty'}")
    click.echo(found.difference or "The index is up to date.")
    raise SystemExit(1 if found.difference else 0)
