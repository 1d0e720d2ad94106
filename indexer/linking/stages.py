"""The stages of linking, in order, and the documents that their results make stale."""

from indexer.linking.citations import link_citations
from indexer.linking.corrections import mark_corrected, redirect_links
from indexer.linking.identities import link_identities
from indexer.linking.stubs import refresh_stubs
from indexer.linking.tables import Tables, decode_cited, decode_identity, decode_membership, decode_work
from indexer.linking.works import link_works
from indexer.store.database import set_state
from indexer.workers import Workers

_ITEM_LINKS = ("42.7", "42.8")


def link(tables: Tables, workers: Workers) -> None:
    """Link what has changed. The caller commits, so all of it happens or none."""
    corrections = mark_corrected(tables)
    if not tables.all_new and not tables.ids("SELECT id FROM changed LIMIT 1"):
        return
    redirect_links(tables, corrections)
    refresh_stubs(tables, workers)
    tables.sort_keys()
    link_identities(tables, corrections, workers)
    link_citations(tables)
    link_works(tables, corrections, workers)
    if tables.all_new:
        set_state(tables.database, "index", "")
        tables.set_all_new(False)
    else:
        _spread_staleness(tables)
        tables.database.execute("DELETE FROM changed")
        tables.database.execute("DELETE FROM ungrouped")


def _spread_staleness(tables: Tables) -> None:
    """Documents that are put together from several nodes are stale when any of those is."""
    rows = tables.database.execute
    holdings = rows(
        """SELECT source, target, result FROM stale CROSS JOIN cited ON source = id WHERE target IS NOT NULL
           UNION SELECT source, target, result FROM stale CROSS JOIN cited ON target = id"""
    ).fetchall()
    # A manifestation shows its holdings records, and these show its title.
    tables.mark(
        "stale",
        [end for *ends, cited in holdings if decode_cited(cited).element in _ITEM_LINKS for end in ends],
    )

    merged = rows(
        "SELECT result FROM stale CROSS JOIN identity USING (id) WHERE component IS NOT NULL"
    ).fetchall()
    tables.mark("stale", {decode_identity(result).id for (result,) in merged} - {""})

    works, described = set(), set()
    for kind, result in rows(
        "SELECT type, result FROM stale CROSS JOIN member USING (id) CROSS JOIN node USING (id)"
    ):
        own = {embodiment.work for embodiment in decode_membership(result).embodiments}
        works |= own
        described |= own if kind != "manifestation" else set()
    tables.mark("stale", works)
    for work in described:  # its manifestations share the links of its record
        for (result,) in rows("SELECT result FROM work WHERE id = ?", (work,)).fetchall():
            tables.mark("stale", decode_work(result).members)
