"""The Elasticsearch engine."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from itertools import dropwhile, takewhile

import msgspec

from catalog.documents import decode_document
from catalog.engines.elastic.connection import GLANCE_TIMEOUT, SEARCH_TIMEOUT, Connection
from catalog.engines.elastic.counts import aggregations, exact_counts, walk_values
from catalog.engines.elastic.indices import Indices
from catalog.engines.elastic.queries import Json, matching, scoring
from catalog.engines.elastic.writer import BulkWriter
from catalog.engines.interface import EngineError, Hit, Request, Results, Writer
from catalog.engines.paging import ORDERS, cursor_for, start_of
from catalog.engines.simplifying import most_points
from catalog.query import Prefix, Query, every
from catalog.schema import Kind

_ATTEMPTS = 3
_ANSWER_PARTS = ",".join(
    f"responses.{part}"
    for part in (
        "status",
        "error",
        "timed_out",
        "_shards",
        "aggregations",
        "hits.total",
        "hits.hits.fields",
        "hits.hits.sort",
    )
)


class ElasticsearchEngine:
    def __init__(
        self, connection: Connection, alias: str, fields: Mapping[str, Kind], shards: int = 1
    ) -> None:
        self._connection = connection
        self._alias = alias
        self._fields = fields
        self._indices = Indices(connection, alias, fields, shards)

    def search(self, request: Request) -> Results:
        return self.search_many([request])[0]

    def search_many(self, requests: Sequence[Request]) -> list[Results]:
        searches = [self._search_for(request) for request in requests]
        answers = self._ask_many(searches) if searches else []
        return [self._results(*each) for each in zip(requests, searches, answers, strict=True)]

    def _search_for(self, request: Request) -> Json:
        start = start_of(request)
        by_points = bool(request.limit and request.sort == "relevance" and most_points(request.query))
        search: Json = {
            "query": scoring(request.query) if by_points else {"bool": {"filter": matching(request.query)}},
            "size": request.limit,
            "track_total_hits": True,
        }
        if request.counts:
            search["aggs"] = aggregations(request.counts, self._fields)
        if not request.limit:
            return search
        field, descending = ORDERS[request.sort]
        order = {field: "desc" if descending else "asc"}
        search |= {"sort": ["_score", order] if by_points else [order], "stored_fields": ["body"]}
        # A cursor with points is above every match of a query that gives none.
        if start is None or (start.points and not by_points):
            return search | {"from": request.offset}
        after = list(start) if by_points else [start.value]
        return search | {"search_after": after, "size": request.offset + request.limit}

    def _results(self, request: Request, search: Json, answer: Json) -> Results:
        if not answer:
            return Results(0, [], {count.field: [] for count in request.counts})
        hits = []
        for hit in answer["hits"].get("hits", [])[search["size"] - request.limit :]:
            *score, value = hit["sort"]
            points = round(score[0]) if score else 0
            document = decode_document(hit["fields"]["body"][0])
            hits.append(Hit(document, cursor_for(request.sort, points, value), points))
        counts = {
            count.field: exact_counts(
                answer["aggregations"][count.field], count, self._fields, search["query"], self._ask
            )
            for count in request.counts
        }
        return Results(answer["hits"]["total"]["value"], hits, counts)

    def values(self, field: str, start: str, within: Query) -> list[str]:
        query = matching(every(within, Prefix(field, start)))
        values = (value for value, _ in walk_values(field, query, self._ask, start[:-1] or None))
        return list(takewhile(lambda value: value.startswith(start), dropwhile(start.__gt__, values)))

    def _ask(self, search: Json) -> Json:
        return self._ask_many([search])[0]

    def _ask_many(self, searches: list[Json]) -> list[Json]:
        """One whole answer for each search; an empty one if there is no index.

        A search that began on the old index just as a rebuild dropped it fails, and is sent again.
        """
        body = b"".join(b"{}\n%b\n" % msgspec.json.encode(search) for search in searches)
        for _ in range(_ATTEMPTS):
            with self._connection.reporting():
                answers: list[Json] = self._connection.client(SEARCH_TIMEOUT).perform_request(
                    "POST",
                    f"/{self._alias}/_msearch",
                    params={"filter_path": _ANSWER_PARTS},
                    headers={"accept": "application/json", "content-type": "application/x-ndjson"},
                    body=body,
                )["responses"]
            answers = [{} if self._finds_no_index(answer) else answer for answer in answers]
            failure = next(filter(None, map(self._failure, answers)), None)
            if failure is None:
                return answers
        assert failure
        raise failure

    def _finds_no_index(self, answer: Json) -> bool:
        error = answer.get("error", {})
        return bool(error.get("type") == "index_not_found_exception" and error.get("index") == self._alias)

    def _failure(self, answer: Json) -> EngineError | None:
        if "error" in answer:
            return self._connection.refusal(answer["status"], answer["error"])
        if answer and (answer["timed_out"] or answer["_shards"]["successful"] < answer["_shards"]["total"]):
            return self._connection.refusal(503, "only part of the index answered")
        return None

    @contextmanager
    def writing(self, *, fresh: bool = False) -> Iterator[Writer]:
        with self._connection.reporting():
            up_to_date = self._indices.up_to_date()
            live = None if fresh else up_to_date
            self._indices.drop_all_but_live()
            index = live or self._indices.create()
        refresh = partial(self._indices.refresh, index)
        try:
            with closing(
                BulkWriter(self._connection, index, self._fields, refresh, fresh=not live)
            ) as writer:
                yield writer
                with self._connection.reporting():
                    writer.finish()
                    if not live:
                        self._indices.switch_to(index)
        finally:
            if not live:
                # What cannot be dropped now is dropped by the next writer.
                with suppress(EngineError), self._connection.reporting():
                    self._indices.drop_all_but_live()

    def identity(self) -> str | None:
        with self._connection.reporting():
            return self._indices.up_to_date()

    def version(self) -> str:
        with self._connection.reporting():
            return ".".join(self._indices.live() or ())

    def check(self) -> None:
        with self._connection.reporting():
            self._connection.client(GLANCE_TIMEOUT).cluster.health(filter_path="status")

    def close(self) -> None:
        self._connection.close()
