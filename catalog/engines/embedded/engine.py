"""The embedded engine."""

import os
import shutil
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

import tantivy
from msgspec import DecodeError
from msgspec.structs import replace

from catalog.documents import decode_document
from catalog.engines.embedded.counts import Tally
from catalog.engines.embedded.generations import Generations, generation_of
from catalog.engines.embedded.integrity import Integrity
from catalog.engines.embedded.layout import create_index, open_index
from catalog.engines.embedded.pruning import Pruner
from catalog.engines.embedded.queries import Translator
from catalog.engines.embedded.ranking import Ranker
from catalog.engines.embedded.sharing import shared
from catalog.engines.embedded.writer import EmbeddedWriter
from catalog.engines.interface import (
    EngineError,
    EngineUnavailable,
    Hit,
    IndexDamaged,
    Request,
    Results,
    Writer,
)
from catalog.engines.naming import fresh_name, is_up_to_date
from catalog.engines.paging import cursor_for, start_of
from catalog.query import NOTHING, Prefix, Query, Terms, every
from catalog.schema import Kind

# Searches look at the index's files again once this many times the last look's duration has passed.
_PAUSE_FACTOR = 50
_LONGEST_PAUSE = 1.0  # seconds


class _Snapshot(NamedTuple):
    """The index as one commit left it. It never changes, so threads share it without a lock."""

    version: str
    process: int
    searcher: tantivy.Searcher
    translator: Translator
    pruner: Pruner


