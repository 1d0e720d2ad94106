"""From IDs to rows. This runs in worker processes, each reading the store for itself."""

from collections import OrderedDict
from contextlib import closing
from functools import lru_cache
from pathlib import Path

from catalog.engines.interface import Row
from catalog.latest_statuses import OWNER_PREFIX
from indexer.flattening.authorities import authority_draft
from indexer.flattening.copies import item_drafts
from indexer.flattening.draft import Draft, add_other_names
from indexer.flattening.headings import reference_rows
from indexer.flattening.known import Known
from indexer.flattening.latest_statuses import status_rows
from indexer.flattening.manifestations import manifestation_drafts
from indexer.flattening.rows import rows
from indexer.flattening.view import View
from indexer.flattening.works import work_drafts
from indexer.linking.results import Work
from indexer.store.database import connect

_MOST_KNOWN = 50_000  # identities that a process remembers, at about 2 KB each


def flatten(store: Path, run: str, owners: list[str]) -> tuple[list[str], list[Row]]:
    """The documents that these IDs own now: none for one that is gone, or is part of another entity.

    Batches of one `run` see the same store, so a process remembers identities from one to the next.
    """
    known = _known_in(run)
    while len(known) > _MOST_KNOWN:
        known.popitem(last=False)
    # Each query goes through its table's pages in order, so a larger cache would only be memory to clear.
    with closing(connect(store, cache_megabytes=1)) as database:
        database.execute("BEGIN")
        view = View(database, known)
        works = view.works(owners)
        view.fetch([*owners, *(node for work in works.values() for node in work.described_by())])
        view.fetch(node for owner in owners for node in view.needed_by(owner))
        owned = [(draft, owner) for owner in owners for draft in _drafts(owner, works.get(owner), view)]
        times = [
            row for owner in owners if owner.startswith(OWNER_PREFIX) for row in status_rows(database, owner)
        ]
    for draft, _ in owned:
        add_other_names(draft)
    found = rows([draft for draft, _ in owned], [owner for _, owner in owned])
    return owners, found + times + [row for draft, owner in owned for row in reference_rows(draft, owner)]


@lru_cache(maxsize=1)
def _known_in(run: str) -> OrderedDict[str, Known]:
    return OrderedDict()


def _drafts(owner: str, work: Work | None, view: View) -> list[Draft]:
    if work:
        return work_drafts(work, view)
    node = view.node(owner)
    if node is None:
        return []
    if node.entity.type == "manifestation":
        first, *others = view.joined(owner)
        return manifestation_drafts([node, *view.nodes(others)], view) if first == owner else []
    if node.entity.type == "item":
        return item_drafts(node, view)
    known = view.known(owner)
    if node.facts.candidates or (known and known.identity.id != owner):
        return []
    nodes = view.nodes(known.identity.nodes) if known and known.identity.nodes else [node]
    return [authority_draft(nodes, view, owner, node.facts.label)]
