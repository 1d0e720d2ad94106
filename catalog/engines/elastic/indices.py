"""The indices of one catalogue: one for each fresh build, and an alias that names the live one."""

import re
import secrets
from collections.abc import Mapping
from typing import Any, NamedTuple

from elasticsearch import Elasticsearch, NotFoundError

from catalog.engines.elastic.connection import Connection
from catalog.engines.naming import NAME_PATTERN, fresh_name, is_up_to_date
from catalog.schema import Kind
from catalog.settings import Settings

WRITE_MARK = "write_mark"  # the field that tells which writer last wrote a document
REPLICA_WAITS = 18  # of five seconds each, in a row, with no copying under way

_MAPPINGS: dict[Kind, dict[str, Any]] = {
    Kind.TEXT: {"type": "text", "analyzer": "whitespace", "norms": False},
    Kind.KEYWORD: {"type": "keyword", "doc_values": False},
    Kind.LISTED: {"type": "keyword"},
    # Prepared by the load, so that the first patron after it does not wait.
    Kind.FACET: {"type": "keyword", "eager_global_ordinals": True},
    Kind.NUMBER: {"type": "long"},
    Kind.SORT_KEY: {"type": "keyword"},
}


class Live(NamedTuple):
    name: str
    change: str
    documents: int  # as the last writer left it; 0 while one may be deleting


class Indices:
    def __init__(self, connection: Connection, settings: Settings, fields: Mapping[str, Kind]) -> None:
        self._connection = connection
        self._alias = settings.index
        self._fields = fields
        self._shards = settings.elasticsearch_shards
        self._replicas = settings.elasticsearch_replicas

    def live(self) -> Live | None:
        return self._connection.glance(self._live)

    def _live(self, client: Elasticsearch) -> Live | None:
        try:
            found = client.indices.get_mapping(index=self._alias, filter_path="*.mappings._meta")
        except NotFoundError:
            return None
        for index, description in found.items():
            meta = description["mappings"]["_meta"]
            return Live(index, meta.get("change", ""), meta.get("documents", 0))
        return None

    def up_to_date(self) -> str | None:
        """The live index, if it has today's fields."""
        live = self.live()
        fits = live and is_up_to_date(live.name.removeprefix(f"{self._alias}-"), self._fields)
        return live.name if live and fits else None

    def create(self) -> str:
        index = f"{self._alias}-{fresh_name(self._fields)}"
        properties = {name: _MAPPINGS[kind] for name, kind in self._fields.items()} | {
            WRITE_MARK: _MAPPINGS[Kind.KEYWORD],
            "body": {"type": "binary", "store": True},
        }
        self._connection.writing.indices.create(
            index=index,
            # Only a writer refreshes, so what is searchable changes only together with the version.
            settings={"number_of_shards": self._shards, "number_of_replicas": 0, "refresh_interval": -1},
            # The store is the truth, and `body` has all that a page shows: the source is never read.
            mappings={"dynamic": False, "_source": {"enabled": False}, "properties": properties},
        )
        return index

    def refresh(self, index: str, finished: bool = False) -> None:
        """Make what is written searchable, and change the version.

        A `finished` index is marked with its number of documents, by which a later loss of some shows.
        """
        client = self._connection.writing
        shards = client.indices.refresh(index=index)["_shards"]
        documents = client.count(index=index)["count"] if finished and not shards["failed"] else 0
        client.indices.put_mapping(index=index, meta={"change": secrets.token_hex(6), "documents": documents})
        if shards["failed"]:
            raise self._connection.refusal(503, f"part of {index} could not be made searchable")

    def replicate(self, index: str) -> None:
        """Copy a finished index, which is quicker than writing each document twice, and wait for it."""
        if not self._replicas:
            return
        client = self._connection.writing
        client.indices.put_settings(index=index, settings={"auto_expand_replicas": f"0-{self._replicas}"})
        idle = 0
        while idle < REPLICA_WAITS:
            health = client.options(ignore_status=408).cluster.health(
                index=index, wait_for_status="green", timeout="5s"
            )
            if health["status"] == "green":
                return
            idle = 0 if health["initializing_shards"] else idle + 1
        raise self._connection.refusal(
            503,
            "no node takes the new index's replicas, so it was not put to use. "
            "Check the nodes' disks and allocation rules, or lower `elasticsearch_replicas`.",
        )

    def switch_to(self, index: str) -> None:
        indices = self._connection.writing.indices
        leaving = [name for name, is_live in self._own().items() if is_live]
        indices.update_aliases(
            actions=[{"remove": {"index": name, "alias": self._alias}} for name in leaving]
            + [{"add": {"index": index, "alias": self._alias}}]
        )

    def drop_all_but_live(self, sparing: str = "") -> None:
        for index, is_live in self._own().items():
            if not is_live and index != sparing:
                self._connection.writing.indices.delete(index=index, ignore_unavailable=True)

    def _own(self) -> dict[str, bool]:
        """Whether each is live. Another catalogue's prefix may begin like ours, so all the name must fit."""
        found = self._connection.writing.indices.get_alias(index=f"{self._alias}-*")
        return {
            index: self._alias in description["aliases"]
            for index, description in found.items()
            if re.fullmatch(NAME_PATTERN, index.removeprefix(f"{self._alias}-"))
        }
