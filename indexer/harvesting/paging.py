"""Walks a repository's list, a span of dates and a page at a time."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from hashlib import blake2b
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from indexer.harvesting.client import Client, HarvestError, Refused
from indexer.harvesting.repository import Repository, answered_at
from indexer.harvesting.responses import Response, read_response

SPAN = timedelta(days=364)  # with both end days, within NDL's year
MAX_RESTARTS = 3
MAX_EMPTY_PAGES = 1000
MAX_PAGES = 1_000_000


class Position(msgspec.Struct, frozen=True):
    """Everything changed before `start` has been fetched, and the list from there as far as `token`."""

    start: datetime | None = None
    token: str = ""
    reaches: datetime | None = None  # the next `start`, once this list has ended
    last: bool = False  # whether this list ends the run
    until: datetime | None = None  # what the run that began this list was asked for
    firsts: tuple[datetime, ...] = ()  # the first dates that have been acted on

    def restarted(self) -> "Position":
        return Position(self.start, firsts=self.firsts)


class Page(NamedTuple):
    body: bytes  # empty if it has no records
    share: float
    after: Position


def pages(
    client: Client, repository: Repository, set_spec: str, position: Position, until: datetime | None
) -> Iterator[Page]:
    if position.until != until:
        position = position.restarted()
    by_year, restarts, empty = repository.is_ndl, 0, 0
    seen: set[bytes] = set()
    for _ in range(MAX_PAGES):
        if position.token:
            body, response = _resume(client, position.token)
            if response.errors.keys() - {"noRecordsMatch"}:
                # A list has no order, so only its beginning is a safe place to go on from.
                position, restarts = position.restarted(), restarts + 1
                seen.clear()
                yield Page(b"", 0, position)
                if restarts > MAX_RESTARTS:
                    raise HarvestError(f"{client.name} keeps refusing its tokens: {response.complaint()}")
                continue
        else:
            if until and position.start and position.start > until:
                return
            arguments, end = _span(repository, position.start, until, by_year)
            body = client.get(arguments | ({"set": set_spec} if set_spec else {}))
            response = read_response(body)
            if "badArgument" in response.errors and not by_year:
                by_year = True  # it may have NDL's rules under another name
                continue
            if response.errors.keys() - {"noRecordsMatch"}:
                raise HarvestError(f"{client.name} refused the request: {response.complaint()}")
            now = answered_at(response)
            last = end is None or end == until or end >= now
            position = replace(position, reaches=min(end or now, now), last=last, until=until)

        token = response.facts.get("resumptionToken", "")
        digest = blake2b(b"".join(piece.raw for piece in response.records), digest_size=16).digest()
        empty = 0 if response.records or not token else empty + 1
        if token and ((response.records and digest in seen) or empty > MAX_EMPTY_PAGES):
            yield Page(b"", 0, position.restarted())
            raise HarvestError(f"{client.name} sends the same pages without end.")
        seen.add(digest)
        done = not token and position.last
        position = replace(position, token=token)
        if not token:
            position = replace(position, start=position.reaches).restarted()
            seen.clear()
        yield Page(body if response.records else b"", response.share, position)
        if done:
            return
    raise HarvestError(f"{client.name} sent {MAX_PAGES:,} pages in one run (MAX_PAGES).")


def _resume(client: Client, token: str) -> tuple[bytes, Response]:
    try:
        body = client.get({"verb": "ListRecords", "resumptionToken": token})
    except Refused as error:  # some servers answer an expired token with a plain 400 or 404
        return b"", Response([], {}, {"badResumptionToken": str(error)}, {}, 0)
    return body, read_response(body)


def _span(
    repository: Repository, start: datetime | None, end: datetime | None, by_year: bool
) -> tuple[dict[str, str], datetime | None]:
    if by_year:
        start = start or repository.earliest
        if start is None:
            raise HarvestError("The repository needs a first date. Give one with --from.")
        # A span that would end in the future is left open: it then runs for a year, past today.
        if start < min(end or datetime.max, datetime.now()) - SPAN:
            end = start + SPAN
        elif end and end > datetime.now() + timedelta(days=1):
            end = None
    arguments = {"verb": "ListRecords", "metadataPrefix": repository.prefix}
    dates = {name: repository.stamp(moment) for name, moment in (("from", start), ("until", end)) if moment}
    return arguments | dates, end
