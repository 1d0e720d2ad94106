"""The portal's one way to the engine. Staff notes are removed here, so that no patron's output has them."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

import flask

from catalog import carried
from catalog.documents import Document
from catalog.engines.interface import Engine, Request, Results
from catalog.latest_statuses import NO_STATUSES, OWNER_PREFIX, LatestStatuses, from_document
from catalog.model import Name
from catalog.query import Query, Terms
from portal.cache import Cache
from portal.errors import NotHeld
from portal.limits import MAX_VALUE_LENGTH
from portal.middleware.time_limits import check_deadline

BATCH = 1000
KEPT_NAMINGS = 30_000  # some 20 MB

_VERSION = "tadoru.index_version"
_EXPECTED = "tadoru.expected_searches"
_EARLY = "tadoru.early_answers"

Answer = TypeVar("Answer")


class Naming(NamedTuple):
    label: str
    names: list[Name]  # its own with its readings, and then its variants


class Catalogue:
    def __init__(self, engine: Engine, for_staff: bool = False) -> None:
        self._engine = engine
        self._shown = _for_staff if for_staff else _for_patrons
        self.cache = Cache()
        self._namings: tuple[str, dict[str, Naming]] = ("", {})
        self._statuses: tuple[str, dict[str, LatestStatuses]] = ("", {})

    def search(self, request: Request) -> Results:
        return self.search_many([request])[0]

    def search_many(self, requests: Sequence[Request]) -> list[Results]:
        check_deadline()
        this_request = _this_request()
        early: dict[Request, Results] = this_request.get(_EARLY, {})
        if len(requests) == 1 and early and requests[0] in early:
            return [early.pop(requests[0])]
        if not requests:
            return []
        expected: list[Request] = this_request.pop(_EXPECTED, [])
        answers = [self._shown(each) for each in self._engine.search_many([*requests, *expected])]
        self._update_statuses(answers)
        if expected:
            this_request[_EARLY] = dict(zip(expected, answers[len(requests) :], strict=True))
        return answers[: len(requests)]

    def expect(self, *requests: Request | None) -> None:
        """This page will search for these. They go with its next search, which saves round trips."""
        _this_request()[_EXPECTED] = [
            each for each in requests if each and self.cache.get((self.version(), each)) is None
        ]

    def values(self, field: str, start: str, within: Query) -> list[str]:
        check_deadline()
        return self._engine.values(field, start, within)

    def documents(self, query: Query) -> Iterator[Document]:
        """Every match, however many there are."""
        after = None
        while True:
            hits = self.search(Request(query, "filing", BATCH, after=after)).hits
            yield from (hit.document for hit in hits)
            if len(hits) < BATCH:
                return
            after = hits[-1].cursor

    def version(self) -> str:
        """Asked once a request, since Elasticsearch takes a round trip to tell it."""
        known = _this_request()
        if _VERSION not in known:
            known[_VERSION] = self._engine.version()
        return str(known[_VERSION])

    def remembered(
        self,
        key: Hashable,
        work: Callable[[], Answer],
        worth: Callable[[Answer], bool] = lambda _: True,
        size: Callable[[Answer], int] = lambda _: 0,
    ) -> Answer:
        """The answer of `work`, kept until the index changes if it is `worth` keeping."""
        key = (self.version(), key)
        answer: Answer | None = self.cache.get(key)
        if answer is None:
            answer = work()
            if worth(answer):
                self.cache.put(key, answer, size(answer))
        return answer

    def check(self) -> None:
        self._engine.check()

    def entity(self, entity_id: str) -> Document:
        """Raises NotHeld. The document's ID differs from the one asked for when that was merged away."""
        found = self.entities([entity_id]) if len(entity_id) <= MAX_VALUE_LENGTH else {}
        if entity_id not in found:
            raise NotHeld(entity_id)
        return found[entity_id]

    def entities(self, entity_ids: Iterable[str]) -> dict[str, Document]:
        """The entities that are held, in the order asked and by the IDs asked for."""
        return {name: _entity_in(holder, name) for name, holder in self.holders(entity_ids).items()}

    def holders(self, entity_ids: Iterable[str]) -> dict[str, Document]:
        """As `entities`, but for a carried entity the manifestation that carries it."""
        wanted = tuple(dict.fromkeys(entity_ids))
        batches = [wanted[start : start + BATCH] for start in range(0, len(wanted), BATCH)]
        requests = [Request(Terms("ids", batch), limit=2 * len(batch)) for batch in batches]
        documents = [hit.document for results in self.search_many(requests) for hit in results.hits]
        holders = {name: each for each in documents for name in (*each.aliases, *each.carries)}
        holders |= {each.id: each for each in documents}
        return {name: holders[name] for name in wanted if name in holders}

    def namings(self, entity_ids: Iterable[str]) -> dict[str, Naming]:
        """As `entities`. The same authors and subjects label page after page, so they are kept."""
        wanted = list(entity_ids)
        if not wanted:
            return {}
        version, kept = self._namings
        if version != self.version() or len(kept) > KEPT_NAMINGS:
            _, kept = self._namings = self.version(), {}
        for name, document in self.entities(name for name in wanted if name not in kept).items():
            own = document.entity
            kept[name] = Naming(document.label, [Name(own.label, own.reading, own.romanized), *own.variants])
        return {name: kept[name] for name in wanted if name in kept}

    def _update_statuses(self, answers: list[Results]) -> None:
        for hit in (hit for results in answers for hit in results.hits):
            for copy in (hit.document.entity, *hit.document.items):
                if copy.holding and (copy.holding.barcode or copy.holding.availability):
                    self._statuses_of(copy.source_name).apply(copy)

    def _statuses_of(self, source: str) -> LatestStatuses:
        version, kept = self._statuses
        if version != self.version():
            _, kept = self._statuses = self.version(), {}
        if source not in kept:
            hits = self._engine.search(Request(Terms("owner", (OWNER_PREFIX + source,)), limit=1)).hits
            kept[source] = from_document(hits[0].document) if hits else NO_STATUSES
        return kept[source]


def _this_request() -> dict[str, Any]:
    return flask.request.environ if flask.has_request_context() else {}


def _entity_in(document: Document, entity_id: str) -> Document:
    return carried.present(document, entity_id) if entity_id in document.carries else document


def _for_staff(results: Results) -> Results:
    return results


def _for_patrons(results: Results) -> Results:
    """Cataloguers' notes (#43.6, #46.5) are for staff only."""
    for hit in results.hits:
        for link in hit.document.links:
            link.note = ""
        entities = [hit.document.entity, *hit.document.items]
        while entities:
            entity = entities.pop()
            if entity.notes:
                entity.notes = [note for note in entity.notes if not note.staff]
            for stated in entity.links:
                stated.note = ""
            entities += entity.items
    return results
