"""`tadoru correct`: a librarian's word on what the linker got wrong."""

import shlex
from collections.abc import Callable

import click

from catalog.model import Action, Correction
from catalog.settings import load_settings
from catalog.text.printing import printable
from indexer import correcting
from indexer.commands.terminal import Terminal
from indexer.linking.suggestions import REASONS, suggestions
from indexer.linking.tables import Tables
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


@correct.command()
def suggest() -> None:
    """Print works and agents that are likely one, each pair with the command that merges it."""
    with reading(load_settings().data) as database:
        if not Tables(database).are_current():
            raise correcting.CorrectionError("The links are out of date. Run `tadoru rebuild`.")
        count = 0
        for count, (reason, *pair) in enumerate(suggestions(database), 1):
            lines = [f"{count}. {REASONS[reason]}:", *(f"   {each.id}  {each.label}" for each in pair)]
            lines.append(f"   tadoru correct merge {shlex.join(each.id for each in pair)}")
            click.echo("\n".join(map(printable, lines)))
        if not count:
            click.echo("Nothing to suggest.")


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
