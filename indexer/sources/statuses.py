"""The statuses that one load brings: those that its records state, and then those of its status files."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from catalog.sources import shown_name
from catalog.statuses import means_withdrawn, state_of
from indexer.linking.tables import in_batches
from indexer.preparing import Prepared
from indexer.readers.reading import Problem
from indexer.store.copies import ITS_STATUS, NAME, has_barcode
from indexer.store.database import LIST, Database, listed
from indexer.store.sources import names

_RESTATED = f"""
    SELECT copy.* FROM seen CROSS JOIN copy ON copy.record = seen.id AND copy.source = seen.source
    WHERE seen.file IN {LIST}"""
# Books that are bound together share a status.
_OVERRIDDEN = f"""
    SELECT record, barcode, word, stated FROM (
        SELECT status.* FROM ({_RESTATED}) AS copy CROSS JOIN status ON {ITS_STATUS} WHERE word IS NOT NULL
    ) AS status CROSS JOIN copy ON {has_barcode("status.name")} AND {ITS_STATUS} WHERE word != stated"""
_MATCHES = f"""
    SELECT given.rowid, copy.source, copy.library, copy.barcode, record, coalesce(word, stated)
    FROM given CROSS JOIN copy ON {has_barcode("given.barcode")}
    LEFT JOIN status ON {ITS_STATUS} WHERE given.rowid BETWEEN ? AND ?"""


class _Match(NamedTuple):
    source: str
    library: str
    barcode: str
    record: str
    word: str


class Statuses:
    def __init__(self, database: Database, source: str | None, time: str) -> None:
        """With no `source`, a barcode is looked for in all of them."""
        self.outcomes: Counter[str] = Counter()  # of the rows of status files: changed, unchanged
        self.records: dict[str, str] = {}  # those with a copy that now has another status, with its barcode
        self.stale: set[str] = set()  # those of them with a copy that was withdrawn, or no longer is
        self.hidden = 0  # copies that a status has withdrawn
        self.sources: set[str] = set()  # those with a status that was loaded
        self.words: Counter[str] = Counter()  # how many copies were given each status
        self._database, self._source, self._time = database, source, time
        self._names: list[str] = []  # of the sources, once the load's records are in
        self._files: set[int] = set()  # whose records state statuses
        database.execute("DROP TABLE IF EXISTS temp.given")
        database.execute("CREATE TEMP TABLE given (file, barcode, availability, library, position, raw)")

    def note(self, batch: Prepared) -> None:
        for read in batch.records:
            for copy in read.version.copies:
                if copy.stated:
                    self.words[copy.stated] += 1
                    self.sources.add(read.version.source)
                    self._files.add(batch.file)
        rows = [(batch.name, *status) for status in batch.statuses]
        self._database.executemany("INSERT INTO given VALUES (?, ?, ?, ?, ?, ?)", rows)

    def store(self) -> Iterator[Problem]:
        """Gives the rows that name no one copy."""
        if self._files:
            self._store_stated()
        self._names = names(self._database)
        rows = self._database.execute("SELECT rowid, * FROM given ORDER BY rowid")
        for some in in_batches(rows, 2000):
            yield from self._store_given(some)

    def unknown_words(self) -> list[str]:
        """The commonest first."""
        return [word for word, _ in self.words.most_common() if word and not state_of(word)]

    def _store_stated(self) -> None:
        """A file that has statuses speaks for all its copies, also for those that it leaves blank."""
        run, files = self._database.execute, listed(self._files)
        for change in run(_OVERRIDDEN, (files,)):
            self._note_change(*change)
        confirmed = f"SELECT source, library, {NAME}, NULL, ? FROM ({_RESTATED}) AS copy"
        run(f"INSERT OR REPLACE INTO status {confirmed}", (self._time, files))

    def _store_given(self, rows: list[tuple[int, str, str, str, str, str, bytes]]) -> Iterator[Problem]:
        matches: dict[int, list[_Match]] = defaultdict(list)
        for number, *match in self._database.execute(_MATCHES, (rows[0][0], rows[-1][0])):
            if self._source in (None, match[0]):
                matches[number].append(_Match(*match))
        written = []
        for number, file, barcode, word, library, position, raw in rows:
            found = matches[number]
            if len(found) > 1:
                found = [each for each in found if each.library == library] or found
                found = [each for each in found if each.barcode == barcode] or found
            # Books bound together are one copy under several records.
            if len({each[:3] for each in found}) != 1:
                yield Problem(file, position, self._cause(found), True, barcode, raw)
                continue
            written.append((*found[0][:3], word, self._time))
            changed = [each for each in found if each.word != word]
            self.outcomes["changed" if changed else "unchanged"] += 1
            for each in changed:
                self._note_change(each.record, barcode, each.word, word)
            self.sources.add(found[0].source)
            self.words[word] += 1
        self._database.executemany("INSERT OR REPLACE INTO status VALUES (?, ?, ?, ?, ?)", written)

    def _note_change(self, record: str, barcode: str, before: str, after: str) -> None:
        self.records[record] = barcode
        if means_withdrawn(before) != means_withdrawn(after):
            self.stale.add(record)
            self.hidden += means_withdrawn(after)

    def _cause(self, found: list[_Match]) -> str:
        if not found:
            if self._source is not None and self._source not in self._names:
                return f"no source is called {shown_name(self._source)}. `tadoru sources` lists them"
            where = "" if self._source is None else f" of the source {shown_name(self._source)}"
            return f"no copy{where} has this barcode"
        if len(sources := sorted({shown_name(each.source) for each in found})) > 1:
            return f"the sources {', '.join(sources)} each have this barcode. Name one with --source"
        copies = sorted({f"{each.barcode} {each.library}".strip() for each in found})
        return f"several copies have this barcode ({', '.join(copies[:5])}). Add a column 所蔵館 to say which"
