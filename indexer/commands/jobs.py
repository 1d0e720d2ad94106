"""Commands that run until they are stopped."""

import signal
from contextlib import suppress
from typing import NoReturn

import click

from catalog.jobs import JobsUnavailable
from catalog.settings import Settings, SettingsError, load_settings
from indexer.jobs.pulse import is_beating
from indexer.jobs.scheduling import schedule, source_name


@click.command()
@click.option("--check", is_flag=True, help="Only exit with 0 if a worker is alive on this data folder.")
def worker(check: bool) -> None:
    """Run the jobs that staff and the scheduler submit. Needs TADORU_REDIS_URL."""
    settings = load_settings()
    if check:
        _say_whether_alive(settings, "worker")
    if not settings.redis_url:
        raise SettingsError("A worker needs TADORU_REDIS_URL. Without Redis, `tadoru serve` runs the jobs.")
    from indexer.jobs.worker import work  # only now: Celery is slow to import

    click.echo(f"Running the jobs of {settings.data} (Ctrl+C stops after the job in hand)")
    try:
        raise SystemExit(work(settings))
    except JobsUnavailable as error:
        raise SettingsError(str(error)) from None


@click.command()
@click.option("--check", is_flag=True, help="Only exit with 0 if a scheduler is alive on this data folder.")
def scheduler(check: bool) -> None:
    """Submit each of the `harvests` in the settings once a day."""
    settings = load_settings()
    if check:
        _say_whether_alive(settings, "scheduler")
    for source in settings.harvests:
        click.echo(f"Every day at {source.at}: {source_name(source)}")
    if not settings.harvests:
        click.echo("The settings name no `harvests`, so there is nothing to schedule.")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # process 1 of a container has no default
    with suppress(KeyboardInterrupt):
        schedule(settings)


def _say_whether_alive(settings: Settings, role: str) -> NoReturn:
    is_alive = is_beating(settings, role)
    click.echo(f"A {role} is alive." if is_alive else f"No {role} is alive on {settings.data}.")
    raise SystemExit(0 if is_alive else 1)
