"""python -m benchmarks.other_names ZIP: the pen names that are found in Aozora Bunko's catalogue.

The linker sees only years. Two persons with the same days of birth and death are taken to be one.
"""

import argparse
import csv
import io
import re
import zlib
from collections import defaultdict
from contextlib import closing
from itertools import combinations
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from catalog.engines import open_engine
from catalog.engines.interface import Request
from catalog.query import term
from catalog.settings import load_settings
from indexer.loading import load

Pair = tuple[str, ...]
_DAYS = re.compile(r"(?:\d{3,4}-\d\d-\d\d ?){2}")


def _lives(path: Path) -> dict[str, str]:
    """Of the persons whose two days are both known."""
    with ZipFile(path) as archive, archive.open(archive.namelist()[0]) as file:
        rows = csv.DictReader(io.TextIOWrapper(file, "utf-8-sig", newline=""))
        lives = {f"aozora:person-{row['人物ID']}": f"{row['生年月日']} {row['没年月日']}" for row in rows}
    return {person: life for person, life in lives.items() if _DAYS.fullmatch(life)}


def _linked(path: Path) -> set[Pair]:
    with TemporaryDirectory() as folder:
        settings = load_settings({}, data=folder)
        load(settings, [path])
        with closing(open_engine(settings)) as engine:
            hits = engine.search(Request(term("type", "person"), "filing", 10_000)).hits
    return {
        tuple(sorted((hit.document.id, link.target.id)))
        for hit in hits
        for link in hit.document.links
        if link.element == "46.1" and link.target.id
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the links between a person's names.")
    parser.add_argument("file", type=Path, help="list_person_all_extended_utf8.zip")
    path = parser.parse_args().file
    lives = _lives(path)
    living = defaultdict(list)
    for person, life in sorted(lives.items()):
        living[life].append(person)
    right: set[Pair] = {pair for persons in living.values() for pair in combinations(persons, 2)}
    linked = {pair for pair in _linked(path) if all(person in lives for person in pair)}
    print("| Half | Pairs | Found | Wrong |")
    print("|---|--:|--:|--:|")
    for parity, half in enumerate(("Tuning", "Untuned")):
        pairs = {pair for pair in right | linked if zlib.crc32(pair[0].encode()) % 2 == parity}
        print(f"| {half} | {len(pairs & right)} | {len(pairs & right & linked)} | {len(pairs - right)} |")


if __name__ == "__main__":
    main()
