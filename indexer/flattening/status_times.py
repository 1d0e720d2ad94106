"""The row that says when each of a source's statuses was loaded. See catalog.status_times."""

import msgspec

from catalog.documents import encode_document
from catalog.engines.interface import Row
from catalog.status_times import OWNER_PREFIX, as_document
from indexer.flattening.sort_fields import tie_of
from indexer.linking.facts import hashed
from indexer.store.copies import by_status_time
from indexer.store.database import Database


def time_rows(database: Database, owner: str) -> list[Row]:
    """It has no `type`, `ids` or text, so no search finds or counts it."""
    source = owner.removeprefix(OWNER_PREFIX)
    if not (copies := by_status_time(database, source)):
        return []
    sort_fields = dict.fromkeys(("rank", "newest", "oldest"), tie_of(hashed(owner)))
    fields = {
        "owner": owner,
        **sort_fields,
        "filing": owner,
        "body": encode_document(as_document(source, copies)),
    }
    return [Row(owner, msgspec.json.encode(fields))]
