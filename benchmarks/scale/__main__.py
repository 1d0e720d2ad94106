"""Generates a catalogue, measures it, and prints the table of docs/performance.md."""

import json
import random
import shutil
import sys
import tempfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from urllib.parse import quote

import click

from benchmarks.scale.catalogue import Catalogue
from benchmarks.scale.clients import Client, crowd, portal
from benchmarks.scale.generating import write_catalogue
from benchmarks.scale.loads import Timed, environment, tadoru_load, zebra_load
from benchmarks.scale.processes import cpu_milliseconds
from benchmarks.scale.traffic import Traffic
from benchmarks.scale.words import vocabulary
from catalog.cores import usable_cores
from catalog.settings import ROOT
from tests.services.elasticsearch_server import NotInstalled, elasticsearch_server
from tests.services.programs import fetch

AOZORA = ROOT.parent / "shared" / "data" / "tables" / "list_person_all_extended_utf8.zip"
REQUESTS = 400
CHANGES = 1000
CLIENTS = 16
PARTS = ("growth", "pages", "zebra", "elasticsearch")

Row = tuple[str, str, str, bool | None]  # what, the figure, the goal, whether it is reached


@click.command()
@click.option("--records", default=100_000, show_default=True, type=click.IntRange(20_000, 50_000_000))
@click.option("--seed", default=1, show_default=True)
@click.option(
    "--aozora", default=AOZORA, type=click.Path(path_type=Path), help="Aozora Bunko's catalogue, for words."
)
@click.option("--skip", multiple=True, type=click.Choice(PARTS), help="Leave a part out.")
@click.option("--keep", type=click.Path(path_type=Path), help="Work in this new folder, and leave it.")
def main(records: int, seed: int, aozora: Path, skip: tuple[str, ...], keep: Path | None) -> None:
    """Progress goes to standard error, and the table to standard output."""
    catalogue = Catalogue(vocabulary(aozora), records, seed)
    if keep:
        keep.mkdir(parents=True)
    folder = (keep or Path(tempfile.mkdtemp(prefix="tadoru-bench-"))).resolve()
    try:
        write_catalogue(catalogue, folder / "catalogue.mrc")
        total = records + catalogue.authorities
        size = (folder / "catalogue.mrc").stat().st_size / total
        print(f"{records:,} manifestations and {catalogue.authorities:,} authorities of {size:,.0f} bytes;")
        print(f"words: {catalogue.vocabulary.source}; seed {seed}; {usable_cores()} cores.\n")
        print("| Measure | Result | Goal | Reached |\n|---|---|---|---|")
        for what, figure, goal, reached in _measure(catalogue, folder, skip):
            print(
                f"| {what} | {figure} | {goal} | {'' if reached is None else 'yes' if reached else 'no'} |",
                flush=True,
            )
    finally:
        if not keep:
            shutil.rmtree(folder)


def _measure(catalogue: Catalogue, folder: Path, skip: tuple[str, ...]) -> Iterator[Row]:
    file, settings = folder / "catalogue.mrc", environment(folder / "embedded")
    load = tadoru_load(file, settings)
    yield "Load, embedded", _rate(catalogue, load), "", None
    yield "Peak memory of that load", f"{load.peak_bytes / 1e9:.2f} GB", "1.5 GB", load.peak_bytes <= 1.5e9
    stored = [
        sum(f.stat().st_size for f in (folder / "embedded").glob(p)) / 1e9 for p in ("*.sqlite", "index/**/*")
    ]
    yield "On disk", "store {:.1f} GB, index {:.1f} GB".format(*stored), "", None
    if "growth" not in skip:
        yield _growth(catalogue, folder, load)
    if "zebra" not in skip:
        yield from _zebra(catalogue, folder, load)
    if "elasticsearch" not in skip:
        try:
            yield from _elasticsearch(catalogue, folder, load)
        except NotInstalled as advice:
            yield "Elasticsearch", f"not measured: {advice}", "", None
    if "pages" not in skip:
        _read_through(folder / "embedded" / "index")
        with portal(settings, folder / "portal.log") as client:
            yield from _pages(catalogue, client)
            yield _changes(catalogue, folder, settings, client)


