"""The many records of a title such as 紀要, indexed so that a citation is compared with only a few."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property

from catalog.text.folding import key
from indexer.linking.facts import Citable, Citation, Facts
from indexer.linking.fitting import cited_imprint, cited_names, scheme_of

MOST_COMPARED = 50  # records of one kind, with one citation
_MOST_SEARCHED = 2000  # texts, for one name
_LONGEST_DESCRIPTION = 300  # that a publisher's name is looked for in


class Alike:
    """Records of one title or number that only their descriptions tell apart, in order of ID."""

    def __init__(self, records: list[Facts]) -> None:
        self.records = records
        self._described = [facts.citable or Citable([]) for facts in records]

    def agreeing(self, citation: Citation) -> Sequence[Facts]:
        """Those that have the cited name, publisher or year, whichever are fewest.

        More than MOST_COMPARED mean that the citation does not tell them apart; they may not be all.
        """
        if len(self.records) <= MOST_COMPARED:
            return self.records
        narrowings = [self._by_name(citation), self._by_publisher(citation), self._by_year(citation)]
        found = [places for places in narrowings if places is not None]
        if not found:
            return self.records
        fewest = min(found, key=len)
        return [self.records[place] for place in sorted(fewest)]

    def _by_name(self, citation: Citation) -> set[int] | None:
        if not citation.responsibility:
            return None
        found: set[int] = set()
        for name in cited_names(citation.responsibility):
            if (places := self._responsibilities.containing(key(name))) is None:
                return None
            found.update(places)
        return found

    def _by_publisher(self, citation: Citation) -> set[int] | None:
        whole, publisher, _, _ = cited_imprint(citation.description)
        if not whole or (places := self._publishers.containing(publisher) if publisher else []) is None:
            return None
        found = {*places, *self._publishers.within(whole[:_LONGEST_DESCRIPTION])}
        return found if found or (publisher and not self._described[0].serial) else None

    def _by_year(self, citation: Citation) -> set[int] | None:
        _, _, first, last = cited_imprint(citation.description)
        if first is None or first != last:
            return None
        return {*self._years.get(first, [])[: MOST_COMPARED + 1], *self._years[None][: MOST_COMPARED + 1]}

    @cached_property
    def _responsibilities(self) -> "_Texts":
        return _Texts([key(record.responsibility) for record in self._described])

    @cached_property
    def _publishers(self) -> "_Texts":
        return _Texts([key(record.publisher) for record in self._described])

    @cached_property
    def _years(self) -> dict[int | None, list[int]]:
        """Those with no year, or with several, are under None."""
        found: dict[int | None, list[int]] = defaultdict(list)
        for place, record in enumerate(self._described):
            found[None if record.year_end else record.year].append(place)
        return found


def by_kind(records: Iterable[Facts]) -> list[Alike]:
    """Parted by all that `is_of_the_kind` and `rank` read."""
    kinds: dict[Hashable, list[Facts]] = defaultdict(list)
    for facts in sorted(records, key=lambda facts: facts.id):
        if record := facts.citable:
            form = record.serial, record.volume, record.reproduction, record.online
            kinds[facts.type, scheme_of(facts.id), form].append(facts)
    return [*map(Alike, kinds.values())]


class _Texts:
    """Finds texts by their parts. A search gives their places, and stops at more than MOST_COMPARED."""

    def __init__(self, texts: list[str]) -> None:
        self._places: dict[str, list[int]] = defaultdict(list)
        for place, text in enumerate(texts):
            if text and len(self._places[text]) <= MOST_COMPARED:
                self._places[text].append(place)
        self._lengths = {len(text) for text in self._places}
        self._having: dict[str, list[str]] = defaultdict(list)
        for text in self._places:
            for run in _runs(text, 2) | _runs(text, 3):
                self._having[run].append(text)

    def containing(self, part: str) -> list[int] | None:
        """None if `part` is too short or too usual to look for."""
        if len(part) < 2:
            return None
        texts = min((self._having.get(run, []) for run in _runs(part, min(len(part), 3))), key=len)
        return self._places_of(t for t in texts if part in t) if len(texts) <= _MOST_SEARCHED else None

    def within(self, whole: str) -> list[int]:
        runs = {run for length in self._lengths for run in _runs(whole, length) if run in self._places}
        return self._places_of(sorted(runs))

    def _places_of(self, texts: Iterable[str]) -> list[int]:
        found: list[int] = []
        for text in texts:
            found += self._places[text]
            if len(found) > MOST_COMPARED:
                break
        return found


def _runs(text: str, length: int) -> set[str]:
    return {text[start : start + length] for start in range(len(text) - length + 1)}
