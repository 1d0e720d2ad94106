"""What a load or a harvest prints when it ends."""

from collections import Counter
from collections.abc import Iterator, Mapping

from indexer.commands.terminal import by_type, counted
from indexer.storing import LoadReport

_OUTCOMES = {
    "new": "new",
    "changed": "changed",
    "unchanged": "unchanged",
    "superseded": "passed over for a later version or a deletion",
    "deleted": "deleted",
    "not_held": "to be deleted but not held",
    "withdrawn": "withdrawn",
}
_COPIES = {"added": "added", "withdrawn": "withdrawn", "hidden": "now marked as withdrawn or suppressed"}
_MOST_WORDS = 10


def summary(report: LoadReport, seconds: float, is_dry_run: bool = False) -> Iterator[str]:
    is_stored = not (is_dry_run or report.refusal)
    if report.types:
        source = f" into {report.source}" if is_stored else f" for {report.source}"
        records = counted(report.types.total(), "record") + (source if report.source else "")
        yield f"{'Loaded' if is_stored else 'Read'} {records} in {seconds:.1f} s: {by_type(report.types)}."
        yield f"{'' if is_stored else 'They would be: '}{_counts(report.outcomes, _OUTCOMES)}."
    elif not report.statuses:
        yield "Nothing was loaded."
    for name, count in report.profiles.most_common():
        yield f"Profile: {name}, for {counted(count, 'record')}."
    if report.copies:
        yield f"Copies: {_counts(report.copies, _COPIES)}."
    if report.barcodes_withdrawn and is_stored:
        more = ", …" if report.copies["withdrawn"] > len(report.barcodes_withdrawn) else "."
        yield f"Withdrawn: {', '.join(report.barcodes_withdrawn)}{more}"
    if report.statuses:
        yield f"Statuses{'' if is_stored else ' would be'}: {_counts(report.statuses, _OUTCOMES)}."
    if words := report.unknown_statuses:
        more = f" and {len(words) - _MOST_WORDS:,} more" if words[_MOST_WORDS:] else ""
        shown = ", ".join(word[:40] for word in words[:_MOST_WORDS])
        yield f"Statuses that statuses.toml does not know, shown as they are: {shown}{more}."
    if report.spared:
        yield f"{counted(report.spared, 'record')} not withdrawn, as one set aside may be the same."
    if report.waiting_items:
        yield f"{counted(report.waiting_items, 'holdings record')} kept for a record that is not held."
    yield f"{report.set_aside:,} set aside, {counted(report.warnings, 'warning')}."
    if is_dry_run:
        yield "This was a dry run: nothing was stored."
    elif report.set_aside and report.has_read:
        yield f"`tadoru export --set-aside {report.number}` writes out what was set aside."


def _counts(counts: Counter[str], words: Mapping[str, str]) -> str:
    return ", ".join(f"{counts[name]:,} {word}" for name, word in words.items() if counts[name])
