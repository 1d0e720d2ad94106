"""Records that arrive under an ID that another book has, or another library's record of the same book."""

from collections import defaultdict
from collections.abc import Iterator

from catalog.model import Entity
from catalog.text.folding import key
from indexer.linking.publications import are_plainly_different, barcodes_of, have_like_titles, libraries_of
from indexer.preparing import Prepared, Read
from indexer.readers.reading import Problem
from indexer.sources.ids import UNNAMED_SCHEMES, id_beside, is_local, own_id
from indexer.store import records
from indexer.store.copies import items_of
from indexer.store.intake import Intake
from indexer.store.records import Version, decode_entity, version_of

ADVICE = "Load each library's files with a --source of its own"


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
    """Keeps such records beside the one that has the ID, unless the load is known to be of one source."""

    def __init__(self, intake: Intake, is_of_one_source: bool) -> None:
        self.overwritten = 0  # books that a different one has replaced
        self._intake, self._is_of_one_source = intake, is_of_one_source
        self._beside: dict[str, set[str]] = defaultdict(set)
        for (record_id,) in intake.database.execute("SELECT id FROM record WHERE instr(id, '~')"):
            self._beside[own_id(record_id)].add(record_id)

    def settle(self, batch: Prepared) -> None:
        """Changes the IDs in the batch, and adds to its problems."""
        ids = {read.version.id for read in batch.records}
        ids.update(*[self._beside[record_id] for record_id in ids.intersection(self._beside)])
        held: dict[str, dict[str, Version]] = defaultdict(dict)
        for version in records.held(self._intake.database, ids):
            held[version.id][version.source] = version
        settled = []
        for read in batch.records:
            version = read.version
            is_plain = version.id not in held and version.id not in self._beside
            for each in (read,) if is_plain or not version.body else self._settled(read, batch, held):
                settled.append(each)
                if each.version.body:
                    held[each.version.id][each.version.source] = each.version
        batch.records[:] = settled

    def _settled(self, read: Read, batch: Prepared, held: dict[str, dict[str, Version]]) -> Iterator[Read]:
        version = read.version
        own = held[version.id].get(version.source)
        if version.type == "correction" or (own and own.body == version.body):
            yield read
            return

        def warn(cause: str) -> None:
            batch.problems.append(Problem(batch.name, read.position, cause, False, version.id))

        new = decode_entity(version.body)
        # A native file's IDs are its writer's word on which record is which.
        is_trusted = self._is_of_one_source or batch.is_native
        rivals = [each for each in held[version.id].values() if each is not own and is_local(version.id)]
        causes = [
            conflict(other, new) for each in rivals if is_other_book(other := decode_entity(each.body), new)
        ]
        if own and own.type != "correction" and not is_trusted:
            causes.append(conflict(decode_entity(own.body), new))
        cause = next(filter(None, causes), "")

        if (cause or not own) and not batch.is_native and (earlier := self._kept_beside(new, held)):
            yield _moved(read, new, earlier)
        elif cause and not batch.is_native:
            yield from self._place_beside(read, new, own, batch.file, held)
            warn(f"“{new.label}”: {cause}. Both are kept. {ADVICE}")
        else:
            if own and own.type != "correction" and is_local(version.id):
                self._note_overwriting(decode_entity(own.body), new, batch, read.position)
            yield read

    def _kept_beside(self, new: Entity, held: dict[str, dict[str, Version]]) -> str:
        """The ID under which an earlier version of this record was kept."""
        for record_id in sorted(self._beside.get(new.id, ())):
            if (earlier := held[record_id].get(new.source_name)) and not conflict(
                decode_entity(earlier.body), new
            ):
                return record_id
        return ""

    def _place_beside(
        self, read: Read, new: Entity, own: Version | None, file: int, held: dict[str, dict[str, Version]]
    ) -> Iterator[Read]:
        """Of two that one load brings in different files, the fuller keeps the ID in either order."""
        body = read.version.body
        if own and (len(body), body) > (len(own.body), own.body) and self._intake.is_new(own.key, file):
            self._intake.take_back(own.key)
            yield read
            new = decode_entity(own.body)
        names = sorted(libraries_of(new)) or sorted(barcodes_of(new))
        record_id = id_beside(new.id, key(new.label), new.volume, *names)
        while new.source_name in held[record_id]:
            record_id = id_beside(new.id, record_id)
        self._beside[new.id].add(record_id)
        yield _moved(read, new, record_id)

    def _note_overwriting(self, old: Entity, new: Entity, batch: Prepared, position: str) -> None:
        if have_like_titles(old, new) or (batch.is_native and not new.id.startswith("local:")):
            return
        if new.modified and new.modified < old.modified:
            return  # it will be passed over
        self.overwritten += is_other_book(old, new)
        advice = "" if self._is_of_one_source else f". If they are different: {ADVICE[0].lower()}{ADVICE[1:]}"
        cause = f"“{new.label}” takes the place of “{old.label}”{advice}"
        batch.problems.append(Problem(batch.name, position, cause, False, new.id))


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
        # A copy that moves to another branch keeps its barcode. Every library has a copy numbered 1.
        has_moved = any(len(barcode) > 3 or not barcode.isdecimal() for barcode in ours & theirs)
        return libraries_of(held).isdisjoint(libraries_of(new)) and not has_moved
    is_numbered = is_local(new.id) and not new.id.startswith("table:")
    return bool(ours) and ours.isdisjoint(theirs) and not is_numbered
