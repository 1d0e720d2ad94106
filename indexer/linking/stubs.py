"""Stage 1: every heading with no record of its own gets a stand-in, and loses it when a record arrives."""

from collections import defaultdict
from typing import NamedTuple

from indexer.linking.extraction import Extract, extract
from indexer.linking.headings import decode_form, stub
from indexer.linking.tables import Tables, in_batches
from indexer.store.database import LIST, listed
from indexer.store.records import IS_SHOWN, encode_record
from indexer.workers import Workers

HEADINGS_A_BATCH = 1000


class _Batch(NamedTuple):
    forms: dict[str, list[bytes]]  # of the headings that have no record
    old: dict[str, bytes]  # the stubs held
    recorded: set[str]


class _Changes(NamedTuple):
    stubs: list[tuple[str, bytes]]
    extracts: list[Extract]
    ended: list[str]
    gone: list[str]  # those that ended with no record to take their place


def refresh_stubs(tables: Tables, workers: Workers) -> None:
    nodes = tables.ids("SELECT DISTINCT node FROM heading" if tables.all_new else "SELECT id FROM changed")
    # A stub has headings of its own, such as a work's creator, each less deeply nested than the last.
    while nodes:
        batches = (_batch(tables, some) for some in in_batches(nodes, HEADINGS_A_BATCH))
        nodes = sorted(
            {node for changes in workers.map(_changes, batches) for node in _store(tables, changes)}
        )


def _batch(tables: Tables, nodes: list[str]) -> _Batch:
    rows = tables.database.execute
    recorded = set(tables.ids(f"SELECT id FROM record WHERE id IN {LIST} AND {IS_SHOWN}", listed(nodes)))
    unrecorded = listed(node for node in nodes if node not in recorded)
    forms: dict[str, list[bytes]] = defaultdict(list)
    for node, form in rows(f"SELECT node, form FROM heading WHERE node IN {LIST}", (unrecorded,)):
        forms[node].append(form)
    old = dict(rows(f"SELECT id, body FROM stub WHERE id IN {LIST}", (listed(nodes),)).fetchall())
    return _Batch(forms, old, recorded)


def _changes(batch: _Batch) -> _Changes:
    ended = [node for node in batch.old if node not in batch.forms]
    changes = _Changes([], [], ended, [node for node in ended if node not in batch.recorded])
    for node, forms in batch.forms.items():
        entity = stub(node, [*map(decode_form, forms)])
        if (body := encode_record(entity)) != batch.old.get(node):
            changes.stubs.append((node, body))
            changes.extracts.append(extract(entity, has_record=False))
    return changes


def _store(tables: Tables, changes: _Changes) -> set[str]:
    tables.database.execute(f"DELETE FROM stub WHERE id IN {LIST}", (listed(changes.ended),))
    tables.database.executemany("INSERT OR REPLACE INTO stub VALUES (?, ?)", changes.stubs)
    return tables.put(changes.extracts, changes.gone)
