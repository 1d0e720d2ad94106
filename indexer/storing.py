"""What one load does to the store, from its first batch to the withdrawals at its end."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import NamedTuple

from catalog.latest_statuses import OWNER_PREFIX
from catalog.sources import shown_name
from indexer.linking.extraction import Extract
from indexer.linking.nodes import update_nodes
from indexer.linking.stages import mark_copies_changed
from indexer.linking.tables import Tables, in_batches
from indexer.preparing import Prepared
from indexer.readers.reading import Problem
from indexer.sources.collisions import Collisions
from indexer.sources.cut_records import set_aside_cut_record
from indexer.sources.partial_tables import settle_partial_table
from indexer.sources.statuses import Statuses
from indexer.sources.withdrawals import MOST_WITHDRAWN, Withdrawals
from indexer.store import copies, redirects, set_aside, sources
from indexer.store.database import Database
from indexer.store.intake import Intake
from indexer.store.records import Key

_MOST_NAMED = 10


class LoadOptions(NamedTuple):
    source: str | None = None  # as it was typed; None if none was named
    replace: bool = False  # the files are all that the source has
    confirm: bool = False  # however much that withdraws


@dataclass
class LoadReport:
    number: int = 0
    source: str = ""
    types: Counter[str] = field(default_factory=Counter)  # distinct records read, deletions among them
    # new, changed, unchanged, superseded (by a later version already held), deleted, not_held, withdrawn
    outcomes: Counter[str] = field(default_factory=Counter)
    copies: Counter[str] = field(
        default_factory=Counter
    )  # added, withdrawn, hidden (now marked as withdrawn)
    barcodes_withdrawn: list[str] = field(default_factory=list)  # the first few
    statuses: Counter[str] = field(default_factory=Counter)  # rows of status files: changed, unchanged
    profiles: Counter[str] = field(default_factory=Counter)  # the records read with each
    unknown_statuses: list[str] = field(default_factory=list)
    waiting_items: int = 0  # holdings whose bibliographic record has not arrived
    spared: int = 0  # records not withdrawn, because they may be among those set aside
    set_aside: int = 0
    warnings: int = 0
    refusal: str = ""  # why a replacement needs to be confirmed

    @property
    def has_read(self) -> bool:
        return bool(self.types or self.statuses)

    @property
    def exit_code(self) -> int:
        """1 if some records were set aside, and 2 if none was read besides or the load was refused."""
        return 2 if self.refusal else 0 if not self.set_aside else 1 if self.has_read else 2


class Storing:
    def __init__(
        self,
        database: Database,
        tables: Tables | None,
        options: LoadOptions,
        on_problem: Callable[[Problem], None],
    ) -> None:
        """`tables` is None in a dry run, which links nothing."""
        self._database, self._tables, self._options, self._on_problem = database, tables, options, on_problem
        self._time = datetime.now(UTC).isoformat(timespec="seconds")
        is_named = options.source is not None
        self.source = sources.stored_name(database, options.source) if options.source is not None else ""
        self.intake = Intake(database)
        self.withdrawals = Withdrawals(self.intake)
        self.statuses = Statuses(database, self.source if is_named or options.replace else None, self._time)
        self._collisions = Collisions(self.intake, is_named or options.replace)
        self._report = LoadReport(source=self.source)
        self._copies_before = sources.count_copies(database)
        self._records_held = sources.count_records(database, self.source) if options.replace else 0
        self._copies_held = sources.count_copies(database, self.source) if options.replace else 0

    @property
    def may_be_refused(self) -> bool:
        """If so, nothing may be committed before the end."""
        return self._records_held > 0 and not self._options.confirm

    def take(self, batch: Prepared) -> None:
        set_aside_cut_record(self._database, batch)
        if batch.is_table and not self._options.replace:
            settle_partial_table(self._database, batch, self.source)
        self._collisions.settle(batch)
        changes = self.intake.take([read.version for read in batch.records], batch.file)
        at_hand = {
            read.version.id: read.extract
            for read in batch.records
            if changes.get(read.version.id) is read.version
        }
        self._update_nodes({record_id: at_hand.get(record_id) for record_id in changes})
        if batch.redirects:
            self._mark_stale(redirects.add(self._database, ((each.id, each.to) for each in batch.redirects)))
        self.statuses.note(batch)
        self._report.profiles += batch.profiles
        for problem in batch.problems:
            self.withdrawals.note(problem)
        self._report_problems(batch.problems)

    def finish(self) -> LoadReport:
        report, options = self._report, self._options
        is_unfinished = bool(self.withdrawals.unfinished) and not options.confirm
        self._update_nodes(dict.fromkeys(self.withdrawals.restore_copies(every=is_unfinished)))
        report.types, report.outcomes = self.intake.counts()
        loaded = self.intake.sources()
        if options.replace and self.source in loaded:
            for ids in in_batches(self.withdrawals.absent(self.source)):
                self.remove([(record_id, self.source) for record_id in ids])
                report.outcomes["withdrawn"] += len(ids)
            report.spared = self.withdrawals.spared
        for problems in in_batches(self.statuses.store()):
            self._report_problems(problems)
        self.mark_statuses(loaded)
        sources.note_load(self._database, {*loaded, *self.statuses.sources}, self._time)

        report.statuses, report.unknown_statuses = self.statuses.outcomes, self.statuses.unknown_words()
        withdrawn = 0
        for copy in self.withdrawals.copies():
            withdrawn += 1
            if copy.barcode and len(report.barcodes_withdrawn) < _MOST_NAMED:
                report.barcodes_withdrawn.append(copy.barcode)
        hidden = sum(1 for _ in self.withdrawals.hidden()) + self.statuses.hidden
        added = sources.count_copies(self._database) - self._copies_before + withdrawn
        report.copies = +Counter(added=added, withdrawn=withdrawn, hidden=hidden)
        if options.replace and self.source not in loaded:
            report.refusal = "--replace needs all the source's records, and the files have none."
        elif options.replace and not options.confirm:
            report.refusal = self._refusal()
        self._number()
        return report

    def undo(self) -> None:
        """Of a load that has committed nothing, only what it set aside is kept."""
        problems = set_aside.kept(self._database, self._report.number)
        self._database.rollback()
        self._report.number = 0
        set_aside.keep(self._database, self._number(), problems)

    def remove(self, keys: Sequence[Key]) -> None:
        self.intake.remove(keys)
        self._update_nodes(dict.fromkeys(record_id for record_id, _ in keys))

    def mark_statuses(self, loaded: Iterable[str] = ()) -> None:
        """Mark as stale the rows of the sources' statuses, and the books whose copies these hide or show."""
        names = self.withdrawals.forget_statuses() | self.statuses.sources
        # A new copy must not be taken to have the word that status files gave to most of the others.
        names |= {name for name in loaded if copies.has_later_statuses(self._database, name)}
        if self._tables:
            mark_copies_changed(self._tables, self.statuses.stale)
        self._mark_stale(OWNER_PREFIX + name for name in names)

    def _refusal(self) -> str:
        if not self._records_held:
            return ""
        report, causes = self._report, []
        if files := self.withdrawals.unfinished:
            causes.append(
                f"{', '.join(files[:_MOST_NAMED])} could not be read whole, and may be cut off: export again."
            )
        shares = (
            (report.outcomes["withdrawn"] + self._collisions.overwritten, self._records_held, "records"),
            (report.copies["withdrawn"], self._copies_held, "copies"),
        )
        if any(count > held * MOST_WITHDRAWN for count, held, _ in shares):
            counts = " and ".join(f"{count:,} of {held:,} {noun}" for count, held, noun in shares if count)
            causes.append(f"More than a tenth of the source {shown_name(self.source)} would go: {counts}.")
        return " ".join([*causes, "To replace the source all the same, add --confirm."]) if causes else ""

    def _report_problems(self, problems: Sequence[Problem]) -> None:
        if problems:
            set_aside.keep(self._database, self._number(), problems)
        for problem in problems:
            self._report.set_aside += problem.set_aside
            self._report.warnings += not problem.set_aside
            self._on_problem(problem)

    def _number(self) -> int:
        """A deletion by hand is no load, and takes none."""
        self._report.number = self._report.number or set_aside.begin_load(self._database, self._time)
        return self._report.number

    def _update_nodes(self, changed: dict[str, Extract | None]) -> None:
        if self._tables and changed:
            update_nodes(self._tables, changed)

    def _mark_stale(self, owners: Iterable[str]) -> None:
        if self._tables:
            self._tables.mark("stale", owners)
