"""Pairwise precision and recall: two records are a pair when they hold a work in common."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import closing
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from catalog.engines import open_engine
from catalog.engines.interface import Request
from catalog.query import term
from catalog.settings import Settings

Works = Mapping[str, Iterable[str]]  # of each record
Pairs = set[tuple[str, str]]


class Score(NamedTuple):
    records: int
    labelled: Pairs
    found: Pairs

    @property
    def precision(self) -> float:
        return len(self.labelled & self.found) / len(self.found)

    @property
    def recall(self) -> float:
        return len(self.labelled & self.found) / len(self.labelled)


def score(settings: Settings, sample: str) -> Score:
    """The loaded catalogue against one of the label files in this folder."""
    lines = Path(__file__).with_name(f"{sample}.tsv").read_text(encoding="utf-8").splitlines()
    labels = {record: works for record, *works in (line.split() for line in lines if line[0] != "#")}
    with closing(open_engine(settings)) as engine:
        found = {
            record: [link.target.id or "" for link in hit.document.links if link.element == "42.4"]
            for record in labels
            for hit in engine.search(Request(term("ids", record), "filing", 1)).hits
        }
    if missing := labels.keys() - found.keys():
        raise LookupError(f"{sample}: {len(missing)} labelled records are not loaded, such as {min(missing)}")
    return Score(len(labels), _pairs(labels), _pairs(found))


def score_together(scores: Iterable[Score]) -> Score:
    records, labelled, found = zip(*scores, strict=True)
    return Score(sum(records), set().union(*labelled), set().union(*found))


def _pairs(works: Works) -> Pairs:
    members = defaultdict(set)
    for record, held in works.items():
        for work in held:
            members[work].add(record)
    return {pair for records in members.values() for pair in combinations(sorted(records), 2)}
