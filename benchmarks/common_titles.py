"""python -m benchmarks.common_titles: what it costs to load many records of one title or name."""

import argparse
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from tempfile import TemporaryDirectory

import msgspec

from catalog.model import Entity, Link, Publication, Target
from catalog.settings import Settings, load_settings
from indexer.loading import load


def _book(number: int, title: str, *links: Link) -> Entity:
    publications = [Publication(name=f"第{number}大学出版会")]
    return Entity(f"x:{number}", "manifestation", title, publications=publications, links=list(links))


def _bulletin(number: int, *links: Link) -> Entity:
    serial = _book(number, "紀要", *links)
    serial.issuance, serial.responsibility = "serial", f"第{number}大学 編"
    return serial


def bare_citations(number: int) -> Entity:
    return _bulletin(number, Link(Target(method="structured", label="紀要"), "43.1", ["継続前"]))


def described_citations(number: int) -> Entity:
    cited = Target(method="structured", label="紀要", responsibility=f"第{number ^ 1}大学 編")
    return _bulletin(number, Link(cited, "43.1", ["継続後" if number % 2 else "継続前"]))


def persons(number: int) -> Entity:
    """Half with an ID from one of two files, the rest with a qualifier or with nothing."""
    name = Target(type="person", label="鈴木, 一郎")
    if number % 4 < 2:
        name.id = f"{('ndla', 'nacsis')[number % 4]}:{number}"
    elif number % 4 == 2:
        name.label += f" (第{number}大学)"
    return _book(number, f"論集{number}の研究", Link(name, "44.1.1"))


def series(number: int) -> Entity:
    if number % 2:
        return _bulletin(number)
    return _book(number, f"論集{number}の研究", Link(Target(type="work", label="紀要"), "43.1", ["シリーズ"]))


def subjects(number: int) -> Entity:
    subject = Target(f"ndla:{number}" if number % 2 else "", "subject", label="歴史", scheme="ndlsh")
    return _book(number, f"論集{number}の研究", Link(subject, "45", ["主題"]))


def editions(number: int) -> Entity:
    return _book(number, "こころ", Link(Target(type="person", label="夏目, 漱石"), "44.1.1"))


KINDS: dict[str, Callable[[int], Entity]] = {
    each.__name__: each for each in (bare_citations, described_citations, persons, series, subjects, editions)
}


def _seconds_to_load(settings: Settings, records: Iterable[Entity]) -> float:
    """Of the processor, in this process and its workers."""
    path = Path(settings.data) / "records.jsonl"
    path.write_bytes(msgspec.json.Encoder().encode_lines(records))
    before = sum(os.times()[:4])
    load(settings, [path])
    return sum(os.times()[:4]) - before


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure loads in which all records share a title or name.")
    parser.add_argument("--sizes", type=int, nargs="+", default=[3000, 30_000])
    parser.add_argument("--kinds", choices=KINDS, nargs="+", default=list(KINDS))
    arguments = parser.parse_args()
    print("| Kind | Records | Load, CPU s | One more record, CPU s |")
    print("|---|--:|--:|--:|")
    for kind in arguments.kinds:
        for size in arguments.sizes:
            with TemporaryDirectory() as folder:
                settings = load_settings({}, data=folder)
                first = _seconds_to_load(settings, map(KINDS[kind], range(size)))
                again = _seconds_to_load(settings, [KINDS[kind](size + 1)])
            print(f"| {kind} | {size:,} | {first:.1f} | {again:.1f} |", flush=True)


if __name__ == "__main__":
    main()
