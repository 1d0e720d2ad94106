"""Records that arrive under an ID that another book has, or another library's record of the same book."""

from collections import defaultdict

from catalog.model import Entity
from catalog.text.folding import key
from indexer.linking.publications import (
    are_plainly_different,
    barcodes_of,
    has_same_copy,
    have_like_titles,
    libraries_of,
)
from indexer.preparing import Prepared, Read
from indexer.readers.reading import Problem
from indexer.sources.ids import UNNAMED_SCHEMES, id_beside, is_local, own_id
from indexer.store import records
from indexer.store.copies import items_of
from indexer.store.intake import Intake
from indexer.store.records import Key, Version, decode_entity, version_of


def conflict(held: Entity, new: Entity) -> str:
    """Why the new record cannot be taken as a later version of the held one; empty if it can."""
    if held.type != new.type or new.type not in ("manifestation", "item"):
        return ""
    if is_other_book(held, new):
        return f"its number is also that of “{held.label}”, a different book"
    return "it is already held with other copies" if _has_other_copies(held, new) else ""


def is_other_book(held: Entity, new: Entity) -> bool:
    if not (is_local(new.id) and held.type == new.type == "manifestation"):
        return False
    is_named = new.id.partition(":")[0] not in UNNAMED_SCHEMES  # as by a MARC 003
    is_later = bool(held.modified) and new.modified > held.modified
    return are_plainly_different(held, new, is_named + is_later)


class Collisions:
    """Keeps such records beside the one that has the ID.

    A load that names its source may reuse a number of an earlier load, but not one of its own.
    """

    def __init__(self, intake: Intake, is_of_one_source: bool) -> None:
        self.overwritten = 0  # books that a different one has replaced
        self._intake, self._is_of_one_source = intake, is_of_one_source
        self._beside: dict[str, set[str]] = defaultdict(set)
        for (record_id,) in intake.database.execute("SELECT id FROM record WHERE instr(id, '~')"):
            self._beside[own_id(record_id)].add(record_id)
        # For the batch in hand: the records under its IDs, by source; and those that it has given so far.
        self._held: dict[str, dict[str, Version]] = defaultdict(dict)
        self._given: set[Key] = set()

    def settle(self, batch: Prepared) -> None:
        """Changes the IDs in the batch, and adds to its problems."""
        ids = {read.version.id for read in batch.records}
        ids.update(*[self._beside[record_id] for record_id in ids.intersection(self._beside)])
        held, self._given = self._held, set()
        held.clear()
        for version in records.held(self._intake.database, ids):
            held[version.id][version.source] = version
        settled = []
        for read in batch.records:
            version = read.version
            is_contested = (version.id in held or version.id in self._beside) and version.body
            for each in self._settled(read, batch) if is_contested else (read,):
                settled.append(each)
                if each.version.body and each.version.type != "correction":
                    held[each.version.id][each.version.source] = each.version
                    self._given.add(each.version.key)
        batch.records[:] = settled

    def _settled(self, read: Read, batch: Prepared) -> list[Read]:
        version = read.version
        own = self._held[version.id].get(version.source)
        if version.type == "correction" or (own and (own.body == version.body or own.type == "correction")):
            return [read]
        new, old = decode_entity(version.body), decode_entity(own.body) if own else None
        if not batch.is_native:  # whose IDs are its writer's word on which record is which
            cause = self._cause(new, old, batch.file)
            if earlier := self._kept_beside(new, old, batch.file):
                return [_moved(read, new, earlier)]
            if cause:
                self._warn(batch, read, f"“{new.label}”: {cause}. Both are kept")
                return self._place_beside(read, own, batch.file)
        if old and _is_retitled(old, new) and (not batch.is_native or new.id.startswith("local:")):
            self.overwritten += is_other_book(old, new)
            self._warn(batch, read, f"“{new.label}” takes the place of “{old.label}”")
        return [read]

    def _cause(self, new: Entity, old: Entity | None, file: int) -> str:
        """Why the record cannot have its own ID; empty if it can."""
        for source, version in self._held[new.id].items() if is_local(new.id) else ():
            if source != new.source_name and is_other_book(other := decode_entity(version.body), new):
                return conflict(other, new)
        if old is None:
            return ""
        met_in = self._file_of((new.id, new.source_name), file)
        if not self._is_of_one_source and (cause := conflict(old, new)):
            return cause
        if met_in and is_other_book(old, new):
            return conflict(old, new)
        if met_in == file and barcodes_of(old) and barcodes_of(new) and not _shares_a_copy(old, new):
            return "the file has another record with its number, and other copies"
        return ""

    def _kept_beside(self, new: Entity, old: Entity | None, file: int) -> str:
        """The ID under which an earlier version of this record was kept."""
        versions = [self._held[each].get(new.source_name) for each in sorted(self._beside.get(new.id, ()))]
        kept = [decode_entity(version.body) for version in versions if version]
        kept = [earlier for earlier in kept if not conflict(earlier, new)]
        fits_its_own = old is not None and not conflict(old, new)
        if fits_its_own and old and _shares_a_copy(old, new):
            return ""
        fitting = [earlier for earlier in kept if _shares_a_copy(earlier, new)]
        if not fits_its_own:
            fitting += [each for each in kept if not (barcodes_of(each) and self._file_of(_key(each), file))]
        return fitting[0].id if fitting else ""

    def _place_beside(self, read: Read, own: Version | None, file: int) -> list[Read]:
        """Of two that one load brings in different files, the fuller keeps the ID in either order."""
        body, keeping = read.version.body, []
        if own and (len(body), body) > (len(own.body), own.body) and self._intake.is_new(own.key, file):
            self._intake.take_back(own.key)
            body, keeping = own.body, [read]
        moved = decode_entity(body)
        names = sorted(libraries_of(moved)) or sorted(barcodes_of(moved))
        record_id = id_beside(moved.id, key(moved.label), moved.volume, *names)
        while record_id in self._beside[moved.id]:
            record_id = id_beside(moved.id, record_id)
        self._beside[moved.id].add(record_id)
        return [*keeping, _moved(read, moved, record_id)]

    def _file_of(self, record: Key, file: int) -> int:
        """Which file of this load last brought the record; 0 if none has."""
        return file if record in self._given else self._intake.file_of(record)

    def _warn(self, batch: Prepared, read: Read, cause: str) -> None:
        advice = "" if self._is_of_one_source else ". Load each library's files with a --source of its own"
        batch.problems.append(Problem(batch.name, read.position, cause + advice, False, read.version.id))


