"""For each kind of link, the right answers and those that the linker gave."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from itertools import permutations
from pathlib import Path
from typing import NamedTuple

from benchmarks.links.hiding import hidden_id
from catalog.designators import SERIES_DESIGNATORS, is_sequential
from catalog.documents import Document
from catalog.identifiers import link_key
from catalog.model import Entity, Link, Target
from indexer.linking.access_points import match_key

LABELS = Path(__file__).parent.parent / "grouping"


class Case(NamedTuple):
    record: str  # whose hash puts the case in one half
    about: str
    right: frozenset[str]
    found: frozenset[str]


class Catalogue(NamedTuple):
    records: Mapping[str, Entity]  # with their identifiers
    documents: Mapping[str, Document]  # made without them, by the same IDs
    next_volume: Callable[[str], str | None]


def works(catalogue: Catalogue) -> Iterator[Case]:
    """Each labelled text, with the others of its work."""
    yield from _labelled(catalogue, "aozora-fourth", lambda record: True)


def originals(catalogue: Catalogue) -> Iterator[Case]:
    """Each translation of the sample, with the editions in English that are of its work."""

    def is_english(record: str) -> bool:
        return catalogue.records[record].languages == ["eng"]

    for case in _labelled(catalogue, "pride-and-prejudice", is_english):
        if catalogue.records[case.record].languages and not is_english(case.record):
            yield case


def agents(catalogue: Catalogue) -> Iterator[Case]:
    """Each name that has an ID, with the other records that give that ID."""
    return _sharing(catalogue, lambda link: link.element.startswith("44"))


def agents_outside_aozora(catalogue: Catalogue) -> Iterator[Case]:
    """Aozora Bunko gives most of the names, and always writes a person in one way."""
    return (case for case in agents(catalogue) if not case.record.startswith("aozora:"))


def series(catalogue: Catalogue) -> Iterator[Case]:
    return _sharing(catalogue, lambda link: not SERIES_DESIGNATORS.isdisjoint(link.designators))


def volume_order(catalogue: Catalogue) -> Iterator[Case]:
    """The NDL Digital Collections number the volumes of a set one after another."""
    records = catalogue.records
    for record in records.values():
        scheme, _, number = record.id.partition(":")
        following = records.get(f"ndljp:{int(number) + 1}") if scheme == "ndljp" else None
        if following and record.volume and following.volume and _set_of(record) == _set_of(following):
            found = frozenset(filter(None, [catalogue.next_volume(record.id)]))
            yield Case(
                record.id, f"{record.label} {record.volume}", frozenset([hidden_id(following.id)]), found
            )


def title_histories(catalogue: Catalogue) -> Iterator[Case]:
    """Each earlier or later title that is cited by number. If that is not held, nothing should be found."""
    numbered: dict[str, set[str]] = defaultdict(set)
    for record in catalogue.records.values():
        for number in (record.id, *filter(None, map(link_key, record.identifiers))):
            numbered[number].add(record.id)
    for record in catalogue.records.values():
        for link in record.links:
            if is_sequential(link.designators) and link.target.label and (numbers := _numbers(link.target)):
                right = {hidden_id(other) for number in numbers for other in numbered[number] - {record.id}}
                found = _found(catalogue.documents[record.id], link)
                yield Case(record.id, link.target.label, frozenset(right), frozenset(found))


KINDS = {
    "Works": works,
    "Originals": originals,
    "Agents": agents,
    "Agents outside Aozora Bunko": agents_outside_aozora,
    "Series": series,
    "Next volume": volume_order,
    "Title histories": title_histories,
}


def _labelled(catalogue: Catalogue, sample: str, counts: Callable[[str], bool]) -> Iterator[Case]:
    lines = (LABELS / f"{sample}.tsv").read_text(encoding="utf-8").splitlines()
    labels = {record: set(held) for record, *held in (line.split() for line in lines if line[0] != "#")}
    found = {record: set(catalogue.documents[record].works) for record in labels}
    right_with, found_with = defaultdict(set), defaultdict(set)
    for record, other in permutations(labels, 2):
        if counts(other):
            if labels[record] & labels[other]:
                right_with[record].add(other)
            if found[record] & found[other]:
                found_with[record].add(other)
    for record in labels:
        label = catalogue.documents[record].label
        yield Case(record, label, frozenset(right_with[record]), frozenset(found_with[record]))


def _sharing(catalogue: Catalogue, is_of_the_kind: Callable[[Link], bool]) -> Iterator[Case]:
    """Only numbers of one authority file are compared, since another's say nothing of these."""
    mentions = []
    right: dict[str, set[str]] = defaultdict(set)
    found: dict[tuple[str, str], set[str]] = defaultdict(set)
    for record in catalogue.records.values():
        for link in filter(is_of_the_kind, record.links):
            if link.target.label and (numbers := _numbers(link.target)):
                entity = min(
                    _found(catalogue.documents[record.id], link), default=f"{record.id} {numbers[0]}"
                )
                key = numbers[0].partition(":")[0], entity
                mentions.append((record.id, link.target.label, numbers[0], key))
                right[numbers[0]].add(record.id)
                found[key].add(record.id)
    for record_id, label, number, key in mentions:
        yield Case(
            record_id, label, frozenset(right[number] - {record_id}), frozenset(found[key] - {record_id})
        )


def _found(document: Document, stated: Link) -> set[str]:
    """Where the link led. The entity that it reached may have a fuller label."""
    kind = stated.designators[:1] or [""]
    alike = [link for link in document.links if link.element[:2] == stated.element[:2] and not link.via]
    name = match_key(stated.target.label)[:2]
    fitting = [link for link in alike if match_key(link.target.label) == match_key(stated.target.label)]
    fitting = fitting or [
        link for link in alike if [link.designator] == kind and match_key(link.target.label).startswith(name)
    ]
    return {link.target.id for link in fitting[:1] if link.target.id}


def _numbers(target: Target) -> list[str]:
    return [*filter(None, (target.id, *map(link_key, target.identifiers)))]


def _set_of(record: Entity) -> tuple[str, str, str]:
    return record.label, record.responsibility, "".join(each.name for each in record.publications)
