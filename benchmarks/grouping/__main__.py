"""python -m benchmarks.grouping DATA"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.grouping.scoring import score, score_together
from catalog.settings import load_settings
from indexer.loading import load

SAMPLES = {
    "marc21/pride-and-prejudice-fixed.mrc": ["pride-and-prejudice"],
    "tables/list_person_all_extended_utf8.zip": ["aozora-first", "aozora-second", "aozora-third"],
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the grouping of editions into works.")
    parser.add_argument("data", type=Path, help=f"a folder that holds {' and '.join(SAMPLES)}")
    parser.add_argument("--errors", action="store_true", help="also list the wrong and the missed pairs")
    arguments = parser.parse_args()
    for name in SAMPLES:
        if not (arguments.data / name).is_file():
            parser.error(f"{arguments.data / name} is not there")
    print("| Sample | Records | Labelled pairs | Wrong | Missed | Precision | Recall |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    errors: set[tuple[str, str, str]] = set()
    for name, samples in SAMPLES.items():
        with TemporaryDirectory() as folder:
            settings = load_settings({}, data=folder)
            load(settings, [arguments.data / name])
            results = {sample: score(settings, sample) for sample in samples}
        if len(results) > 1:
            results["together"] = score_together(results.values())
        for sample, result in results.items():
            wrong, missed = result.found - result.labelled, result.labelled - result.found
            counts = result.records, len(result.labelled), len(wrong), len(missed)
            cells = sample, *(f"{n:,}" for n in counts), f"{result.precision:.3f}", f"{result.recall:.3f}"
            print(f"| {' | '.join(cells)} |", flush=True)
            errors |= {("wrong", *pair) for pair in wrong} | {("missed", *pair) for pair in missed}
    for error in sorted(errors) if arguments.errors else ():
        print(*error)


if __name__ == "__main__":
    main()
