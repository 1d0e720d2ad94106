"""The jobs of one data folder, as the portal is given them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from catalog.jobs import Correct, Delete, Harvest, Job, JobProblem, JobsUnavailable, Page, Rebuild, Upload
from catalog.model import Correction
from catalog.settings import Settings
from indexer.jobs import uploads as uploaded
from indexer.jobs.ledger import Ledger
from indexer.jobs.scheduling import source_name
from indexer.jobs.waking import Waker
from indexer.store import records
from indexer.store.database import StoreError, reading, store_path


class StoredJobs:
    """Implements catalog.jobs.Jobs."""

    def __init__(self, settings: Settings, wake: Callable[[], None] | None = None) -> None:
        self._settings = settings
        self._ledger = Ledger(settings.data)
        self._wake = wake or Waker(settings)
        with suppress(JobsUnavailable):  # search does not depend on jobs
            if self._ledger.seconds_to_next() is not None:
                self._wake()  # for what was unfinished when the portal last stopped

    def submit_load(
        self, uploads: Sequence[Upload], source: str = "", replace: bool = False, confirm: bool = False
    ) -> Job:
        job = uploaded.accept(self._ledger, uploads, source, replace, confirm)
        self._wake()
        return job

    def submit(self, task: Rebuild | Delete | Correct | Harvest) -> Job:
        job = self._ledger.add(task)
        self._wake()
        return job

    def job(self, job_id: int) -> Job | None:
        return self._ledger.job(job_id)

    def jobs(self, offset: int = 0, limit: int = 20) -> Page[Job]:
        return self._ledger.jobs(offset, limit)

    def problems(
        self, job_id: int, offset: int = 0, limit: int = 20, warnings: bool = False
    ) -> Page[JobProblem]:
        return self._ledger.problems(job_id, offset, limit, set_aside=not warnings)

    def set_aside_records(self, job_id: int) -> Iterator[bytes]:
        return self._ledger.set_aside_records(job_id)

    def corrections(self) -> list[Correction]:
        if not store_path(self._settings.data).is_file():
            return []
        try:
            with reading(self._settings.data) as database:
                return records.corrections(database)
        except StoreError as error:
            raise JobsUnavailable(str(error)) from error

    def harvest_sources(self) -> list[str]:
        return list(dict.fromkeys(map(source_name, self._settings.harvests)))
