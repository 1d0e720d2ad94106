"""`tadoru correct`: a librarian's word on what the linker got wrong."""

from collections.abc import Callable

import click

from catalog.model import Action, Correction
from catalog.settings import load_settings
from indexer import correcting
from indexer.commands.terminal import Terminal
from indexer.store.database import reading
from indexer.store.records import corrections

_note: Callable[[Callable[..., None]], Callable[..., None]] = click.option(
    "--note", default="", help="Why, for staff."
)


@click.group()
def correct() -> None:
    """Correct the linking. Corrections outlive reloads and rebuilds; `tadoru delete` withdraws one."""


@correct.command()
@click.argument("first")
@click.argument("second")
@_note
def merge(first: str, second: str, note: str) -> None:
    """Make two agents, subjects, series or works one. Two books become editions of one work."""
    _make("merge", first, second, "", note)


@correct.command("never-merge")
@click.argument("first")
@click.argument("second")
@_note
def never_merge(first: str, second: str, note: str) -> None:
    """Keep FIRST apart from SECOND. Other editions that fit both stay with SECOND."""
    _make("never_merge", first, second, "", note)


@correct.command()
@click.argument("record")
@click.argument("label")
@click.argument("target")
@_note
def link(record: str, label: str, target: str, note: str) -> None:
    """Lead the link of RECORD that reads LABEL to TARGET."""
    _make("link", record, target, label, note)


@correct.command("list")
def listing() -> None:
    """Print the corrections in force."""
    with reading(load_settings().data) as database:
        for correction in corrections(database):
            click.echo(_described(correction))


def _make(action: Action, first: str, second: str, label: str, note: str) -> None:
    terminal = Terminal()
    made = correcting.correct(load_settings(), action, first, second, label, note, terminal.progress)
    terminal.clear()
    click.echo(_described(made))


def _described(correction: Correction) -> str:
    first, second = correction.ids
    words = (
        correction.id,
        correction.action.replace("_", "-"),
        first,
        correction.label,
        second,
        correction.note,
    )
    return "\t".join(filter(None, words))
