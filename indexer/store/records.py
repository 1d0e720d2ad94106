"""Records in the store. Several sources may each have one under the same national number."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

import msgspec

from catalog.model import Correction, Deletion, Entity, Redirect
from indexer.store import copies
from indexer.store.combining import combined
from indexer.store.copies import Copy
from indexer.store.database import LIST, Database, listed

encode_record = msgspec.json.Encoder().encode
decode_entity = msgspec.json.Decoder(Entity).decode
decode_correction = msgspec.json.Decoder(Correction).decode

IS_SHOWN = "record.type != 'correction' AND NOT record.suppressed"  # and so is linked and indexed
_PUT = """INSERT INTO record VALUES (?1, ?2, ?3, ?4, ?5, ?6)
          ON CONFLICT (id, source) DO UPDATE SET type = ?3, modified = ?4, suppressed = ?5, body = ?6"""

Key = tuple[str, str]  # a record's ID and its source


class Version(NamedTuple):
    """A record as it is stored. A deletion has no body."""

    id: str
    source: str
    type: str
    modified: str
    suppressed: bool
    body: bytes
    copies: Sequence[Copy] = ()  # of one that is yet to be written

    @property
    def key(self) -> Key:
        return self.id, self.source


def version_of(record: Entity | Deletion | Correction) -> Version:
    if isinstance(record, Deletion):
        return Version(record.id, record.source_name, record.type, record.modified, False, b"")
    body = encode_record(record)
    if isinstance(record, Correction):
        return Version(record.id, "", record.type, record.modified, False, body)
    listing = copies.copies_of(record)
    return Version(
        record.id, record.source_name, record.type, record.modified, record.suppressed, body, listing
    )


def held(database: Database, ids: Iterable[str]) -> list[Version]:
    """Every source's records with these IDs."""
    return [
        Version(*row) for row in database.execute(f"SELECT * FROM record WHERE id IN {LIST}", (listed(ids),))
    ]


def to_delete(
    database: Database, ids: Iterable[str], source: str | None
) -> tuple[list[Key], dict[str, list[str]]]:
    """The records that the IDs name; and, with their sources, the IDs that name several."""
    keys, ambiguous = [], {}
    rows = database.execute(f"SELECT id, source FROM record WHERE id IN {LIST} ORDER BY 1, 2", (listed(ids),))
    for record_id, group in groupby(rows, itemgetter(0)):
        holders = [holder for _, holder in group if source in (None, holder)]
        if len(holders) > 1:
            ambiguous[record_id] = holders
        elif holders:
            keys.append((record_id, holders[0]))
    return keys, ambiguous


def shown_bodies(database: Database, ids: Iterable[str]) -> dict[str, list[bytes]]:
    found: dict[str, list[bytes]] = {}
    query = f"SELECT id, body FROM record WHERE id IN {LIST} AND {IS_SHOWN}"
    for record_id, body in database.execute(query, (listed(ids),)):
        found.setdefault(record_id, []).append(body)
    return found


def entity_of(bodies: Sequence[bytes]) -> Entity:
    """What all the sources say under one ID, as one record."""
    return decode_entity(bodies[0]) if len(bodies) == 1 else combined([*map(decode_entity, bodies)])


def entities(database: Database, ids: Iterable[str]) -> dict[str, Entity]:
    return {record_id: entity_of(bodies) for record_id, bodies in shown_bodies(database, ids).items()}


def every_shown(database: Database) -> Iterator[list[bytes]]:
    """The bodies under each ID, in the order of loading."""
    shared = {row[0] for row in database.execute("SELECT id FROM record GROUP BY id HAVING count(*) > 1")}
    for record_id, body in database.execute(f"SELECT id, body FROM record WHERE {IS_SHOWN} ORDER BY rowid"):
        if record_id not in shared:
            yield [body]
    for record_id in sorted(shared):
        yield from shown_bodies(database, [record_id]).values()


def write(database: Database, versions: Sequence[Version]) -> None:
    """The caller has removed the copies of those that were held."""
    database.executemany(_PUT, [version[:6] for version in versions])
    copies.add(
        database, [(version.id, version.source, *copy) for version in versions for copy in version.copies]
    )


def corrections(database: Database) -> list[Correction]:
    rows = database.execute("SELECT body FROM record WHERE type = 'correction' ORDER BY id")
    return [decode_correction(body) for (body,) in rows]


def put_correction(database: Database, correction: Correction) -> None:
    database.execute("DELETE FROM deletion WHERE id = ?", (correction.id,))
    write(database, [version_of(correction)])


def exported(database: Database) -> Iterator[bytes]:
    """The native format's lines, in order of ID: records, deletions that could still meet one, redirects."""
    restated = copies.restated_records(database)
    for record_id, body in database.execute("SELECT id, body FROM record ORDER BY id, source"):
        if record_id in restated:
            entity = decode_entity(body)
            copies.set_statuses(entity, copies.later_statuses(database, [record_id]))
            body = encode_record(entity)
        yield body + b"\n"
    for record_id, source, modified in database.execute(
        "SELECT id, source, modified FROM deletion WHERE waiting OR modified != ''"
    ):
        yield encode_record(Deletion(record_id, "deletion", modified, source)) + b"\n"
    for record_id, target in database.execute("SELECT id, record FROM redirect"):
        yield encode_record(Redirect(record_id, "redirect", target)) + b"\n"
