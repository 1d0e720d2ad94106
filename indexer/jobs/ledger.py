"""Every job and what became of it, in a SQLite file of its own, which a load never keeps locked."""

import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

import msgspec
from filelock import FileLock

from catalog.jobs import Job, JobProblem, JobsUnavailable, Outcome, Page, Task
from indexer.readers.reading import Problem
from indexer.set_aside_file import set_aside_file

JOBS_KEPT = 200
BUSY_SECONDS = 10
_LARGEST = 2**63 - 1  # SQLite's integer

_SCHEMA = """
    BEGIN IMMEDIATE;
    CREATE TABLE IF NOT EXISTS job (
        id INTEGER PRIMARY KEY AUTOINCREMENT, task BLOB NOT NULL, upload TEXT NOT NULL,
        state TEXT NOT NULL DEFAULT 'queued', submitted TEXT NOT NULL, started TEXT NOT NULL DEFAULT '',
        finished TEXT NOT NULL DEFAULT '', stage TEXT NOT NULL DEFAULT '', progress REAL NOT NULL DEFAULT 0,
        attempts INTEGER NOT NULL DEFAULT 0, outcome BLOB NOT NULL DEFAULT '{}',
        error TEXT NOT NULL DEFAULT '', interruptions INTEGER NOT NULL DEFAULT 0,
        not_before REAL NOT NULL DEFAULT 0);
    CREATE TABLE IF NOT EXISTS problem (
        job INTEGER NOT NULL, set_aside INTEGER NOT NULL, file TEXT NOT NULL, position TEXT NOT NULL,
        record TEXT NOT NULL, cause TEXT NOT NULL, raw BLOB NOT NULL);
    CREATE INDEX IF NOT EXISTS problem_job ON problem (job, set_aside);
    CREATE TABLE IF NOT EXISTS schedule (source TEXT PRIMARY KEY, submitted REAL NOT NULL) WITHOUT ROWID;
    PRAGMA user_version = 1;
    COMMIT"""
_JOB = ", ".join(Job.__struct_fields__)
_UNFINISHED = "state IN ('queued', 'running')"
_task: msgspec.json.Decoder[Task] = msgspec.json.Decoder(Task)


class Claim(NamedTuple):
    job: Job
    upload: str
    interruptions: int  # how often the process that ran it has died


