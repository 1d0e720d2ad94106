"""The indices of one catalogue: one for each fresh build, and an alias that names the live one."""

import re
import secrets
from collections.abc import Mapping
from typing import Any, NamedTuple

from elasticsearch import NotFoundError

from catalog.engines.elastic.connection import GLANCE_TIMEOUT, WRITE_TIMEOUT, Connection
from catalog.engines.naming import NAME_PATTERN, fresh_name, is_up_to_date
from catalog.schema import Kind

WRITE_MARK = "write_mark"  # the field that tells which writer last wrote a document

_MAPPINGS: dict[Kind, dict[str, Any]] = {
    Kind.TEXT: {"type": "text", "analyzer": "whitespace", "norms": False},
    Kind.KEYWORD: {"type": "keyword", "doc_values": False},
    # Prepared by the load, so that the first patron after it does not wait.
    Kind.FACET: {"type": "keyword", "eager_global_ordinals": True},
    Kind.NUMBER: {"type": "long"},
    Kind.SORT_KEY: {"type": "keyword"},
}


class Live(NamedTuple):
    name: str
    change: str


class Indices:
    def __init__(self, connection: Connection, alias: str, fields: Mapping[str, Kind], shards: int) -> None:
        self._connection = connection
        self._alias = alias
        self._fields = fields
        self._shards = shards

    def live(self) -> Live | None:
        client = self._connection.client(GLANCE_TIMEOUT)
        try:
            found = client.indices.get_mapping(index=self._alias, filter_path="*.mappings._meta.change")
        except NotFoundError:
            return None
        for index, description in found.items():
            return Live(index, description["mappings"]["_meta"]["change"])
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
            "body": {"type": "text", "index": False, "store": True},
        }
        self._connection.client(WRITE_TIMEOUT).indices.create(
            index=index,
            # Only a writer refreshes, so what is searchable changes only together with the version.
            settings={"number_of_shards": self._shards, "number_of_replicas": 0, "refresh_interval": -1},
            # The store is the truth, and `body` has all that a page shows: the source is never read.
            mappings={"dynamic": False, "_source": {"enabled": False}, "properties": properties},
        )
        return index

    def refresh(self, index: str) -> None:
        """Make what is written searchable, and change the version."""
        indices = self._connection.client(WRITE_TIMEOUT).indices
        shards = indices.refresh(index=index)["_shards"]
        indices.put_mapping(index=index, meta={"change": secrets.token_hex(6)})
        if shards["failed"]:
            raise self._connection.refusal(503, f"part of {index} could not be made searchable")

    def switch_to(self, index: str) -> None:
        indices = self._connection.client(WRITE_TIMEOUT).indices
        indices.put_settings(index=index, settings={"auto_expand_replicas": "0-1"})
        leaving = [name for name, is_live in self._own().items() if is_live]
        indices.update_aliases(
            actions=[{"remove": {"index": name, "alias": self._alias}} for name in leaving]
            + [{"add": {"index": index, "alias": self._alias}}]
        )

    def drop_all_but_live(self) -> None:
        for index, is_live in self._own().items():
            if not is_live:
                self._connection.client(WRITE_TIMEOUT).indices.delete(index=index, ignore_unavailable=True)

    def _own(self) -> dict[str, bool]:
        """Whether each is live. Another catalogue's prefix may begin like ours, so all the name must fit."""
        found = self._connection.client(WRITE_TIMEOUT).indices.get_alias(index=f"{self._alias}-*")
        return {
            index: self._alias in description["aliases"]
            for index, description in found.items()
            if re.fullmatch(NAME_PATTERN, index.removeprefix(f"{self._alias}-"))
        }
