"""Stage 1: every heading with no record of its own gets a stand-in, and loses it when a record arrives."""

from collections import defaultdict

from indexer.linking.extraction import extract
from indexer.linking.headings import Form, decode_form, stub
from indexer.linking.tables import Tables, in_batches
from indexer.store.database import LIST, listed
from indexer.store.records import encode_record


def refresh_stubs(tables: Tables) -> None:
    nodes = tables.ids("SELECT DISTINCT node FROM heading" if tables.all_new else "SELECT id FROM changed")
    # A stub has headings of its own, such as a work's creator, each less deeply nested than the last.
    while nodes:
        nodes = sorted({heading for batch in in_batches(nodes) for heading in _refresh(tables, batch)})


def _refresh(tables: Tables, nodes: list[str]) -> set[str]:
    database = tables.database
    recorded = set(tables.ids(f"SELECT id FROM record WHERE id IN {LIST}", listed(nodes)))
    unrecorded = listed(node for node in nodes if node not in recorded)
    forms: dict[str, list[Form]] = defaultdict(list)
    for node, form in database.execute(f"SELECT node, form FROM heading WHERE node IN {LIST}", (unrecorded,)):
        forms[node].append(decode_form(form))
    old = dict(database.execute(f"SELECT id, body FROM stub WHERE id IN {LIST}", (listed(nodes),)).fetchall())

    stubs = [stub(node, node_forms) for node, node_forms in forms.items()]
    changed = [(entity, body) for entity in stubs if (body := encode_record(entity)) != old.get(entity.id)]
    ended = [node for node in old if node not in forms]
    database.execute(f"DELETE FROM stub WHERE id IN {LIST}", (listed(ended),))
    database.executemany("INSERT OR REPLACE INTO stub VALUES (?, ?)", [(e.id, body) for e, body in changed])
    extracts = [extract(entity, has_record=False) for entity, _ in changed]
    return tables.put(extracts, [node for node in ended if node not in recorded])
