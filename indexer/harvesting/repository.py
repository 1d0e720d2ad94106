"""What a repository offers, and how it counts time. Times here are naive, on the repository's own clock."""

from datetime import UTC, datetime, timedelta, timezone
from typing import NamedTuple
from urllib.parse import urlsplit

from indexer.harvesting.client import Client, HarvestError
from indexer.harvesting.responses import Response, read_response

_JST = timezone(timedelta(hours=9))
# The formats that the readers know, the richest first, by a part of the namespace or by the prefix.
_PREFERRED = (
    ("", "dcndl"),
    ("loc.gov/MARC21/slim", "marcxml"),
    ("", "marc21"),
    ("", "dcndl_v3"),
    ("", "dcndl_simple"),
    ("/oai_dc", "oai_dc"),
)


class Repository(NamedTuple):
    prefix: str
    is_ndl: bool
    counts_seconds: bool
    earliest: datetime | None

    def stamp(self, moment: datetime) -> str:
        return moment.isoformat(timespec="seconds") + "Z" if self.counts_seconds else str(moment.date())

    def moment(self, text: str, end_of_day: bool = False) -> datetime | None:
        """A date as a librarian gives it. NDL's clock is JST, although it writes Z."""
        if not text:
            return None
        try:
            given = datetime.fromisoformat(text.removesuffix("Z"))
            if given.tzinfo:
                return given.astimezone(_JST if self.is_ndl else UTC).replace(tzinfo=None)
        except (ValueError, OverflowError):
            raise HarvestError(f"{text} is not a date such as 2026-04-01 or 2026-04-01T09:00:00.") from None
        return given.replace(hour=23, minute=59, second=59) if end_of_day and len(text) <= 10 else given


def identify(client: Client, prefix: str) -> Repository:
    facts = read_response(client.get({"verb": "Identify"})).facts
    return Repository(
        prefix or _best_prefix(client),
        (urlsplit(client.name).hostname or "").endswith(".ndl.go.jp")
        or ".ndl.go.jp/" in facts.get("baseURL", ""),
        "hh" in facts.get("granularity", ""),
        _as_written(facts.get("earliestDatestamp", "")),
    )


def answered_at(response: Response) -> datetime:
    """Taken as written. Should NDL's be true UTC, nine hours are asked for twice and nothing is missed."""
    written = _as_written(response.facts.get("responseDate", ""))
    return written or datetime.now(UTC).replace(tzinfo=None) - timedelta(days=1)


def _as_written(text: str) -> datetime | None:
    try:
        moment = datetime.fromisoformat(text)
        return (moment.astimezone(UTC) if moment.tzinfo else moment).replace(tzinfo=None)
    except (ValueError, OverflowError):
        return None


def _best_prefix(client: Client) -> str:
    offered = read_response(client.get({"verb": "ListMetadataFormats"})).formats
    for namespace, usual in _PREFERRED:
        fitting = [
            prefix
            for prefix, uri in offered.items()
            if prefix.lower() == usual or (namespace and namespace in uri)
        ]
        if fitting:
            return min(fitting, key=lambda prefix: (prefix.lower() != usual, prefix))
    return "oai_dc"  # the protocol requires it of every repository
