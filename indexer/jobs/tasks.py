"""What each kind of job does. Each may be run again after any part of it, to the same end."""

from msgspec.structs import replace

from catalog.jobs import Correct, Delete, Harvest, Load, Outcome, Rebuild
from catalog.settings import Settings
from catalog.sources import shown_name
from indexer import correcting, loading
from indexer.jobs import uploads
from indexer.jobs.ledger import Claim, Ledger
from indexer.jobs.scheduling import named_source
from indexer.jobs.watching import Watch
from indexer.store import records, sources
from indexer.store.database import reading, require_store
from indexer.storing import LoadOptions, LoadReport


class TaskFailed(Exception):
    """The message says why, in words for staff."""


def perform(settings: Settings, ledger: Ledger, claim: Claim, watch: Watch) -> None:
    match task := claim.job.task:
        case Load():
            ledger.forget_problems(claim.job.id)  # another attempt meets them all again
            watch.outcome = Outcome()
            paths = uploads.paths(ledger, claim.upload, task)
            options = LoadOptions(task.source or None, task.replace, task.confirm)
            _count(loading.load(settings, paths, watch.progress, watch.problem, options), watch)
        case Harvest():
            _harvest(settings, task, watch)
        case Rebuild():
            require_store(settings.data)
            loading.rebuild(settings, watch.progress)
        case Delete():
            _delete(settings, task, watch)
        case Correct(action, first, second, label, note):
            made = correcting.correct(settings, action, first, second, label, note, watch.progress)
            watch.outcome = Outcome(correction=made.id)


def _count(report: LoadReport, watch: Watch) -> None:
    if report.refusal:
        raise TaskFailed(f"Nothing was withdrawn or changed. {report.refusal}")
    counts = ("types", "outcomes", "copies", "statuses", "profiles")
    watch.outcome = replace(watch.outcome, **{name: dict(+getattr(report, name)) for name in counts})
    if report.exit_code == 2:
        raise TaskFailed("Nothing could be read. See what was set aside.")


def _harvest(settings: Settings, task: Harvest, watch: Watch) -> None:
    from indexer.harvesting import HarvestError, harvest  # only now: no other job needs an HTTP client

    try:
        _count(harvest(settings, named_source(settings, task.source), watch.progress, watch.problem), watch)
    except HarvestError as error:
        raise TaskFailed(str(error)) from None


def _delete(settings: Settings, task: Delete, watch: Watch) -> None:
    ids = list(dict.fromkeys(task.ids))
    # Counted beforehand, and once: a second attempt would miss the records that the first deleted.
    if not watch.outcome.outcomes:
        with reading(settings.data) as database:
            source = sources.held_name(database, task.source) if task.source else None
            keys, ambiguous = records.to_delete(database, ids, source)
        for record_id, holders in ambiguous.items():
            names = ", ".join(map(shown_name, holders))
            raise TaskFailed(f"Nothing was deleted. {names} each have a record {record_id}: name the source.")
        held = {record_id for record_id, _ in keys}
        watch.outcome = Outcome(outcomes={"deleted": len(held)}, missing=[i for i in ids if i not in held])
        watch.note()
    loading.delete(settings, ids, watch.progress, task.source or None)
