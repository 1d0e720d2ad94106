"""Wires the indexer and the portal into the `tadoru` command and the WSGI application.

The portal is imported only where it is used: a load and its workers have no use for Flask.
"""

import os
import shutil
import tempfile
from collections.abc import Callable
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

import click

from catalog.codes import code_lists
from catalog.designators import vocabulary
from catalog.engines import open_engine
from catalog.engines.interface import EngineError
from catalog.facets import facets
from catalog.local_fields import local_fields
from catalog.logs import configure_logs
from catalog.settings import Settings, SettingsError, load_settings
from catalog.statuses import status_words
from indexer.commands import COMMANDS
from indexer.correcting import CorrectionError
from indexer.jobs.stored import StoredJobs
from indexer.linking.rules import rules
from indexer.loading import load
from indexer.losses import was_indexed
from indexer.output import OutputError, standard_output
from indexer.readers.marc.profiles.loading import marc_profiles
from indexer.readers.tables.profiles import table_profiles
from indexer.sample import SAMPLE
from indexer.store.database import StoreError, require_store

if TYPE_CHECKING:
    from flask import Flask

Command = TypeVar("Command", bound=Callable[..., None])


def create_app(settings: Settings | None = None) -> "Flask":
    """For another WSGI server: `app:create_app()`."""
    from portal import application

    settings = settings or load_settings()
    configure_logs(settings)
    check_configuration()
    return application.create_app(
        settings, open_engine(settings), StoredJobs(settings), partial(was_indexed, settings.data)
    )


def check_configuration() -> None:
    """Read the library's files now, so that a mistake in one is reported here and not by a worker."""
    for read in (
        vocabulary,
        code_lists,
        local_fields,
        facets,
        rules,
        status_words,
        marc_profiles,
        table_profiles,
    ):
        read()


class _Tadoru(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            configure_logs(load_settings())
            check_configuration()
            return super().invoke(ctx)
        except (SettingsError, StoreError, EngineError, CorrectionError, OutputError) as error:
            click.echo(f"Error: {error}", err=True)
            raise SystemExit(2) from None


@click.group(cls=_Tadoru, commands=COMMANDS, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="tadoru")
def main() -> None:
    """Tadoru, a discovery portal for Japanese library catalogues."""


def _address(command: Command) -> Command:
    host = click.option("--host", default="127.0.0.1", show_default=True)
    port = click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
    return host(port(command))


@main.command()
@_address
def serve(host: str, port: int) -> None:
    """Serve the portal. Later loads show without a restart."""
    _serve(load_settings(), host, port)


@main.command()
@_address
def demo(host: str, port: int) -> None:
    """Serve the built-in sample from a temporary folder. Your own catalogue is not touched."""
    folder, owner = tempfile.mkdtemp(prefix="tadoru-demo-"), os.getpid()
    try:
        settings = load_settings(data=folder, elasticsearch_url="", redis_url="")
        load(settings, [SAMPLE])
        _serve(settings, host, port)
    finally:
        if os.getpid() == owner:  # the server's forked workers leave through here too
            shutil.rmtree(folder, ignore_errors=True)


@main.command()
@click.option("--csv", "as_csv", is_flag=True, help="Write every finding as CSV.")
@click.option("--rule", "names", multiple=True, help="Only this rule; may be repeated.")
@click.option("--all", "everything", is_flag=True, help="List every record, not only examples.")
@click.option("--strict", is_flag=True, help="Exit with 1 if there is a contradiction, or any --rule is met.")
def check(as_csv: bool, names: tuple[str, ...], everything: bool, strict: bool) -> None:
    """Report loose links, contradictions and missing core elements."""
    from portal.checking.terminal import print_report

    settings = load_settings()
    require_store(settings.data)
    with closing(open_engine(settings)) as engine, standard_output():
        has_faults = print_report(engine, names, as_csv, everything)
    raise SystemExit(1 if strict and has_faults else 0)


def _serve(settings: Settings, host: str, port: int) -> None:
    from portal import server

    server.serve(settings, lambda: create_app(settings), host, port)


if __name__ == "__main__":
    main(prog_name="tadoru")
