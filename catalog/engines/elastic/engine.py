"""The Elasticsearch engine."""

import time
from binascii import a2b_base64
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from itertools import dropwhile, takewhile

import msgspec
from elasticsearch import ConnectionTimeout, Elasticsearch

from catalog.documents import decode_document
from catalog.engines.elastic.connection import Connection
from catalog.engines.elastic.counts import aggregations, exact_counts, walk_values
from catalog.engines.elastic.indices import Indices
from catalog.engines.elastic.queries import Json, matching, scoring
from catalog.engines.elastic.writer import BulkWriter
from catalog.engines.interface import (
    EngineError,
    EngineUnavailable,
    Hit,
    IndexDamaged,
    Request,
    Results,
    Writer,
)
from catalog.engines.paging import ORDERS, cursor_for, start_of
from catalog.engines.simplifying import most_points
from catalog.query import Prefix, Query, every
from catalog.schema import Kind
from catalog.settings import Settings

_PAUSES = (0, 0.1, 0.3)  # seconds before a search is sent again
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
    def __init__(self, settings: Settings, fields: Mapping[str, Kind]) -> None:
        self._connection = Connection(settings)
        self._alias = settings.index
        self._fields = fields
        self._indices = Indices(self._connection, settings, fields)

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
            if request.one_a_work:  # Elasticsearch cannot collapse under a cursor
                search["collapse"] = {"field": "sole_work"}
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
            document = decode_document(a2b_base64(hit["fields"]["body"][0]))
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

        A search fails if a rebuild drops its index or a node dies under it, and is then sent again.
        """
        seconds = self._connection.time_limit
        limit = {"timeout": f"{max(1, round(seconds * 1000))}ms"}
        body = b"".join(b"{}\n%b\n" % msgspec.json.encode(search | limit) for search in searches)
        pauses = iter(_PAUSES)
        while True:
            answers = self._connection.search(partial(self._send, body))
            if any(answer.get("timed_out") for answer in answers):
                raise EngineUnavailable(f"A search took longer than `elasticsearch_timeout` ({seconds:g} s).")
            answers = [{} if self._finds_no_index(answer) else answer for answer in answers]
            failure = next(filter(None, map(self._failure, answers)), None)
            if failure is None:
                return answers
            if (pause := next(pauses, None)) is None:
                raise failure
            time.sleep(pause)

    def _send(self, body: bytes, client: Elasticsearch) -> list[Json]:
        try:
            answers: list[Json] = client.perform_request(
                "POST",
                f"/{self._alias}/_msearch",
                params={"filter_path": _ANSWER_PARTS},
                headers={"accept": "application/json", "content-type": "application/x-ndjson"},
                body=body,
            )["responses"]
        except ConnectionTimeout:
            return [{"timed_out": True}]
        return answers

    def _finds_no_index(self, answer: Json) -> bool:
        error = answer.get("error", {})
        return bool(error.get("type") == "index_not_found_exception" and error.get("index") == self._alias)

    def _failure(self, answer: Json) -> EngineError | None:
        if answer.get("error", {}).get("type") == "index_closed_exception":
            return self._damaged("it is closed")
        if "error" in answer:
            return self._connection.refusal(answer["status"], answer["error"])
        shards = answer.get("_shards")
        if shards and (shards["failed"] or shards["successful"] < shards["total"]):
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
        switched = ""
        try:
            with closing(
                BulkWriter(self._connection, index, self._fields, refresh, fresh=not live)
            ) as writer:
                yield writer
                with self._connection.reporting():
                    writer.finish()
                    self._indices.refresh(index, finished=True)
                    if not live:
                        self._indices.replicate(index)
                        # A node that has not yet heard of the switch would call the new index unused.
                        switched = index
                        self._indices.switch_to(index)
        finally:
            if not live:
                # What cannot be dropped now is dropped by the next writer.
                with suppress(EngineError), self._connection.reporting():
                    self._connection.refuse_if_silent()
                    self._indices.drop_all_but_live(sparing=switched)

    def identity(self) -> str | None:
        name = self._indices.up_to_date()
        try:
            if name:
                self.check()
        except IndexDamaged:
            return None
        except EngineError:
            pass  # shards that do not answer may come back, and must not stand in the way of a rebuild
        return name

    def version(self) -> str:
        live = self._indices.live()
        return f"{live.name}.{live.change}" if live else ""

    def check(self, *, thorough: bool = False) -> None:
        """A search, because a cluster may be up without all of the index, and search without a master.

        Elasticsearch checks its own files, so there is nothing more to do for `thorough`.
        """
        live = self._indices.live()
        answer = self._ask({"size": 0, "track_total_hits": True})
        found = answer["hits"]["total"]["value"] if answer else 0
        if live and found < live.documents and self._indices.live() == live:  # else a load came in between
            raise self._damaged(f"it has {found:,} of its {live.documents:,} documents")

    def _damaged(self, fault: str) -> IndexDamaged:
        return IndexDamaged(
            f"The Elasticsearch index {self._alias} is damaged: {fault}. Run `tadoru rebuild`."
        )

    def close(self) -> None:
        self._connection.close()
