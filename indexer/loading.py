"""The three ways to change a catalogue: load, delete and rebuild. Each is searchable when it returns."""

import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

from catalog.settings import Settings
from indexer.indexing import catch_up, derive_nodes
from indexer.linking.tables import Tables, in_batches
from indexer.preparing import Prepared, prepare
from indexer.progress import Progress, quiet
from indexer.readers.files import cut_files
from indexer.readers.reading import Problem
from indexer.sources.differences import Difference, differences
from indexer.store import records, sources
from indexer.store.database import Database, rehearsing, store_path, writing
from indexer.storing import LoadOptions, LoadReport, Storing
from indexer.workers import Workers

SECONDS_BETWEEN_COMMITS = 10

Batches = Callable[[Database, Workers, str], Iterable[Prepared]]  # given the source's name as it is stored
OnProblem = Callable[[Problem], None]


class Deleted(NamedTuple):
    ids: list[str]
    ambiguous: dict[str, list[str]]  # IDs that were left alone, with the sources that each have a record


def load(
    settings: Settings,
    paths: Sequence[Path],
    progress: Progress = quiet,
    on_problem: OnProblem = lambda problem: None,
    options: LoadOptions = LoadOptions(),  # noqa: B008
) -> LoadReport:
    return take_in(settings, partial(_read, paths), progress, on_problem, options)


def take_in(
    settings: Settings, batches: Batches, progress: Progress, on_problem: OnProblem, options: LoadOptions
) -> LoadReport:
    """A load from any source. What `batches` writes to the store is committed with its records."""
    with changing(settings, progress) as (tables, workers):
        database = tables.database
        if not tables.ids("SELECT id FROM node LIMIT 1"):
            tables.reset()
        storing = Storing(database, tables, options, on_problem)
        database.commit()
        committed = time.monotonic()
        for batch in batches(database, workers, storing.source):
            storing.take(batch)
            progress("reading", batch.progress)
            if not storing.may_be_refused and time.monotonic() - committed > SECONDS_BETWEEN_COMMITS:
                database.commit()
                committed = time.monotonic()
        report = storing.finish()
        if report.refusal:
            storing.undo()
        database.commit()
        # With nothing read, a mistyped path must not replace an index that another store built.
        if report.exit_code != 2:
            catch_up(settings, tables, workers, progress)
            report.waiting_items = tables.count_unlinked(storing.intake.items())
    return report


def rehearse(
    settings: Settings,
    paths: Sequence[Path],
    progress: Progress,
    on_problem: OnProblem,
    options: LoadOptions,
    on_difference: Callable[[Difference], None],
) -> LoadReport:
    """A dry run: all that a load does to the store's records, in a transaction that is never committed."""
    with ExitStack() as stack:
        data = settings.data
        if not store_path(data).is_file():
            data = stack.enter_context(tempfile.TemporaryDirectory(prefix="tadoru-dry-run-"))
        database = stack.enter_context(rehearsing(data, lambda: progress("waiting", 0)))
        workers = stack.enter_context(Workers())
        storing = Storing(database, None, options, on_problem)
        for batch in _read(paths, database, workers, storing.source):
            storing.take(batch)
            progress("reading", batch.progress)
        report = storing.finish()
        for difference in differences(database, storing.withdrawals, storing.statuses):
            on_difference(difference)
    return report


def delete(
    settings: Settings, ids: Iterable[str] | None, progress: Progress = quiet, source: str | None = None
) -> Deleted:
    """With None for `ids`, all that the source has. Loading a deleted record again brings it back."""
    with changing(settings, progress) as (tables, workers):
        database = tables.database
        name = None if source is None else sources.stored_name(database, source)
        if ids is None:
            name = sources.held_name(database, source or "")
            ids = tables.ids("SELECT id FROM record WHERE source = ? AND type != 'correction'", name)
        keys, ambiguous = records.to_delete(database, ids, name)
        storing = Storing(database, tables, LoadOptions(), lambda problem: None)
        for some in in_batches(keys):
            storing.remove(some)
        storing.mark_statuses()
        catch_up(settings, tables, workers, progress)
    return Deleted([record_id for record_id, _ in keys], ambiguous)


def rebuild(settings: Settings, progress: Progress = quiet) -> None:
    """Derive everything from the records again, and switch to the new index in one step."""
    with changing(settings, progress, afresh=True) as (tables, workers):
        catch_up(settings, tables, workers, progress)


@contextmanager
def changing(
    settings: Settings, progress: Progress, afresh: bool = False
) -> Iterator[tuple[Tables, Workers]]:
    """The store's tables, up to date in shape, once no other process is writing."""
    with writing(settings.data, lambda: progress("waiting", 0)) as database, Workers() as workers:
        tables = Tables(database)
        if afresh or not tables.are_current():
            derive_nodes(tables, workers, progress)
        yield tables, workers


def _read(paths: Sequence[Path], database: Database, workers: Workers, source: str) -> Iterator[Prepared]:
    return workers.map(partial(prepare, source), cut_files(paths))
