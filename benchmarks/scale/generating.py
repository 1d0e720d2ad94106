"""Writes a generated catalogue to a file, on every core."""

from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.scale.catalogue import BLOCK, Catalogue
from benchmarks.scale.words import Vocabulary

_catalogue: Catalogue


def write_catalogue(catalogue: Catalogue, path: Path) -> None:
    arguments = catalogue.vocabulary, catalogue.size, catalogue.seed, catalogue.has_copies
    starts = range(0, catalogue.size + catalogue.authorities, BLOCK)
    with ProcessPoolExecutor(initializer=_prepare, initargs=arguments) as pool, path.open("wb") as file:
        file.writelines(pool.map(_block, starts))


def _prepare(vocabulary: Vocabulary, size: int, seed: int, has_copies: bool) -> None:
    global _catalogue
    _catalogue = Catalogue(vocabulary, size, seed, has_copies)


def _block(start: int) -> bytes:
    size = _catalogue.size
    numbers = range(start, min(start + BLOCK, size + _catalogue.authorities))
    return b"".join(
        _catalogue.manifestation(n) if n < size else _catalogue.authority(n - size) for n in numbers
    )
