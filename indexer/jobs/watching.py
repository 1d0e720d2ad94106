"""Writes a running job's progress and problems to the ledger, a few times a second at most."""

import time
from contextlib import suppress

from msgspec.structs import replace

from catalog.jobs import JobsUnavailable
from indexer.jobs.ledger import Claim, Ledger
from indexer.jobs.uploads import as_sent
from indexer.progress import Stage
from indexer.readers.reading import Problem

SECONDS_BETWEEN_NOTES = 0.5
WARNINGS_KEPT = 10_000  # the rest are only counted


class Watch:
    def __init__(self, ledger: Ledger, claim: Claim) -> None:
        self.outcome = claim.job.outcome
        self._ledger, self._claim = ledger, claim
        self._stage, self._share = "", 0.0
        self._problems: list[Problem] = []
        self._noted_at = 0.0

    def progress(self, stage: Stage, share: float) -> None:
        is_due = stage != self._stage or time.monotonic() - self._noted_at > SECONDS_BETWEEN_NOTES
        self._stage, self._share = stage, share
        if is_due:
            with suppress(JobsUnavailable):  # the work matters more than the news of it
                self.note()

    def problem(self, problem: Problem) -> None:
        if problem.set_aside:
            self.outcome = replace(self.outcome, set_aside=self.outcome.set_aside + 1)
        else:
            self.outcome = replace(self.outcome, warnings=self.outcome.warnings + 1)
        if problem.set_aside or self.outcome.warnings <= WARNINGS_KEPT:
            self._problems.append(replace(problem, file=as_sent(problem.file, self._claim.upload)))

    def note(self) -> None:
        self._noted_at = time.monotonic()
        self._ledger.note(self._claim.job.id, self._stage, self._share, self.outcome, self._problems)
        self._problems = []
