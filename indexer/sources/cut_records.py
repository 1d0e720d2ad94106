"""A file that was cut off may end in what reads as a whole record. The held one shows that it is not."""

from msgspec.structs import astuple

from catalog.model import Entity, Holding
from indexer.linking.publications import barcodes_of
from indexer.preparing import Prepared
from indexer.readers.reading import Problem
from indexer.store import copies, records
from indexer.store.database import Database

_CAUSE = (
    "the file has no line end after this record, which is only the beginning of the one held. "
    "It may be cut off; if it is whole, add a line end"
)


def set_aside_cut_record(database: Database, batch: Prepared) -> None:
    if batch.unended is None or not batch.records:
        return
    position, raw = batch.unended
    last = batch.records[-1]
    if last.position != position or last.version.type != "manifestation":
        return
    new = records.decode_entity(last.version.body)
    # Where an ID is made from the title, a title cut short gives another. The copy is still the same.
    ids = {new.id, *(record for _, record in copies.holders(database, new.source_name, barcodes_of(new)))}
    held = [
        records.decode_entity(each.body)
        for each in records.held(database, ids)
        if each.source == new.source_name
    ]
    if any(_is_beginning(new, each) for each in held):
        batch.records.pop()
        batch.problems.append(Problem(batch.name, position, _CAUSE, True, new.id, raw, cut_short=True))


def _is_beginning(new: Entity, held: Entity) -> bool:
    if not (new.source and held.source):
        return False
    if new.source.text != held.source.text:
        # What is left of a line may be too little to read, and be taken as the end of the one before.
        lines, all_lines = new.source.text.split("\n"), held.source.text.split("\n")
        last = len(lines) - 1
        is_short = last < len(all_lines) and all_lines[last].startswith(lines[last].rstrip("\ufffd"))
        is_run_on = last < len(all_lines) - 1 and lines[last].startswith(all_lines[last])
        return lines[:last] == all_lines[:last] and (is_short or is_run_on)
    ours, theirs = ([item.holding for item in entity.items if item.holding] for entity in (new, held))
    lost, altered = (
        [each for each in theirs if each not in ours],
        [each for each in ours if each not in theirs],
    )
    if not altered:  # in a table that is a whole row fewer, which an export may well be
        return bool(lost) and new.source.format != "Table"
    return len(altered) == 1 and any(_is_cut(altered[0], whole) for whole in lost)


def _is_cut(new: Holding, held: Holding) -> bool:
    """Whether a value stops short or the barcode is lost, and none says anything else."""
    pairs = [pair for pair in zip(astuple(new), astuple(held), strict=True) if pair[0] and pair[0] != pair[1]]
    is_shorter = bool(pairs) or bool(held.barcode and not new.barcode)
    return is_shorter and all(whole.startswith(value.rstrip("\ufffd")) for value, whole in pairs)
