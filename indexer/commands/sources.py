"""`tadoru sources`."""

import unicodedata
from datetime import datetime

import click

from catalog.settings import load_settings
from catalog.sources import shown_name
from indexer.store.database import reading
from indexer.store.sources import summaries


@click.command()
def sources() -> None:
    """List the sources, each with its records, its copies and its last load."""
    with reading(load_settings().data) as database:
        rows = [
            (shown_name(each.name), f"{each.records:,}", f"{each.copies:,}", _local_time(each.loaded))
            for each in summaries(database)
        ]
    rows.insert(0, ("Source", "Records", "Copies", "Last load"))
    width = max(_width(name) for name, *_ in rows)
    for name, records, copies, loaded in rows:
        click.echo(f"{name}{' ' * (width - _width(name))}  {records:>10}  {copies:>10}  {loaded}".rstrip())


def _local_time(moment: str) -> str:
    return datetime.fromisoformat(moment).astimezone().strftime("%Y-%m-%d %H:%M %Z") if moment else ""


def _width(text: str) -> int:
    """In a terminal's columns."""
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)
