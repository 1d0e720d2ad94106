"""A sliding view of a stream, for cutting records out of it with regular expressions."""

from __future__ import annotations

import re
from collections.abc import Iterator

from indexer.readers import limits

_OVERLAP = 256  # no pattern's match is longer, so none is missed where two chunks meet
_SLIDE_AFTER = 1 << 18


class Window:
    """Offsets are into `data`, and hold until the next `skip_to`."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self.data = bytearray()
        self.forgotten = 0  # bytes of the stream before `data`
        self._chunks = chunks
        self._line = 1
        self._counted = 0

    def skip_to(self, pattern: re.Pattern[bytes], at: int) -> re.Match[bytes] | None:
        """The next match, however far away. What lies before it may be forgotten."""
        while True:
            if at > _SLIDE_AFTER:
                self.line(at)
                del self.data[:at]
                self.forgotten += at
                self._counted = at = 0
            if found := pattern.search(self.data, at):
                return found
            at = max(at, len(self.data) - _OVERLAP)
            if not self._extend():
                return None

    def search(self, pattern: re.Pattern[bytes], at: int, start: int) -> re.Match[bytes] | None:
        """The next match, reading no further than the largest record that could begin at `start`."""
        while not (found := pattern.search(self.data, at)):
            at = max(at, len(self.data) - _OVERLAP)
            if len(self.data) - start > limits.MAX_RECORD_BYTES or not self._extend():
                return None
        return found

    def line(self, at: int) -> int:
        """The line number at an offset. Offsets must be asked for in order."""
        self._line += self.data.count(b"\n", self._counted, at)
        self._counted = at
        return self._line

    def _extend(self) -> bool:
        chunk = next(self._chunks, None)
        self.data += chunk or b""
        return chunk is not None
