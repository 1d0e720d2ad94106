"""Asks the API for known items of Aozora Bunko's catalogue, and prints how often it finds them.

Load the same file first, with the same settings. The exit code is 1 if a kind of query is below the goal.
"""

import argparse
import sys
from contextlib import closing
from pathlib import Path

from flask.testing import FlaskClient

from benchmarks.ranking.queries import HARDER_KINDS, KINDS, KnownItem, draw, read_rows
from catalog.engines import open_engine
from catalog.settings import load_settings
from portal.application import create_app

PUBLISHED_SEED = 2018
GOAL = 0.95
TOP = 10


def place(client: FlaskClient, item: KnownItem, group: str) -> int:
    """Of the first right hit, from 1. Of a group, only the hit that leads it counts."""
    parameters = {"q": item.text, "group": group, "per_page": TOP, "facet_limit": 0}
    hits = client.get("/api/v1/search", query_string=parameters).get_json().get("hits", [])
    return next((number for number, hit in enumerate(hits, 1) if hit["id"] in item.right), TOP + 1)


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.ranking", description=__doc__)
    parser.add_argument("catalogue", type=Path, help="list_person_all_extended_utf8.zip")
    parser.add_argument("--seed", type=int, default=PUBLISHED_SEED)
    parser.add_argument("--harder", action="store_true", help="other ways to name the author and the title")
    parser.add_argument("--misses", action="store_true", help="list the missed queries on standard error")
    options = parser.parse_args()
    rows, settings, passed = read_rows(options.catalogue), load_settings(), True
    print(
        "| Query | Queries | First | Top ten | First, grouped | Top ten, grouped |\n|---|--:|--:|--:|--:|--:|"
    )
    with closing(open_engine(settings)) as engine:
        client = create_app(settings, engine).test_client()
        for kind in HARDER_KINDS if options.harder else KINDS:
            items, cells = draw(rows, kind, options.seed), [kind.name]
            cells.append(str(len(items)))
            for group in ("none", "work"):
                places = [place(client, item, group) for item in items]
                cells += [f"{sum(each <= most for each in places) / len(items):.1%}" for most in (1, TOP)]
                needed = 1 if kind.with_author else TOP
                missed = [item.text for item, each in zip(items, places, strict=True) if each > needed]
                passed &= len(items) - len(missed) >= GOAL * len(items)
                if options.misses and missed:
                    print(f"{kind.name}, group={group}: {missed}", file=sys.stderr)
            print(f"| {' | '.join(cells)} |", flush=True)
    return int(not passed)


if __name__ == "__main__":
    sys.exit(main())