class Ledger:
    """Reading never creates the file, so a portal that takes no jobs needs no right to write."""

    def __init__(self, data: str) -> None:
        self.folder = Path(data).absolute() / "jobs"
        self._path = self.folder / "jobs.sqlite"

    def turn(self) -> FileLock:
        """Held by the one process that runs jobs. The system frees it when that dies, even by kill -9."""
        return FileLock(self.folder / "running.lock", blocking=False)

    def add(self, task: Task, upload: str = "") -> Job:
        with self._writing() as database:
            return _add(database, task, upload)

    def add_scheduled(self, task: Task, source: str, due: float) -> Job | None:
        """Once for each time that it is due, however many schedulers ask, and never behind its like."""
        with self._writing() as database:
            asked = "SELECT 1 FROM schedule WHERE source = ? AND submitted >= ?"
            if database.execute(asked, (source, due)).fetchone():
                return None
            database.execute("INSERT OR REPLACE INTO schedule VALUES (?, ?)", (source, due))
            waiting = "SELECT 1 FROM job WHERE state = 'queued' AND task = ?"
            if database.execute(waiting, (msgspec.json.encode(task),)).fetchone():
                return None
            return _add(database, task, "")

    def job(self, job_id: int) -> Job | None:
        rows = self._read(f"SELECT {_JOB} FROM job WHERE id = ?", job_id)
        return _job(rows[0]) if rows else None

    def jobs(self, offset: int, limit: int) -> Page[Job]:
        rows = self._read(f"SELECT {_JOB} FROM job ORDER BY id DESC LIMIT ? OFFSET ?", limit, offset)
        return Page(self._count("job"), [_job(row) for row in rows])

    def problems(self, job_id: int, offset: int, limit: int, set_aside: bool) -> Page[JobProblem]:
        chosen = "problem WHERE job = ? AND set_aside = ?"
        page = f"SELECT file, position, record, cause FROM {chosen} ORDER BY rowid LIMIT ? OFFSET ?"
        rows = self._read(page, job_id, set_aside, limit, offset)
        return Page(self._count(chosen, job_id, set_aside), [JobProblem(*row) for row in rows])

    def set_aside_records(self, job_id: int) -> Iterator[bytes]:
        return set_aside_file(self._set_aside(job_id))

    def _set_aside(self, job_id: int) -> Iterator[Problem]:
        after = 0
        page = """SELECT rowid, file, position, cause, record, raw FROM problem
                  WHERE job = ? AND set_aside = 1 AND rowid > ? ORDER BY 1 LIMIT 50"""
        while rows := self._read(page, job_id, after):
            after = rows[-1][0]
            for _, file, position, cause, record, raw in rows:
                yield Problem(file, position, cause, True, record, raw)

    def uploads(self) -> dict[str, bool]:
        """Each job's folder of files, and whether it is still needed."""
        rows = self._read(f"SELECT upload, {_UNFINISHED} FROM job WHERE upload != ''")
        return {upload: bool(needed) for upload, needed in rows}

    def seconds_to_next(self) -> float | None:
        """0 if a job can run now; None if all are over."""
        rows = self._read(f"SELECT not_before FROM job WHERE {_UNFINISHED} ORDER BY id LIMIT 1")
        return max(0.0, rows[0][0] - time.time()) if rows else None

    def claim(self) -> Claim | None:
        """The oldest unfinished job. Only the holder of the turn asks, so one found running was cut short."""
        with self._writing() as database:
            rows = database.execute(
                f"""UPDATE job SET interruptions = interruptions + (state = 'running'), state = 'running',
                        attempts = attempts + 1, started = ?, stage = '', progress = 0, error = ''
                    WHERE id = (SELECT min(id) FROM job WHERE {_UNFINISHED}) AND not_before <= ?
                    RETURNING {_JOB}, upload, interruptions""",
                (_now(), time.time()),
            ).fetchall()
        return Claim(_job(rows[0][:-2]), *rows[0][-2:]) if rows else None

    def forget_problems(self, job_id: int) -> None:
        with self._writing() as database:
            database.execute("DELETE FROM problem WHERE job = ?", (job_id,))

    def note(
        self, job_id: int, stage: str, share: float, outcome: Outcome, problems: Sequence[Problem]
    ) -> None:
        with self._writing() as database:
            database.execute(
                "UPDATE job SET stage = ?, progress = ?, outcome = ? WHERE id = ?",
                (stage, share, msgspec.json.encode(outcome), job_id),
            )
            database.executemany(
                "INSERT INTO problem VALUES (?, ?, ?, ?, ?, ?, ?)",
                [
                    (job_id, p.set_aside, *map(_storable, (p.file, p.position, p.record, p.cause)), p.raw)
                    for p in problems
                ],
            )

    def postpone(self, job_id: int, error: str, seconds: float) -> None:
        with self._writing() as database:
            database.execute(
                """UPDATE job SET state = 'queued', stage = '', progress = 0, error = ?, not_before = ?
                    WHERE id = ?""",
                (_storable(error), time.time() + seconds, job_id),
            )

    def finish(self, job_id: int, error: str = "") -> None:
        with self._writing() as database:
            database.execute(
                "UPDATE job SET state = ?, finished = ?, stage = '', progress = ?, error = ? WHERE id = ?",
                ("failed" if error else "done", _now(), 0 if error else 1, _storable(error), job_id),
            )
            database.execute("DELETE FROM problem WHERE job <= ?", (job_id - JOBS_KEPT,))
            database.execute("DELETE FROM job WHERE id <= ?", (job_id - JOBS_KEPT,))

    def _count(self, rows: str, *numbers: int) -> int:
        return sum(count for (count,) in self._read(f"SELECT count(*) FROM {rows}", *numbers))

    def _read(self, statement: str, *numbers: int) -> list[Any]:
        with self.explained():
            if not self._path.exists():
                return []
            with closing(self._connect()) as database:
                return database.execute(statement, [max(0, min(n, _LARGEST)) for n in numbers]).fetchall()

    @contextmanager
    def _writing(self) -> Iterator[sqlite3.Connection]:
        with self.explained():
            self.folder.mkdir(parents=True, exist_ok=True)
            with closing(self._connect()) as database, database:
                database.execute("BEGIN IMMEDIATE")
                yield database

    def _connect(self) -> sqlite3.Connection:
        # Not WAL: writes are few and short, and a rollback journal can still be read on a full disk.
        database = sqlite3.connect(self._path, timeout=BUSY_SECONDS)
        if not database.execute("PRAGMA user_version").fetchone()[0]:
            database.executescript(_SCHEMA)
        return database

    @contextmanager
    def explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.DatabaseError, OSError) as error:
            raise JobsUnavailable(f"{self.folder}: {error}") from error


def _add(database: sqlite3.Connection, task: Task, upload: str) -> Job:
    submitted = _now()
    added = database.execute(
        "INSERT INTO job (task, upload, submitted) VALUES (?, ?, ?)",
        (msgspec.json.encode(task), upload, submitted),
    )
    return Job(added.lastrowid or 0, task, "queued", submitted)


def _job(row: Sequence[Any]) -> Job:
    fields = dict(zip(Job.__struct_fields__, row, strict=True))
    fields["task"] = _task.decode(fields["task"])
    fields["outcome"] = msgspec.json.decode(fields["outcome"], type=Outcome)
    return Job(**fields)


def _now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _storable(text: str) -> str:
    return text.encode("utf-8", "backslashreplace").decode()
