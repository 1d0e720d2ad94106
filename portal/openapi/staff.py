"""The staff's routes and the shapes of their answers. They are described only where they are switched on."""

from typing import Annotated, Literal, TypedDict

from catalog.jobs import JobProblem, Outcome, State, Task
from catalog.model import Action
from portal.openapi.entities import Next, Url, doc
from portal.openapi.operation import Operation
from portal.parameters import Text
from portal.staff import following
from portal.staff.api import NewCorrection, NewDeletion, NewHarvest

Time = Annotated[str | None, doc("ISO 8601 in UTC; null until it has come.")]


class Job(TypedDict):
    """A change that was accepted. Jobs run one at a time, in order."""

    id: int
    kind: Literal["load", "rebuild", "delete", "correct", "harvest"]
    task: Task
    state: State
    submitted: str
    started: Time
    finished: Time
    stage: Annotated[str | None, doc("While it runs: waiting, reading, deriving, linking or indexing.")]
    progress: Annotated[float, doc("Of the stage, from 0 to 1.")]
    attempts: int
    outcome: Outcome
    error: Annotated[str | None, doc("Why it failed; or, if it is queued, why it is to be tried again.")]
    url: Url


class JobList(TypedDict):
    """The newest first."""

    total: int
    jobs: list[Job]
    next: Next


class JobProblems(TypedDict):
    """In the order met."""

    total: int
    problems: list[JobProblem]
    next: Next


class Correction(TypedDict):
    """A correction in force."""

    id: str
    action: Action
    first: str
    second: str
    label: str
    note: str
    url: Annotated[Url, doc("DELETE withdraws it.")]


class CorrectionList(TypedDict):
    """The corrections in force."""

    total: int
    corrections: list[Correction]
    next: Next


_JOB = [Text("id", "A job's ID.", required=True)]
_PAGING = following.PARAMETERS

OPERATIONS = {
    "staff_api.load": Operation("load", "Load files", Job, takes_files=True, status=202),
    "staff_api.rebuild": Operation("rebuild", "Rebuild the index", Job, status=202),
    "staff_api.delete": Operation("deleteRecords", "Delete records", Job, body=NewDeletion, status=202),
    "staff_api.harvest": Operation(
        "harvest", "Harvest a source that the settings name", Job, body=NewHarvest, status=202
    ),
    "staff_api.corrections": Operation(
        "listCorrections", "The corrections in force", CorrectionList, _PAGING
    ),
    "staff_api.correct": Operation(
        "correct",
        "Make a correction",
        Job,
        details="`first` and `second` are two different IDs. For `link` they are the record and the target, "
        "and `label` is the target as the record writes it.",
        body=NewCorrection,
        status=202,
    ),
    "staff_api.withdraw": Operation(
        "withdrawCorrection",
        "Withdraw a correction",
        Job,
        path=[Text("id", "A correction's ID.", required=True)],
        status=202,
    ),
    "staff_api.jobs": Operation("listJobs", "All jobs", JobList, _PAGING),
    "staff_api.job": Operation("getJob", "One job", Job, path=_JOB),
    "staff_api.set_aside": Operation("listSetAside", "What a job set aside", JobProblems, _PAGING, path=_JOB),
    "staff_api.warnings": Operation("listWarnings", "A job's warnings", JobProblems, _PAGING, path=_JOB),
    "staff_api.set_aside_records": Operation(
        "getSetAsideRecords",
        "The records set aside, as their files had them or as CSV",
        None,
        path=_JOB,
        files=["application/octet-stream"],
    ),
}
