"""Nodes are linked a component at a time: all that could affect one another, and no others.

A component's result depends on nothing outside it, so linking only the components that a load touches
gives what linking everything would.
"""

from collections.abc import Callable, Collection, Iterable, Iterator

from indexer.linking.clusters import Clusters
from indexer.linking.facts import Facts
from indexer.linking.tables import Tables, in_batches

SEEDS_A_BATCH = 1000

Component = list[Facts]  # in order of ID
# For some nodes, the sets of nodes that belong with them. A tie must be found from either of its ends.
Ties = Callable[[list[Facts]], Iterable[Collection[str]]]


def components(
    tables: Tables, seeds: Iterable[str], wanted: Callable[[Facts], bool], ties: Ties
) -> Iterator[list[Component]]:
    """Each component that holds a seed, once. They are found a batch at a time, to share their queries."""
    done: set[str] = set()
    for batch in in_batches((seed for seed in seeds if seed not in done), SEEDS_A_BATCH):
        found: dict[str, Facts] = {}
        tied: list[Collection[str]] = []
        asked: set[str] = set()
        reached = set(batch)
        while reached:
            asked |= reached
            frontier = [facts for facts in tables.facts(reached).values() if wanted(facts)]
            found.update((facts.id, facts) for facts in frontier)
            further = list(ties(frontier))
            tied += further
            reached = set().union(*further) - asked
        clusters = Clusters(found)
        for nodes in tied:
            clusters.join(filter(found.__contains__, nodes))
        together = clusters.all()
        done.update(node for nodes in together if len(nodes) > 1 for node in nodes)
        yield [[found[node] for node in sorted(nodes)] for nodes in together]
