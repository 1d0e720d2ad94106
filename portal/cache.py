"""Answers that are slow to work out and often asked again, such as the facets of a broad search."""

from collections import OrderedDict
from collections.abc import Hashable
from threading import Lock
from typing import Any

# Sizes count an answer's small parts, such as facet values. This many take some 40 MB.
CAPACITY = 200_000
LEAST_SIZE = 200


class Cache:
    """Keys include the index's version, so a load makes old entries unreachable and they age out."""

    def __init__(self) -> None:
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._size = 0
        self._lock = Lock()

    def get(self, key: Hashable) -> Any:
        """None if nothing is kept. Requests share what is, so it must not be altered."""
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def put(self, key: Hashable, answer: Any, size: int = LEAST_SIZE) -> None:
        size = max(size, LEAST_SIZE)
        with self._lock:
            if key in self._entries or size > CAPACITY:
                return
            self._entries[key] = answer, size
            self._size += size
            while self._size > CAPACITY:
                _, (_, freed) = self._entries.popitem(last=False)
                self._size -= freed
