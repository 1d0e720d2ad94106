"""Times a library's routine: its first export, files of statuses, and the next night's export."""

import random
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

import click

from benchmarks.scale.__main__ import AOZORA
from benchmarks.scale.catalogue import Catalogue, barcode
from benchmarks.scale.clients import Client, portal
from benchmarks.scale.generating import write_catalogue
from benchmarks.scale.loads import Timed, environment, tadoru_load
from benchmarks.scale.words import vocabulary
from catalog.cores import usable_cores

SOURCE = ("--source", "town")
CHECKED = 20  # statuses of each file that are looked up in the portal


@click.command()
@click.option("--records", default=100_000, show_default=True, type=click.IntRange(1000, 50_000_000))
@click.option("--seed", default=1, show_default=True)
@click.option("--aozora", default=AOZORA, type=click.Path(path_type=Path), help="For words.")
@click.option("--keep", type=click.Path(path_type=Path), help="Work here, and leave it for another run.")
def main(records: int, seed: int, aozora: Path, keep: Path | None) -> None:
    """Progress goes to standard error, and the table to standard output."""
    catalogue = Catalogue(vocabulary(aozora), records, seed, has_copies=True)
    if keep:
        keep.mkdir(parents=True, exist_ok=True)
    folder = (keep or Path(tempfile.mkdtemp(prefix="tadoru-bench-"))).resolve()
    try:
        print(f"{records:,} manifestations with a copy each; seed {seed}; {usable_cores()} cores.\n")
        print("| Load | Time | Peak memory |\n|---|---|---|")
        for what, load in _measure(catalogue, folder):
            print(f"| {what} | {load.seconds:,.1f} s | {load.peak_bytes / 1e9:.2f} GB |", flush=True)
    finally:
        if not keep:
            shutil.rmtree(folder)


def _measure(catalogue: Catalogue, folder: Path) -> Iterator[tuple[str, Timed]]:
    export, settings = folder / "export.mrc", environment(folder / "data")
    if not export.exists():  # a run ends with the catalogue as this load leaves it
        write_catalogue(catalogue, export)
        yield "The first export", tadoru_load(export, settings, *SOURCE, "--replace")
    numbers = random.Random(catalogue.seed).sample(range(catalogue.size), catalogue.size // 10)
    with portal(settings, folder / "portal.log") as client:
        words = dict.fromkeys(numbers, "貸出中")
        yield f"{len(words):,} statuses, all changed", _load_statuses(words, folder, settings, client)
        words |= dict.fromkeys(numbers[::10], "在架")
        yield f"{len(words):,} statuses, a tenth changed", _load_statuses(words, folder, settings, client)
        again = tadoru_load(export, settings, *SOURCE, "--replace")
        _check(dict.fromkeys(numbers, "Available"), client)
        yield f"The export again, which changes those {len(words):,} statuses back", again


def _load_statuses(words: Mapping[int, str], folder: Path, settings: dict[str, str], client: Client) -> Timed:
    file = folder / "statuses.csv"
    file.write_text(
        "登録番号,状態\n" + "".join(f"{barcode(n)},{word}\n" for n, word in words.items()), "utf-8"
    )
    load = tadoru_load(file, settings, *SOURCE)
    _check(words, client)
    return load


def _check(words: Mapping[int, str], client: Client) -> None:
    for number in random.Random(0).sample(list(words), CHECKED):
        copies = client.get_json(f"/api/v1/entities/ndl:{number + 1:09}")["items"]
        if words[number] not in [copy["holding"].get("availability") for copy in copies]:
            raise SystemExit(f"The portal does not show the status of record {number + 1}.")


if __name__ == "__main__":
    main()
