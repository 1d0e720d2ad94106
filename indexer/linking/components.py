"""Nodes are linked a component at a time: all that could affect one another, and no others.

A component's result depends on nothing outside it, so linking only the components that a load touches
gives what linking everything would.
"""

from collections.abc import Callable, Iterable, Iterator

from indexer.linking.facts import Facts
from indexer.linking.tables import Tables, in_batches

Neighbours = Callable[[list[Facts]], Iterable[str]]


def components(
    tables: Tables, seeds: Iterable[str], wanted: Callable[[Facts], bool], neighbours: Neighbours
) -> Iterator[list[Facts]]:
    """Each component that holds a seed, once, in order of ID."""
    done: set[str] = set()
    for batch in in_batches(seeds):
        for seed in tables.facts(node for node in batch if node not in done).values():
            if seed.id in done or not wanted(seed):
                continue
            found = {seed.id: seed}
            frontier = [seed]
            while frontier:
                reached = set(neighbours(frontier)) - found.keys()
                frontier = (
                    [facts for facts in tables.facts(reached).values() if wanted(facts)] if reached else []
                )
                found.update((facts.id, facts) for facts in frontier)
            if len(found) > 1:
                done.update(found)
            yield [found[node] for node in sorted(found)]
