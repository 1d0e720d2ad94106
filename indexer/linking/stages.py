"""The stages of linking, in order, and the documents that their results make stale."""

from collections import defaultdict
from collections.abc import Collection

from indexer.linking.citations import link_citations
from indexer.linking.corrections import mark_corrected, redirect_links
from indexer.linking.hosts import parts_of_stale
from indexer.linking.identities import link_identities
from indexer.linking.joining import join_records
from indexer.linking.results import (
    decode_cited,
    decode_identity,
    decode_joined,
    decode_membership,
    decode_work,
)
from indexer.linking.stubs import refresh_stubs
from indexer.linking.tables import Tables
from indexer.linking.works import link_works
from indexer.store.database import LIST, listed, set_state
from indexer.workers import Workers

_ITEM_LINKS = ("42.7", "42.8")


def link(tables: Tables, workers: Workers) -> None:
    """Link what has changed. The caller commits, so all of it happens or none."""
    corrections = mark_corrected(tables)
    if not tables.all_new and not tables.ids("SELECT id FROM changed LIMIT 1"):
        tables.mark("stale", _joined(tables))
        return
    redirect_links(tables, corrections)
    refresh_stubs(tables, workers)
    tables.sort_keys()
    join_records(tables, corrections)
    link_identities(tables, corrections, workers)
    link_citations(tables)
    link_works(tables, corrections, workers)
    if tables.all_new:
        set_state(tables.database, "index", "")
        tables.set_all_new(False)
    else:
        _spread_staleness(tables)
        tables.clear_changes()


def mark_copies_changed(tables: Tables, records: Collection[str]) -> None:
    """A copy is only in its own document, its manifestation's and its parts', so to hide it links nothing."""
    if records:
        tables.mark("stale", records)
        for also_stale in (_holdings, _joined, parts_of_stale, _joined):
            tables.mark("stale", also_stale(tables))


def _spread_staleness(tables: Tables) -> None:
    """Documents that are put together from several nodes are stale when any of those is."""
    for also_stale in (_citing_works, _holdings, _merged_entities, _works, _redirected, _joined):
        tables.mark("stale", also_stale(tables))
    if parts := parts_of_stale(tables):
        tables.mark("stale", parts)
        tables.mark("stale", _joined(tables))


def _citing_works(tables: Tables) -> list[str]:
    return tables.ids("SELECT DISTINCT source FROM stale CROSS JOIN cited_edition ON edition = id")


def _holdings(tables: Tables) -> list[str]:
    """A manifestation shows its holdings records, and these show its title."""
    rows = tables.database.execute(
        """SELECT source, target, result FROM stale CROSS JOIN cited ON source = id WHERE target IS NOT NULL
           UNION SELECT source, target, result FROM stale CROSS JOIN cited ON target = id"""
    )
    return [end for *ends, cited in rows if decode_cited(cited).element in _ITEM_LINKS for end in ends]


def _redirected(tables: Tables) -> list[str]:
    """A deleted record's ID leads elsewhere only while no heading has it."""
    return tables.ids("SELECT record FROM stale CROSS JOIN redirect USING (id)")


def _joined(tables: Tables) -> list[str]:
    rows = tables.database.execute("SELECT result FROM stale CROSS JOIN joined USING (id)")
    return [first for (result,) in rows for first in decode_joined(result)[:1]]


def _merged_entities(tables: Tables) -> set[str]:
    rows = tables.database.execute(
        "SELECT result FROM stale CROSS JOIN identity USING (id) WHERE component IS NOT NULL"
    )
    return {decode_identity(result).id for (result,) in rows} - {""}


def _works(tables: Tables) -> list[str]:
    rows = tables.database.execute
    members: dict[str, set[str]] = defaultdict(set)
    for node, result in rows("SELECT id, result FROM stale CROSS JOIN member USING (id)"):
        for embodiment in decode_membership(result).embodiments:
            members[embodiment.work].add(node)
    stale = []
    for (result,) in rows(f"SELECT result FROM work WHERE id IN {LIST}", (listed(members),)):
        work = decode_work(result)
        if members[work.id].difference(work.members):  # a record of it, whose links its manifestations share
            stale += [work.id, *work.members]
        elif not members[work.id].isdisjoint(work.described_by()):
            stale.append(work.id)
    return stale
