"""The likeliest few ways to read a text that is ambiguous in several places."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product


def likeliest(choices: Sequence[Sequence[str]], limit: int) -> list[str]:
    """One choice from each place, joined. Those with the fewest departures from the first choices lead."""
    return list(islice(_by_departures(choices), limit))


def _by_departures(choices: Sequence[Sequence[str]]) -> Iterator[str]:
    usual = [options[0] for options in choices]
    open_places = [place for place, options in enumerate(choices) if len(options) > 1]
    for count in range(len(open_places) + 1):
        for places in combinations(open_places, count):
            for departures in product(*(choices[place][1:] for place in places)):
                parts = usual.copy()
                for place, departure in zip(places, departures, strict=True):
                    parts[place] = departure
                yield "".join(parts)
