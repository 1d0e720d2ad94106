"""The row that has the latest statuses of a source's copies. See catalog.latest_statuses."""

import msgspec

from catalog.documents import encode_document
from catalog.engines.interface import Row
from catalog.latest_statuses import OWNER_PREFIX, as_document
from indexer.flattening.sort_fields import tie_of
from indexer.linking.facts import hashed
from indexer.store.copies import by_latest_status
from indexer.store.database import Database


def status_rows(database: Database, owner: str) -> list[Row]:
    """It has no `type`, `ids` or text, so no search finds or counts it."""
    source = owner.removeprefix(OWNER_PREFIX)
    document = as_document(source, by_latest_status(database, source))
    if document is None:
        return []
    sort_fields = dict.fromkeys(("rank", "newest", "oldest"), tie_of(hashed(owner)))
    fields = {"owner": owner, **sort_fields, "filing": owner, "body": encode_document(document)}
    return [Row(owner, msgspec.json.encode(fields))]
