"""Commands that back the catalogue up and restore it."""

from pathlib import Path

import click

from catalog.settings import load_settings
from indexer import backups
from indexer.commands.terminal import Terminal, counted


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
def backup(file: Path) -> None:
    """Write the whole catalogue to FILE. Safe while a load runs."""
    click.echo(f"Backed up {counted(backups.back_up(load_settings(), file), 'record')} to {file}.")


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
def restore(file: Path) -> None:
    """Replace the whole catalogue with a backup, and index it."""
    terminal = Terminal()
    count = backups.restore(load_settings(), file, terminal.progress)
    terminal.clear()
    click.echo(f"Restored {counted(count, 'record')}.")
