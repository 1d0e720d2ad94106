"""Keeps the linker's nodes in step with the store's records."""

from collections.abc import Mapping

from indexer.linking.extraction import Extract, extract
from indexer.linking.tables import Tables
from indexer.store import records, redirects


def update_nodes(tables: Tables, changed: Mapping[str, Extract | None]) -> None:
    """Takes the IDs whose records have changed, each with its extract if that is at hand."""
    database = tables.database
    unknown = [node for node, found in changed.items() if found is None]
    stored = records.entities(database, unknown) if unknown else {}
    extracts = [*filter(None, changed.values()), *map(extract, stored.values())]
    gone = [node for node in unknown if node not in stored]
    led_to = redirects.remove(database, (found.id for found in extracts))
    if gone:
        led_to += redirects.hand_over(database, gone, _heirs(tables, gone))
    tables.mark("stale", led_to)
    tables.put(extracts, gone)


def _heirs(tables: Tables, gone: list[str]) -> dict[str, str]:
    """For each that was joined with records that are still there, the first of those."""
    joined = tables.joined(gone)
    left = records.shown_bodies(tables.database, (node for nodes in joined.values() for node in nodes))
    return {node: heir for node, nodes in joined.items() if (heir := next(filter(left.get, nodes), None))}
