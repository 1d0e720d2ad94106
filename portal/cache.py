"""Answers that are slow to work out and often asked again, such as the facets of a broad search."""

from collections import OrderedDict
from collections.abc import Hashable
from threading import Lock
from typing import Any

CAPACITY = 256


class Cache:
    """Keys include the index's version, so a load makes old entries unreachable and they age out."""

    def __init__(self) -> None:
        self._entries: OrderedDict[Hashable, Any] = OrderedDict()
        self._lock = Lock()

    def get(self, key: Hashable) -> Any:
        """None if nothing is kept. Requests share what is, so it must not be altered."""
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
            return self._entries.get(key)

    def put(self, key: Hashable, answer: Any) -> None:
        with self._lock:
            self._entries[key] = answer
            if len(self._entries) > CAPACITY:
                self._entries.popitem(last=False)
