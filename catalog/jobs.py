"""Background jobs: how the portal, which never imports the indexer, asks for a change and follows it."""

from collections.abc import Iterator, Sequence
from typing import IO, Generic, Literal, NamedTuple, Protocol, TypeVar

from msgspec import Struct

from catalog.model import Action, Correction

State = Literal["queued", "running", "done", "failed"]
Row = TypeVar("Row")


class JobsUnavailable(Exception):
    """Jobs cannot be recorded or read just now (a full disk, say). Nothing was accepted."""


class Upload(NamedTuple):
    name: str  # as the sender gave it: any text
    stream: IO[bytes]


class Load(Struct, frozen=True, tag="load", tag_field="kind"):
    files: list[str]  # the names under which problems are reported
    source: str = ""  # empty if none was named
    replace: bool = False  # the files are all that the source has
    confirm: bool = False  # however much that withdraws


class Rebuild(Struct, frozen=True, tag="rebuild", tag_field="kind"):
    pass


class Delete(Struct, frozen=True, tag="delete", tag_field="kind"):
    """Records by ID. A correction is withdrawn by deleting it."""

    ids: list[str]
    source: str = ""  # needed where several sources have a record under one ID


class Correct(Struct, frozen=True, tag="correct", tag_field="kind"):
    action: Action
    first: str  # for a link: the record
    second: str  # for a link: the target
    label: str = ""
    note: str = ""


class Harvest(Struct, frozen=True, tag="harvest", tag_field="kind"):
    source: str  # the name of a source in the settings, never a URL


Task = Load | Rebuild | Delete | Correct | Harvest


class Outcome(Struct, frozen=True):
    types: dict[str, int] = {}  # distinct records read, by type
    outcomes: dict[str, int] = {}  # new, changed, unchanged, superseded, deleted, not_held, withdrawn
    set_aside: int = 0
    warnings: int = 0
    missing: list[str] = []  # IDs to delete that had no record
    correction: str = ""  # the ID of the correction made
    copies: dict[str, int] = {}  # added, withdrawn, hidden
    statuses: dict[str, int] = {}  # rows of status files: changed, unchanged
    profiles: dict[str, int] = {}  # the records read with each


class Job(Struct, frozen=True):
    """Times are ISO 8601 in UTC, and empty until they have come."""

    id: int
    task: Task
    state: State
    submitted: str
    started: str = ""
    finished: str = ""
    stage: str = ""  # while running: waiting, reading, deriving, linking or indexing
    progress: float = 0.0  # of the stage, from 0 to 1
    attempts: int = 0
    outcome: Outcome = Outcome()
    error: str = ""  # why it failed; or, if it is queued, why it is to be tried again

    @property
    def kind(self) -> str:
        return str(self.task.__struct_config__.tag)

    @property
    def is_over(self) -> bool:
        return self.state in ("done", "failed")


class JobProblem(Struct, frozen=True):
    """A record that was set aside, or a warning about one that loaded."""

    file: str
    position: str
    record: str
    cause: str


class Page(Struct, Generic[Row], frozen=True):
    total: int
    rows: list[Row]


class Jobs(Protocol):
    """Jobs run one at a time, in the order accepted. Any method may raise JobsUnavailable."""

    def submit_load(
        self, uploads: Sequence[Upload], source: str = "", replace: bool = False, confirm: bool = False
    ) -> Job:
        """Returns once the files and the job are safe on disk."""

    def submit(self, task: Rebuild | Delete | Correct | Harvest) -> Job:
        """Returns once the job is safe on disk. A wrong ID or source shows as a failed job."""

    def job(self, job_id: int) -> Job | None: ...

    def jobs(self, offset: int = 0, limit: int = 20) -> Page[Job]:
        """Newest first."""

    def problems(
        self, job_id: int, offset: int = 0, limit: int = 20, warnings: bool = False
    ) -> Page[JobProblem]:
        """What a load or a harvest set aside, or else its warnings, in the order met."""

    def set_aside_records(self, job_id: int) -> Iterator[bytes]:
        """The records set aside, as their files had them or as CSV, for mending and loading again."""

    def corrections(self) -> list[Correction]:
        """Those in force."""

    def harvest_sources(self) -> list[str]:
        """The names that Harvest takes."""
