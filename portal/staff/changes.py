"""The changes that staff may ask for, checked and queued. The API and the pages both come here."""

from collections.abc import Iterable, Mapping, Sequence
from typing import get_args

from catalog.jobs import Correct, Delete, Harvest, Job, Rebuild, Upload
from catalog.model import Action
from catalog.sources import MAX_NAME_LENGTH, SourceError, checked_name, shown_name
from portal.context import current_jobs
from portal.limits import MAX_DELETED_IDS, MAX_VALUE_LENGTH
from portal.staff.refusals import Refused, t

ACTIONS: tuple[Action, ...] = get_args(Action)


def load(uploads: Sequence[Upload], fields: Mapping[str, str]) -> Job:
    if not uploads:
        raise Refused(400, t("staff.no_file"), "file")
    source = _source(fields.get("source", ""))
    return current_jobs().submit_load(
        uploads, source, _is_ticked(fields, "replace"), _is_ticked(fields, "confirm")
    )


def rebuild() -> Job:
    return current_jobs().submit(Rebuild())


def harvest(source: str) -> Job:
    if source not in current_jobs().harvest_sources():
        raise Refused(400, t("staff.no_source"), "source")
    return current_jobs().submit(Harvest(source))


def delete(ids: Iterable[str], source: str) -> Job:
    stated = [_text("ids", each) for each in ids]
    wanted = list(dict.fromkeys(filter(None, stated)))
    if not wanted:
        raise Refused(400, t("staff.no_ids"), "ids")
    if len(stated) > MAX_DELETED_IDS:
        raise Refused(400, t("staff.too_many_ids", most=MAX_DELETED_IDS), "ids", "MAX_DELETED_IDS")
    return current_jobs().submit(Delete(wanted, _source(source)))


def correct(action: str, first: str, second: str, label: str, note: str) -> Job:
    """Whether the IDs are held is for the job to say: a load queued before it may bring them."""
    if action not in ACTIONS:
        raise Refused(400, t("staff.no_action"), "action")
    task = Correct(
        action,
        _text("first", first),
        _text("second", second),
        _text("label", label) if action == "link" else "",
        _text("note", note),
    )
    if not task.first or not task.second or task.first == task.second:
        raise Refused(400, t("staff.two_ids"), "second" if task.first else "first")
    if action == "link" and not task.label:
        raise Refused(400, t("staff.no_label"), "label")
    return current_jobs().submit(task)


def withdraw(correction_id: str) -> Job:
    """Only a correction: the same task would as readily delete a record."""
    if all(each.id != correction_id for each in current_jobs().corrections()):
        raise Refused(404, t("staff.no_correction"))
    return current_jobs().submit(Delete([correction_id]))


def _source(text: str) -> str:
    try:
        return shown_name(checked_name(text)) if text.strip() else ""
    except SourceError:
        raise Refused(400, t("staff.bad_source", most=MAX_NAME_LENGTH), "source") from None


def _is_ticked(fields: Mapping[str, str], name: str) -> bool:
    value = fields.get(name, "").lower()
    if value not in ("true", "on", "1", "false", "0", ""):
        raise Refused(400, f"`{name}` must be true or false.", name)
    return value in ("true", "on", "1")


def _text(name: str, value: str) -> str:
    if len(value) > MAX_VALUE_LENGTH:
        raise Refused(400, t("staff.too_long", most=MAX_VALUE_LENGTH), name, "MAX_VALUE_LENGTH")
    return value.strip()
