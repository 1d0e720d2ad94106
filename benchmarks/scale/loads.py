"""Timed loads, by Tadoru and by Zebra, each as its own command."""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from benchmarks.scale.processes import memory
from catalog.settings import ROOT

TADORU = (sys.executable, "-m", "app")
_ZEBRA_PROFILES = Path("/usr/share/idzebra-2.0/tab")
# The stock MARC 21 profile. As Tadoru does, Zebra keeps the records and what it needs to update them.
_ZEBRA_CONFIGURATION = f"""profilePath: {_ZEBRA_PROFILES}
attset: bib1.att
attset: explain.att
recordType: grs.marcxml.marc21
encoding: utf-8
storeData: 1
storeKeys: 1
"""


class Timed(NamedTuple):
    seconds: float
    peak_bytes: int  # of the command and all its children together


def environment(data: Path, elasticsearch_url: str = "") -> dict[str, str]:
    own = {name: value for name, value in os.environ.items() if not name.startswith("TADORU_")}
    own.pop("PYTHONDONTWRITEBYTECODE", None)
    return own | {
        "TADORU_DATA": str(data),
        "TADORU_ELASTICSEARCH_URL": elasticsearch_url,
        "TADORU_CONFIG": os.devnull,
    }


def tadoru_load(file: Path, settings: dict[str, str], *flags: str) -> Timed:
    return _timed([*TADORU, "load", *flags, str(file)], ROOT, settings)


def zebra_load(file: Path, folder: Path) -> Timed | None:
    """None where Zebra is not installed."""
    if not (shutil.which("zebraidx") and _ZEBRA_PROFILES.is_dir()):
        return None
    folder.mkdir()
    (folder / "zebra.cfg").write_text(_ZEBRA_CONFIGURATION)
    try:
        return _timed(["zebraidx", "-v", "none,fatal", "update", str(file)], folder, dict(os.environ))
    finally:
        shutil.rmtree(folder)


def _timed(command: Sequence[str], folder: Path, settings: dict[str, str]) -> Timed:
    os.sync()  # what an earlier step wrote is not this one's to wait for
    started, peak = time.monotonic(), 0
    with subprocess.Popen(command, cwd=folder, env=settings, stdout=sys.stderr) as process:
        while process.poll() is None:
            peak = max(peak, memory(process.pid))
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.25)
    if process.returncode:
        raise SystemExit(f"{' '.join(command)} ended with {process.returncode}")
    return Timed(time.monotonic() - started, peak)
