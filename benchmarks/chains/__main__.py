"""Asks the API how pairs of the loaded catalogue's best-known authors are related, in both directions.

The exit code is 1 if a pair is undecided, differs by direction, or takes more than a second.
"""

import argparse
import random
import sys
import time
from collections import Counter
from contextlib import closing
from itertools import combinations
from statistics import median
from typing import Any, NamedTuple

from flask.testing import FlaskClient

from catalog.engines import open_engine
from catalog.settings import load_settings
from portal.application import create_app
from portal.navigation.chains import DEFAULT_LENGTH

PUBLISHED_SEED = 2018
GOAL_SECONDS = 1.0


class Answer(NamedTuple):
    chain: dict[str, Any]
    seconds: float
    cpu_seconds: float  # of this process, so without Elasticsearch's

    @property
    def decided(self) -> bool:
        outcome = self.chain["outcome"]
        return bool(self.chain["shortest"]) if outcome == "found" else outcome != "breadth_limit"

    def mirrors(self, other: "Answer") -> bool:
        one, back = self.chain, other.chain
        return (one["outcome"], one["nodes"]) == (back["outcome"], back["nodes"][::-1]) and all(
            edge["basis"] == twin["basis"] and edge["direction"] != twin["direction"]
            for edge, twin in zip(one["edges"], back["edges"][::-1], strict=True)
        )


def draw(client: FlaskClient, authors: int, pairs: int, seed: int) -> list[tuple[str, str]]:
    """The best-known authors are the creators of the most manifestations."""
    facets = client.get("/api/v1/search", query_string={"facet_limit": authors}).get_json()["facets"]
    every_pair = list(combinations(sorted(each["value"] for each in facets["creator"]), 2))
    return random.Random(seed).sample(every_pair, min(pairs, len(every_pair)))


def ask(client: FlaskClient, start: str, end: str, depth: int) -> Answer:
    began, cpu = time.perf_counter(), time.process_time()
    chain = client.get("/api/v1/path", query_string={"from": start, "to": end, "depth": depth}).get_json()
    return Answer(chain, time.perf_counter() - began, time.process_time() - cpu)


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.chains", description=__doc__)
    parser.add_argument("--seed", type=int, default=PUBLISHED_SEED)
    parser.add_argument("--authors", type=int, default=100, help="how many of the best known to draw from")
    parser.add_argument("--pairs", type=int, default=200)
    parser.add_argument("--depth", type=int, default=DEFAULT_LENGTH)
    options, settings = parser.parse_args(), load_settings()
    with closing(open_engine(settings)) as engine:
        client = create_app(settings, engine).test_client()
        pairs = draw(client, options.authors, options.pairs, options.seed)
        answers = [(ask(client, a, b, options.depth), ask(client, b, a, options.depth)) for a, b in pairs]
    if not pairs:
        sys.exit("The catalogue has fewer than two creators. Load records first.")
    decided = sum(there.decided and back.decided for there, back in answers)
    alike = sum(there.mirrors(back) for there, back in answers)
    print(f"{len(pairs)} pairs: {decided} decided, {alike} alike in both directions")
    for outcome, count in Counter(there.chain["outcome"] for there, _ in answers).most_common():
        print(f"  {outcome}: {count}")
    seconds = [each.seconds for both in answers for each in both]
    for name, times in (("Time", seconds), ("CPU", [each.cpu_seconds for both in answers for each in both])):
        print(f"{name}: median {median(times) * 1000:.0f} ms, slowest {max(times) * 1000:.0f} ms")
    return int(min(decided, alike) < len(pairs) or max(seconds) > GOAL_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
