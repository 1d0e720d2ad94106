"""Progress and problems on standard error, which leaves standard output to results."""

import sys
import time
from collections import Counter

import click

from indexer.progress import Stage
from indexer.readers.reading import Problem

PROBLEMS_SHOWN = 200  # of each kind, set aside and warned of
_STAGES: dict[Stage, str] = {
    "waiting": "Waiting for another load to finish",
    "reading": "Reading",
    "deriving": "Reading the store",
    "linking": "Linking",
    "indexing": "Indexing",
}


class Terminal:
    """One line that is rewritten on a terminal; in a log, a line a stage and then one every ten seconds."""

    def __init__(self) -> None:
        self._live = sys.stderr.isatty()
        self._stage = ""
        self._shown_at = 0.0
        self._problems: Counter[bool] = Counter()

    def progress(self, stage: Stage, share: float) -> None:
        now = time.monotonic()
        if stage == self._stage and now - self._shown_at < (0.1 if self._live else 10):
            return
        self._stage, self._shown_at = stage, now
        line = f"{_STAGES[stage]}… {share:.0%}" if share else f"{_STAGES[stage]}…"
        click.echo(f"\r\x1b[K{line}" if self._live else line, err=True, nl=not self._live)

    def problem(self, problem: Problem) -> None:
        self._problems[problem.set_aside] += 1
        count = self._problems[problem.set_aside]
        if count <= PROBLEMS_SHOWN:
            self.say(f"{'Set aside' if problem.set_aside else 'Warning'}: {problem}")
        elif count == PROBLEMS_SHOWN + 1:
            self.say(f"Further {'records set aside' if problem.set_aside else 'warnings'} are only counted.")

    def say(self, line: str) -> None:
        self.clear()
        click.echo(line, err=True)

    def clear(self) -> None:
        if self._live:
            click.echo("\r\x1b[K", err=True, nl=False)


def counted(count: int, noun: str) -> str:
    plural = noun[:-1] + "ies" if noun.endswith("y") else noun + "s"
    return f"{count:,} {(noun if count == 1 else plural).replace('_', ' ')}"


def by_type(types: Counter[str]) -> str:
    return ", ".join(
        counted(count, kind) for kind, count in sorted(types.items(), key=lambda t: (-t[1], t[0]))
    )