def _growth(catalogue: Catalogue, folder: Path, load: Timed) -> Row:
    tenth = Catalogue(catalogue.vocabulary, catalogue.size // 10, catalogue.seed)
    write_catalogue(tenth, folder / "tenth.mrc")
    growth = load.seconds / tadoru_load(folder / "tenth.mrc", environment(folder / "tenth")).seconds
    return f"Time, against a load of {tenth.size:,}", f"{growth:.1f} times", "12 times", growth <= 12


def _zebra(catalogue: Catalogue, folder: Path, load: Timed) -> Iterator[Row]:
    zebra = zebra_load(folder / "catalogue.mrc", folder / "zebra")
    if zebra is None:
        yield "Load, Zebra", "not measured: install idzebra-2.0", "", None
        return
    ratio = zebra.seconds / load.seconds
    yield "Load, Zebra", _rate(catalogue, zebra), "", None
    yield "Embedded rate, against Zebra's", f"{ratio:.2f} times", "1 time", ratio >= 1


def _read_through(folder: Path) -> None:
    """The other loads have pushed the index out of the system's cache, where a portal in use has it."""
    for path in filter(Path.is_file, folder.rglob("*")):
        with path.open("rb") as file:
            while file.read(1 << 24):
                pass


def _rate(catalogue: Catalogue, load: Timed) -> str:
    rate = (catalogue.size + catalogue.authorities) / load.seconds
    return f"{load.seconds:,.0f} s, {rate:,.0f} records a second"


def _pages(catalogue: Catalogue, client: Client) -> Iterator[Row]:
    traffic = Traffic(catalogue)
    searches, suggestions, entities = (
        traffic.searches(),
        traffic.suggestions(),
        traffic.entities(client.get_json),
    )
    largest = list(islice(entities, 3))
    # Templates compile and the index is mapped on a worker's first requests.
    crowd(
        client.port,
        [path for paths in (searches, suggestions, entities) for path in islice(paths, 60)],
        4,
        60,
    )

    found = client.latency(list(islice(searches, REQUESTS)))
    yield (
        "Results page",
        f"median {found.median:.0f} ms, p95 {found.p95:.0f} ms, slowest {max(found.each):.0f} ms",
        "30 ms, 120 ms",
        found.median <= 30 and found.p95 <= 120,
    )
    shown = client.latency([*largest, *islice(entities, REQUESTS - 3)])
    yield "Entity page", f"median {shown.median:.0f} ms, p95 {shown.p95:.0f} ms", "p95 50 ms", shown.p95 <= 50
    firsts = ", ".join(f"{time:.0f} ms" for time in shown.each[:3])
    yield "…first view of the largest author, series and subject", firsts, "50 ms", max(shown.each[:3]) <= 50
    typed = client.latency(list(islice(suggestions, REQUESTS)))
    yield "Suggestion", f"median {typed.median:.0f} ms, p95 {typed.p95:.0f} ms", "p95 20 ms", typed.p95 <= 20

    mixed = [path for paths in (searches, entities, suggestions) for path in islice(paths, 3000)]
    random.Random(catalogue.seed).shuffle(mixed)
    rate, errors = crowd(client.port, mixed, CLIENTS, 60)
    yield (
        f"{CLIENTS} clients for a minute",
        f"{rate:.0f} requests a second, {errors} errors",
        "60, none",
        rate >= 60 and not errors,
    )


def _changes(catalogue: Catalogue, folder: Path, settings: dict[str, str], client: Client) -> Row:
    numbers = random.Random(catalogue.seed).sample(range(catalogue.size), CHANGES)
    (folder / "changes.mrc").write_bytes(b"".join(catalogue.manifestation(n, revised=True) for n in numbers))
    seconds = tadoru_load(folder / "changes.mrc", settings).seconds
    for number in numbers[:: CHANGES // 10]:
        hits = client.get_json(f"/api/v1/search?q={quote(f'改題第{number}号')}")["hits"]
        if f"ndl:{number + 1:09}" not in [hit["id"] for hit in hits]:
            raise SystemExit(f"The change to record {number + 1} is not searchable.")
    return f"{CHANGES:,} changed records", f"searchable in {seconds:.1f} s", "5 s", seconds <= 5


def _elasticsearch(catalogue: Catalogue, folder: Path, embedded: Timed) -> Iterator[Row]:
    with elasticsearch_server("-Xms3g -Xmx3g") as url:
        settings = environment(folder / "elasticsearch", url)
        load = tadoru_load(folder / "catalogue.mrc", settings)
        share = embedded.seconds / load.seconds
        yield "Load, Elasticsearch", f"{_rate(catalogue, load)}: {share:.2f} of embedded", "0.5", share >= 0.5
        size = json.loads(fetch(f"{url}/_stats/store"))["_all"]["total"]["store"]["size_in_bytes"]
        yield "On disk, Elasticsearch", f"index {size / 1e9:.1f} GB", "", None
        with portal(settings, folder / "portal.log") as client:
            searches = Traffic(catalogue).searches()
            crowd(client.port, list(islice(searches, 300)), 2, 60)  # the JVM compiles as it goes
            before, own_before = _engine_milliseconds(url), cpu_milliseconds(client.server)
            found = client.latency(list(islice(searches, REQUESTS)))
            engine = (_engine_milliseconds(url) - before) / REQUESTS
            own = (cpu_milliseconds(client.server) - own_before) / REQUESTS
        # The engine adds up searches that run side by side, so what it leaves of the whole is too little.
        besides = max(found.mean - engine, own)
        figure = f"median {found.median:.0f} ms, p95 {found.p95:.0f} ms; mean {engine:.0f} ms in the engine"
        yield (
            "Results page, Elasticsearch",
            f"{figure} and at least {besides:.0f} ms besides; the portal's CPU time is {own:.0f} ms",
            "15 ms besides",
            besides <= 15,
        )


def _engine_milliseconds(url: str) -> int:
    searched = json.loads(fetch(f"{url}/_stats/search"))["_all"]["total"]["search"]
    return searched["query_time_in_millis"] + searched["fetch_time_in_millis"]


if __name__ == "__main__":
    sys.exit(main())
