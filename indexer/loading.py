"""The three ways to change a catalogue: load, delete and rebuild. Each is searchable when it returns."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from catalog.model import CopyStatus, Deletion, Entity, Record
from catalog.settings import Settings
from indexer.indexing import catch_up, derive_nodes
from indexer.linking.extraction import Extract, extract
from indexer.linking.tables import Tables
from indexer.progress import Progress, quiet
from indexer.readers.files import Batch, cut_files, map_batch
from indexer.readers.reading import Problem
from indexer.store import records, set_aside
from indexer.store.database import Database, writing
from indexer.store.records import Intake, Version, encode_record
from indexer.workers import Workers

SECONDS_BETWEEN_COMMITS = 10


@dataclass
class LoadReport:
    number: int = 0
    types: Counter[str] = field(default_factory=Counter)  # distinct records read, deletions among them
    # new, changed, unchanged, superseded (by a later version already held), deleted, not_held
    outcomes: Counter[str] = field(default_factory=Counter)
    waiting_items: int = 0  # holdings whose bibliographic record has not arrived
    set_aside: int = 0
    warnings: int = 0

    @property
    def exit_code(self) -> int:
        """1 if some records were set aside, and 2 if none was read besides."""
        return 0 if not self.set_aside else 1 if self.types else 2


class Prepared(NamedTuple):
    file: int
    progress: float
    versions: list[Version]
    extracts: list[Extract | None]
    problems: list[Problem]


def load(
    settings: Settings,
    paths: Sequence[Path],
    progress: Progress = quiet,
    on_problem: Callable[[Problem], None] = lambda problem: None,
) -> LoadReport:
    return take_in(settings, lambda _, workers: workers.map(_prepare, cut_files(paths)), progress, on_problem)


def take_in(
    settings: Settings,
    batches: Callable[[Database, Workers], Iterable[Prepared]],
    progress: Progress,
    on_problem: Callable[[Problem], None],
) -> LoadReport:
    """A load from any source. What `batches` writes to the store is committed with its records."""
    with changing(settings, progress) as (tables, workers):
        database = tables.database
        report = LoadReport(set_aside.begin_load(database))
        intake = Intake(database)
        if not tables.ids("SELECT id FROM node LIMIT 1"):
            tables.reset()
        committed = time.monotonic()
        for batch in batches(database, workers):
            changes = intake.take(batch.versions, batch.file)
            written = [found for place in changes.values() if (found := batch.extracts[place])]
            tables.put(written, [record for record, place in changes.items() if not batch.extracts[place]])
            set_aside.keep(database, report.number, batch.problems)
            for problem in batch.problems:
                report.set_aside += problem.set_aside
                report.warnings += not problem.set_aside
                on_problem(problem)
            progress("reading", batch.progress)
            if time.monotonic() - committed > SECONDS_BETWEEN_COMMITS:
                database.commit()
                committed = time.monotonic()
        report.types, report.outcomes = intake.counts()
        database.commit()
        # With nothing read, a mistyped path must not replace an index that another store built.
        if report.exit_code != 2:
            catch_up(settings, tables, workers, progress)
            report.waiting_items = tables.count_unlinked(intake.items())
    return report


def delete(settings: Settings, ids: Iterable[str], progress: Progress = quiet) -> list[str]:
    """Returns the IDs that had a record. Loading a deleted record again brings it back."""
    with changing(settings, progress) as (tables, workers):
        deleted = records.remove(tables.database, list(ids))
        tables.put([], deleted)
        catch_up(settings, tables, workers, progress)
    return deleted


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


def _prepare(batch: Batch) -> Prepared:
    return prepared(batch.number, batch.progress, *map_batch(batch))


def prepared(file: int, progress: float, found: list[Record], problems: list[Problem]) -> Prepared:
    batch = Prepared(file, progress, [], [], problems)
    for record in found:
        if isinstance(record, CopyStatus):
            continue
        body = b"" if isinstance(record, Deletion) else encode_record(record)
        batch.versions.append(Version(record.id, record.type, record.modified, body))
        batch.extracts.append(extract(record) if isinstance(record, Entity) else None)
    return batch