def _key(entity: Entity) -> Key:
    return entity.id, entity.source_name


def _is_retitled(old: Entity, new: Entity) -> bool:
    is_passed_over = bool(new.modified) and new.modified < old.modified
    return (
        is_local(new.id)
        and not is_passed_over
        and (not have_like_titles(old, new) or is_other_book(old, new))
    )


def _shares_a_copy(one: Entity, other: Entity) -> bool:
    return not barcodes_of(one).isdisjoint(barcodes_of(other))


def _moved(read: Read, entity: Entity, record_id: str) -> Read:
    for item in entity.items:
        item.id = (
            item.id.replace(entity.id, record_id, 1) if entity.id in item.id else f"{record_id}:{item.id}"
        )
    entity.id = record_id
    return Read(version_of(entity), None, read.position)


def _has_other_copies(held: Entity, new: Entity) -> bool:
    """Whether to replace the held record would lose copies of which the new one's source knows nothing."""
    ours, theirs = barcodes_of(held), barcodes_of(new)
    if not items_of(new):
        return bool(ours) and (held.source and held.source.format) != (new.source and new.source.format)
    if libraries_of(held) and libraries_of(new):
        # A copy that moves to another branch keeps its barcode.
        return libraries_of(held).isdisjoint(libraries_of(new)) and not has_same_copy(held, new)
    is_numbered = is_local(new.id) and not new.id.startswith("table:")
    return bool(ours) and ours.isdisjoint(theirs) and not is_numbered