class EmbeddedEngine:
    def __init__(self, folder: Path, fields: Mapping[str, Kind]) -> None:
        self._generations = Generations(folder)
        self._fields = fields
        self._opened: _Snapshot | None = None
        self._integrity: Integrity | None = None
        self._next_look = 0.0

    def search(self, request: Request) -> Results:
        return self.search_many([request])[0]

    def search_many(self, requests: Sequence[Request]) -> list[Results]:
        return shared(partial(self._answer, self._snapshot()), requests)

    def _answer(self, snapshot: _Snapshot | None, request: Request) -> Results:
        start = start_of(request)
        counts: dict[str, list[tuple[str, int]]] = {count.field: [] for count in request.counts}
        if snapshot is None:
            return Results(0, [], counts)
        _, _, searcher, translator, pruner = snapshot
        with self._reporting("searched"):
            request = replace(request, query=pruner.pruned(request.query))
            if request.query is NOTHING:
                return Results(0, [], counts)
            if counts and not request.limit and all(count.limit is None for count in request.counts):
                tally = Tally(searcher, translator, translator.matching(request.query))
                total, counts = tally.count_all(list(counts))
                return Results(total, [], counts)
            ranker = Ranker(searcher, translator)
            total, found = ranker.find(request, start)
            hits = [
                Hit(
                    decode_document(searcher.doc(at)["body"][0]),
                    cursor_for(request.sort, points, value),
                    points,
                )
                for points, value, at in found
            ]
            if counts and total:
                # Hits that are all the matches need not be searched for again.
                ids = Terms("ids", tuple(hit.document.id for hit in hits))
                are_all = len(hits) == total and ranker.count(ids) == total
                native = translator.matching(ids if are_all else request.query)
                counts = Tally(searcher, translator, native).count(total, request.counts, self._fields)
        return Results(total, hits, counts)

    def values(self, field: str, start: str, within: Query) -> list[str]:
        snapshot = self._snapshot()
        if snapshot is None:
            return []
        with self._reporting("searched"):
            native = snapshot.translator.matching(every(within, Prefix(field, start)))
            counted = snapshot.searcher.terms_with_prefix(field, start, native)
        return sorted(value for value, count in counted if count)

    @contextmanager
    def writing(self, *, fresh: bool = False) -> Iterator[Writer]:
        live = None if fresh else self.identity()
        name = live or fresh_name(self._fields)
        folder = self._generations.folder / name
        try:
            with self._reporting("written"):
                self._generations.drop_all_but_live()
                if live:
                    self._integrity_of(name).before_writing()
                index = open_index(folder) if live else create_index(folder, self._fields)
                writer = EmbeddedWriter(index, self._fields, fresh=not live)
            try:
                yield writer
            except BaseException:
                writer.abandon()
                raise
            with self._reporting("written"):
                writer.commit()
                self._integrity_of(name).after_writing()
                self._generations.publish(name)
        except EngineError as error:
            # Tantivy's writing threads often report only that they have ended.
            if folder.is_dir() and shutil.disk_usage(folder).free < 1_000_000:
                raise EngineError(
                    f"The disk of {self._generations.folder} is full. Make room and run the command again."
                ) from error
            raise
        finally:
            self._generations.drop_all_but_live()

    def identity(self) -> str | None:
        name = generation_of(self.version())
        if name is None or not is_up_to_date(name, self._fields):
            return None
        try:
            self.check()
        except EngineUnavailable:
            return None  # damaged, or in another Tantivy's format: the next load builds it again
        return name

    def version(self) -> str:
        try:
            return self._generations.version()
        except OSError as error:
            raise self._unreadable(error) from error

    def check(self, *, thorough: bool = False) -> None:
        self._snapshot(look=True, thorough=thorough)

    def close(self) -> None:
        self._opened = None

    def _snapshot(self, look: bool = False, thorough: bool = False) -> _Snapshot | None:
        while version := self.version():
            opened = self._opened
            # A forked process opens its own: a lock inside the parent's may have been held at the fork.
            if opened and (opened.version != version or opened.process != os.getpid()):
                opened = None
            try:
                name = generation_of(version)
                if name is None:
                    raise self._damaged("the file `live` names no index")
                if look or not opened or time.monotonic() >= self._next_look:
                    self._look_at(name, thorough)
                return opened or self._open(name, version)
            except EngineUnavailable:
                self._opened = None
                if self.version() == version:  # otherwise a rebuild has just replaced it
                    raise
        return None

    def _look_at(self, name: str, thorough: bool) -> None:
        started = time.monotonic()
        self._next_look = started + _LONGEST_PAUSE  # other threads need not look at the same time
        try:
            fault = self._integrity_of(name).fault(thorough)
        except OSError as error:
            raise self._unreadable(error) from error
        if fault:
            raise self._damaged(fault)
        ended = time.monotonic()
        self._next_look = ended + min(_PAUSE_FACTOR * (ended - started), _LONGEST_PAUSE)

    def _integrity_of(self, name: str) -> Integrity:
        integrity = self._integrity
        if integrity is None or integrity.folder.name != name:
            integrity = self._integrity = Integrity(self._generations.folder / name)
        return integrity

    def _open(self, name: str, version: str) -> _Snapshot:
        try:
            index = open_index(self._generations.folder / name)
            searcher = index.searcher()
            opened = _Snapshot(version, os.getpid(), searcher, Translator(index), Pruner(searcher))
        except BaseException as error:
            if not _is_failure(error):
                raise
            raise self._unreadable(error) from error
        self._opened = opened
        return opened

    def _damaged(self, fault: str) -> IndexDamaged:
        return IndexDamaged(
            f"The index in {self._generations.folder} is damaged: {fault}. Run `tadoru rebuild`."
        )

    def _unreadable(self, error: BaseException) -> EngineUnavailable:
        return EngineUnavailable(
            f"The index in {self._generations.folder} cannot be read: {error}. "
            "Check the folder's permissions, or run `tadoru rebuild`."
        )

    @contextmanager
    def _reporting(self, action: str) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            if not _is_failure(error):
                raise
            raise EngineError(
                f"The index in {self._generations.folder} cannot be {action}: {error}"
            ) from error


def _is_failure(error: BaseException) -> bool:
    """A panic in Tantivy arrives as a class that cannot be imported, and that is no Exception."""
    return isinstance(error, ValueError | OSError | DecodeError) or type(error).__name__ == "PanicException"
