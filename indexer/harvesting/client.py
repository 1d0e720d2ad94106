"""Asks a repository politely: one request at a time, backing off when it is busy, within limits."""

import re
import zlib
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from time import monotonic, sleep
from typing import TYPE_CHECKING
from urllib.parse import parse_qsl, urlencode, urlsplit

from indexer.readers.limits import MEGABYTE

if TYPE_CHECKING:
    from httpx import Response

USER_AGENT = "Tadoru (library discovery portal; OAI-PMH harvester)"
PAUSES = (1, 2, 5, 15, 30, 60, 120, 300)  # seconds
LONGEST_PAUSE = 3600
SILENCE_SECONDS = 180  # NDL can take 40 seconds over a page
PAGE_SECONDS = 900
MAX_PAGE_BYTES = 128 * MEGABYTE
_TRIES_TO_FIND = 3  # a server that has never answered is more likely mistyped than busy
_BUSY = frozenset({408, 429, 500, 502, 503, 504})
_ARGUMENTS = frozenset({"verb", "metadataPrefix", "set", "from", "until", "resumptionToken", "identifier"})
_OPENING = re.compile(rb"<(?:[\w.-]{1,40}:)?OAI-PMH[\s>]")
_CLOSING = re.compile(rb"</(?:[\w.-]{1,40}:)?OAI-PMH\s*>")


class HarvestError(Exception):
    """A harvest cannot go on; the message says why. The next one starts where this one stopped."""


class Refused(HarvestError):
    """The server answered, but not in OAI-PMH."""


class _Busy(Exception):
    def __init__(self, cause: str, seconds: float = 0) -> None:
        super().__init__(cause)
        self.seconds = seconds


class Client:
    def __init__(self, url: str) -> None:
        import httpx  # only now: no other command has a use for it

        try:
            parts = urlsplit(url.strip())
            httpx.URL(url.strip())
        except (ValueError, httpx.InvalidURL) as error:
            raise HarvestError(f"The repository's address is not a URL: {error}") from None
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise HarvestError("A repository's address begins with http:// or https:// and a host.")
        # People paste the address of a response, such as ...?verb=Identify.
        self._own = [(name, value) for name, value in parse_qsl(parts.query) if name not in _ARGUMENTS]
        self._base = parts._replace(query="", fragment="")
        # A password or a key in the address stays out of messages and of the store.
        self.name = self._base._replace(netloc=parts.netloc.rpartition("@")[2]).geturl()
        self.identity = f"{self.name}?{urlencode(self._own)}"
        self._answered = False
        self._http = httpx.Client(
            headers={"User-Agent": USER_AGENT, "Accept-Encoding": "gzip"},
            timeout=httpx.Timeout(SILENCE_SECONDS, connect=20),
        )

    def get(self, arguments: dict[str, str]) -> bytes:
        """A whole OAI-PMH response."""
        url = self._base._replace(query=urlencode([*self._own, *arguments.items()])).geturl()
        tries = 0
        while True:
            try:
                return self._attempt(url)
            except _Busy as busy:
                tries += 1
                if busy.seconds > LONGEST_PAUSE:
                    raise HarvestError(f"{self.name} asks to be left for {busy.seconds:,.0f} s.") from None
                if tries > len(PAUSES) or (not self._answered and tries >= _TRIES_TO_FIND):
                    raise HarvestError(f"{self.name} failed {tries} times: {busy}.") from None
                sleep(max(busy.seconds, PAUSES[tries - 1]))

    def close(self) -> None:
        self._http.close()

    def _attempt(self, url: str) -> bytes:
        import httpx

        try:
            # Redirects are followed here, because httpx would read their bodies without a limit.
            for _ in range(6):
                with self._http.stream("GET", url) as response:
                    self._answered = True
                    if response.next_request is None:
                        return self._whole(response)
                    url = str(response.next_request.url)
            raise HarvestError(f"{self.name} redirects without end.")
        except (httpx.UnsupportedProtocol, httpx.InvalidURL):
            raise HarvestError(f"{self.name} redirects to an address that is not http or https.") from None
        except (httpx.RequestError, zlib.error) as error:
            raise _Busy(str(error).rstrip(".") or type(error).__name__) from None

    def _whole(self, response: "Response") -> bytes:
        status = f"HTTP {response.status_code}"
        if response.status_code in _BUSY:
            raise _Busy(status, _seconds(response.headers.get("Retry-After", "")))
        packed = "gzip" in response.headers.get("Content-Encoding", "").lower()
        unpacker, body, deadline = zlib.decompressobj(31), bytearray(), monotonic() + PAGE_SECONDS
        for chunk in response.iter_raw():
            body += unpacker.decompress(chunk, MAX_PAGE_BYTES + 1 - len(body)) if packed else chunk
            if len(body) + len(unpacker.unused_data) > MAX_PAGE_BYTES:
                raise HarvestError(f"{self.name} sent over {MAX_PAGE_BYTES:,} bytes (MAX_PAGE_BYTES).")
            if monotonic() > deadline:
                raise _Busy(f"a page took more than {PAGE_SECONDS} s")
        if not body and response.is_success:
            raise _Busy("the response is empty")
        if not _OPENING.search(body, 0, 1 << 16):
            raise Refused(f"{self.name} did not answer in OAI-PMH ({status}). Check the address.")
        if not _CLOSING.search(body[-(1 << 16) :]):
            raise _Busy("the response was cut short")
        return bytes(body)


def _seconds(retry_after: str) -> float:
    """Retry-After is a number of seconds or a date."""
    if retry_after.strip().isdecimal():
        return float(retry_after)
    with suppress(ValueError, TypeError, OverflowError):
        return (parsedate_to_datetime(retry_after) - datetime.now(UTC)).total_seconds()
    return 0
