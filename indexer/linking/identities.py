"""Stage 2: what each agent, subject and series is."""

from collections.abc import Iterator
from functools import partial

from indexer.linking.components import components
from indexer.linking.corrections import Corrections
from indexer.linking.facts import Facts, Role, hashed, naming_keys
from indexer.linking.namesakes import identify
from indexer.linking.results import Identity
from indexer.linking.tables import Tables, in_batches
from indexer.store.database import LIST, listed

Results = dict[str, tuple[str | None, Identity | None]]


def link_identities(tables: Tables, corrections: Corrections) -> None:
    if tables.all_new:
        seeds = tables.ids(f"SELECT id FROM key WHERE role = {Role.NAMED} UNION SELECT node FROM heading")
    else:
        seeds = tables.ids(
            """SELECT id FROM changed UNION SELECT id FROM identity WHERE component IN (
                SELECT component FROM changed CROSS JOIN identity USING (id))"""
        )
    for batch in in_batches(_identities(tables, seeds, corrections)):
        store_identities(tables, dict(batch))
    if not tables.all_new:
        gone = tables.ids(
            "SELECT id FROM changed CROSS JOIN identity USING (id) WHERE id NOT IN (SELECT id FROM node)"
        )
        store_identities(tables, dict.fromkeys(gone, (None, None)))


def store_identities(tables: Tables, results: Results) -> None:
    """A changed identity makes stale its own document, the one it was merged into, and all that name it."""
    changed = tables.set_results("identity", dict(results))
    if changed:
        users = tables.users(changed)
        tables.mark("stale", [*changed, *users])
        tables.mark("changed", users)
        # A name in a note that fitted two bodies fits one when they are merged.
        bodies = [
            f.citable for f in tables.facts(changed).values() if f.citable and f.type == "corporate_body"
        ]
        tables.mark("changed", tables.listed_under(Role.CITES, [hashed(body.titles[0]) for body in bodies]))


def is_work(facts: Facts) -> bool:
    """Works and expressions are identified together with their manifestations, in the last stage."""
    return bool(facts.candidates) and facts.type != "manifestation"


def _has_identity(facts: Facts) -> bool:
    return not is_work(facts)


def _identities(
    tables: Tables, seeds: list[str], corrections: Corrections
) -> Iterator[tuple[str, tuple[str | None, Identity | None]]]:
    for component in components(tables, seeds, _has_identity, partial(_namesakes, tables, corrections)):
        first = component[0]
        if first.naming is None and first.type != "subject" and not _is_heading(tables, first.id):
            yield first.id, (None, None)
            continue
        name = first.id if len(component) > 1 else None
        for node, identity in identify(component, corrections).items():
            yield node, (name, identity)


def _namesakes(tables: Tables, corrections: Corrections, frontier: list[Facts]) -> list[str]:
    keys = [hashed(key) for facts in frontier for key in naming_keys(facts)]
    # To merge two books is to join their works, which the last stage does.
    named = corrections.merged_with(facts.id for facts in frontier if not facts.candidates)
    merged = [facts.id for facts in tables.facts(named).values() if not facts.candidates] if named else []
    return merged + (tables.listed_under(Role.NAMED, keys) if keys else [])


def _is_heading(tables: Tables, node: str) -> bool:
    return bool(tables.ids(f"SELECT node FROM heading WHERE node IN {LIST} LIMIT 1", listed([node])))
