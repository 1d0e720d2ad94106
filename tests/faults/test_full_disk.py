"""A disk that fills under the store or under the embedded index."""

import resource
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from catalog.engines.interface import EngineError
from indexer import loading
from indexer.store.database import StoreError
from tests.faults.loads import assert_holds, books
from tests.indexer.catalogues import Catalogue


@contextmanager
def small_disk(folder):
    """Gives whether one could be mounted."""
    folder.mkdir(parents=True, exist_ok=True)
    command = ["mount", "-t", "tmpfs", "-o", "size=32m", "tmpfs", folder]
    mounted = bool(shutil.which("mount")) and not subprocess.run(command, capture_output=True).returncode
    try:
        yield mounted
    finally:
        if mounted:
            subprocess.run(["umount", "--lazy", folder], check=True)


@contextmanager
def filled(folder, mounted):
    limits, filler = resource.getrlimit(resource.RLIMIT_FSIZE), folder / "filler"
    filler.write_bytes(bytes(shutil.disk_usage(folder).free - 65_536 if mounted else 0))
    if not mounted:
        resource.setrlimit(resource.RLIMIT_FSIZE, (65_536, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        filler.unlink()


@pytest.mark.parametrize("place", ["", "index"], ids=["store", "index"])
def test_a_full_disk_is_named_and_the_catalogue_still_answers(embedded_settings, place):
    catalogue, folder = Catalogue(embedded_settings), Path(embedded_settings.data) / place
    records = books(range(1000), "改訂")
    with small_disk(folder) as mounted:
        catalogue.load(*books(range(500)))
        before, path = catalogue.documents(), catalogue.file(*records)
        with filled(folder, mounted):
            for change in (lambda settings: loading.load(settings, [path]), loading.rebuild):
                with pytest.raises((StoreError, EngineError), match="is full" if mounted else "disk"):
                    change(embedded_settings)
                assert catalogue.documents() == before
        loading.load(embedded_settings, [path])
        assert_holds(catalogue, records)
