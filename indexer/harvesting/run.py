"""One harvest. The store is locked only to load the spool, and its position moves with those records."""

from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

import msgspec
from filelock import FileLock, Timeout

from catalog.identifiers import content_id
from catalog.settings import HarvestSource, Settings
from catalog.sources import checked_name, shown_name
from indexer.harvesting.client import Client, HarvestError
from indexer.harvesting.mapping import PageMapper
from indexer.harvesting.paging import Page, Position, pages
from indexer.harvesting.repository import Repository, identify
from indexer.harvesting.spool import Spool
from indexer.loading import take_in
from indexer.preparing import Prepared, prepared
from indexer.progress import Progress, quiet
from indexer.readers.files import Batch
from indexer.readers.limits import MEGABYTE
from indexer.readers.reading import Problem
from indexer.store.database import Database, StoreError, reading, set_state, state, store_path, writing
from indexer.storing import LoadOptions, LoadReport
from indexer.workers import Workers

SPOOL_BYTES = 256 * MEGABYTE  # fetched between loads


def harvest(
    settings: Settings,
    source: HarvestSource,
    progress: Progress = quiet,
    on_problem: Callable[[Problem], None] = lambda problem: None,
    again: bool = False,
) -> LoadReport:
    """Fetch and load what has changed since the last harvest; with `again`, since the first date."""
    with closing(Client(source.url)) as client:
        run = _Run(settings, source, client, identify(client, source.prefix), progress, on_problem)
        folder = Path(settings.data) / "harvests" / run.key.replace(":", "-")
        try:
            folder.mkdir(parents=True, exist_ok=True)
            lock = FileLock(folder / "lock")
            try:
                held = lock.acquire(blocking=False)
            except Timeout:
                progress("waiting", 0)
                held = lock.acquire()
            with held:
                return run.follow(Spool(folder, run.stored_position()), again)
        except OSError as error:
            raise StoreError(f"{folder}: {error}") from error


class _Run:
    def __init__(
        self,
        settings: Settings,
        source: HarvestSource,
        client: Client,
        repository: Repository,
        progress: Progress,
        on_problem: Callable[[Problem], None],
    ) -> None:
        self._source = checked_name(source.source) if source.source else ""
        # Another source's harvest of the same repository has a position of its own.
        self._whose = (client.identity, self._source.casefold()) if self._source else (client.identity,)
        self.key = content_id("harvest", *self._whose, source.set, repository.prefix)
        self._settings, self._set, self._client, self._repository = settings, source.set, client, repository
        self._progress, self._on_problem = progress, on_problem
        self._first = repository.moment(source.first)
        self._until = repository.moment(source.until, end_of_day=True)
        if self._first and self._until and self._first > self._until:
            raise HarvestError(f"The first date, {source.first}, is after the last, {source.until}.")
        self._report = LoadReport()

    def stored_position(self) -> str:
        if not store_path(self._settings.data).is_file():
            with writing(self._settings.data):
                pass
        with reading(self._settings.data) as database:
            return state(database, self.key)

    def follow(self, spool: Spool, again: bool) -> LoadReport:
        position, first = spool.note.position, self._first
        if again or (first and first not in position.firsts):
            position = Position(first, firsts=tuple({*position.firsts, *filter(None, [first])}))
            spool.add(Page(b"", 0, position))
        self._progress("reading", 0)
        walk = pages(self._client, self._repository, self._set, position, self._until)
        while page := self._next(walk, spool):
            spool.add(page)
            self._progress("reading", page.share)
            if spool.note.size >= SPOOL_BYTES:
                self._load(spool)
        self._load(spool)  # even if empty: it finishes the indexing of a run that was killed
        return self._report

    def _next(self, walk: Iterator[Page], spool: Spool) -> Page | None:
        try:
            return next(walk, None)
        except HarvestError as error:
            if not spool.note.pages:
                raise
            self._load(spool)
            raise HarvestError(f"{error} What was fetched is loaded; harvest again to go on.") from None

    def _load(self, spool: Spool) -> None:
        reached = msgspec.json.encode(spool.note.position).decode()

        def batches(database: Database, workers: Workers, source: str) -> Iterator[Prepared]:
            if state(database, self.key) != spool.note.stored:
                raise HarvestError("The store was restored during the harvest. Harvest again.")
            repository = content_id("oai", *self._whose)
            mapper = PageMapper(database, repository, self._repository.prefix, self._client.name, source)
            for number, body in enumerate(spool.bodies(), 1):
                # All pages count as one file, so that of two versions with one date the later wins.
                yield prepared(
                    Batch(self._client.name, 1, number / spool.note.pages), source, *mapper.map(body)
                )
            set_state(database, self.key, reached)

        options = LoadOptions(shown_name(self._source))  # the mapper sets aside what would collide
        part, whole = (
            take_in(self._settings, batches, self._progress, self._on_problem, options),
            self._report,
        )
        spool.empty(reached)
        whole.number = part.number if part.set_aside or not whole.set_aside else whole.number
        whole.types += part.types
        whole.outcomes += part.outcomes
        whole.source = part.source
        whole.copies += part.copies
        whole.profiles += part.profiles
        whole.waiting_items += part.waiting_items
        whole.set_aside += part.set_aside
        whole.warnings += part.warnings
