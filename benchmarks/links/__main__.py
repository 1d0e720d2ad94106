"""python -m benchmarks.links DATA"""

import argparse
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

from benchmarks.links.hiding import FOLDERS, hidden_id, is_held_out, real_records, write_hidden
from benchmarks.links.kinds import KINDS, Case, Catalogue
from catalog.engines import open_engine
from catalog.settings import load_settings
from indexer.loading import load
from portal.application import create_app
from portal.catalogue import Catalogue as Portal


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the links that are found without identifiers.")
    parser.add_argument("data", type=Path, help=f"a folder that holds {', '.join(FOLDERS)}")
    parser.add_argument("--errors", action="store_true", help="also list the tuning half's mistakes")
    arguments = parser.parse_args()
    records = real_records(arguments.data)
    with TemporaryDirectory() as folder:
        settings = load_settings({}, data=folder)
        write_hidden(records.values(), Path(folder) / "hidden.jsonl")
        load(settings, [Path(folder) / "hidden.jsonl"])
        with closing(open_engine(settings)) as engine:
            client = create_app(settings, engine).test_client()

            def next_volume(record: str) -> str | None:
                volumes = client.get(f"/api/v1/entities/{hidden_id(record)}").json.get("volumes") or {}
                return (volumes.get("next") or {}).get("id")

            held = Portal(engine).entities(map(hidden_id, records))
            documents = {record: held[hidden_id(record)] for record in records if hidden_id(record) in held}
            catalogue = Catalogue({record: records[record] for record in documents}, documents, next_volume)
            cases = {kind: list(of_kind(catalogue)) for kind, of_kind in KINDS.items()}
    print("| Kind | Held-out cases | Precision | Recall | Tuning cases | Precision | Recall |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for kind, found in cases.items():
        halves = ([case for case in found if is_held_out(case.record) == half] for half in (True, False))
        print(f"| {kind} | {' | '.join(map(_cells, halves))} |")
    for kind, found in cases.items() if arguments.errors else ():
        for case in found:
            if case.right != case.found and not is_held_out(case.record):
                wrong, missed = len(case.found - case.right), len(case.right - case.found)
                print(kind, case.record, case.about, f"{wrong} wrong, {missed} missed", sep="\t")


def _cells(cases: Sequence[Case]) -> str:
    """Each case counts alike, so that one author of a thousand books does not decide the figure."""
    precisions = [len(case.right & case.found) / len(case.found) for case in cases if case.found]
    recalls = [len(case.right & case.found) / len(case.right) for case in cases if case.right]
    means = (f"{fmean(shares):.3f}" if shares else "" for shares in (precisions, recalls))
    return " | ".join([f"{len(recalls):,}", *means])


if __name__ == "__main__":
    main()
