"""What a load has done to the store so far, a line for each record and copy. A dry run prints them."""

from collections.abc import Iterator
from typing import NamedTuple

from indexer.linking.labels import display_label
from indexer.sources.statuses import Statuses
from indexer.sources.withdrawals import Withdrawals
from indexer.store.database import Database
from indexer.store.records import decode_entity

_WRITTEN = """
    SELECT iif(outcome = 'new', 'add', 'change'), id, record.type, body
    FROM seen CROSS JOIN record USING (id, source)
    WHERE outcome IN ('new', 'changed') ORDER BY outcome DESC, id"""
_REMOVED = """
    SELECT 'withdraw', id, '', body FROM record_before AS old WHERE id NOT LIKE 'correction:%'
    AND NOT EXISTS (SELECT 1 FROM record WHERE record.id = old.id AND record.source = old.source)
    ORDER BY id"""


class Difference(NamedTuple):
    action: str  # add, change, change status, withdraw, withdraw copy or hide copy
    record: str
    detail: str  # its title, or the copy's barcode


def differences(database: Database, withdrawals: Withdrawals, statuses: Statuses) -> Iterator[Difference]:
    for query in (_WRITTEN, _REMOVED):
        for action, record_id, kind, body in database.execute(query):
            yield Difference(
                action, record_id, "" if kind == "correction" else display_label(decode_entity(body))
            )
    for copy in withdrawals.copies():
        yield Difference("withdraw copy", *copy)
    for copy in withdrawals.hidden():
        yield Difference("hide copy", *copy)
    for record_id in sorted(statuses.records):
        yield Difference("change status", record_id, statuses.records[record_id])
