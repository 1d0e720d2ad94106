"""The facets of broad searches, which are the slow ones and the ones that are asked again."""

from collections import OrderedDict
from collections.abc import Hashable
from threading import Lock

from portal.search.results import FacetValues

BROAD = 2000  # matches
CAPACITY = 256  # searches


class FacetCache:
    """Keys include the index's version, so a load makes old entries unreachable and they age out."""

    def __init__(self) -> None:
        self._entries: OrderedDict[Hashable, list[FacetValues]] = OrderedDict()
        self._lock = Lock()

    def get(self, key: Hashable) -> list[FacetValues] | None:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
            return self._entries.get(key)

    def offer(self, key: Hashable, facets: list[FacetValues], total: int) -> None:
        if total < BROAD:
            return
        with self._lock:
            self._entries[key] = facets
            if len(self._entries) > CAPACITY:
                self._entries.popitem(last=False)
