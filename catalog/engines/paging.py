"""Sorts and cursors. A cursor holds its hit's place in the order, so it outlives changes to the index."""

import base64
from typing import NamedTuple

import msgspec

from catalog.engines.interface import MAX_WINDOW, BadCursor, EngineError, Request, Sort
from catalog.engines.long_values import MAX_VALUE_BYTES
from catalog.query import MAX_POINTS


class Order(NamedTuple):
    field: str
    descending: bool


ORDERS: dict[Sort, Order] = {
    "relevance": Order("rank", True),
    "newest": Order("newest", True),
    "oldest": Order("oldest", True),
    "filing": Order("filing", False),
    "filing_reversed": Order("filing", True),
}


class Place(NamedTuple):
    points: int
    value: int | str  # of the sort's field


_decode = msgspec.json.Decoder(tuple[str, int, int | str]).decode


def cursor_for(sort: Sort, points: int, value: int | str) -> str:
    # It names the field, not the sort: one cursor leads both ways through the filing order.
    encoded = msgspec.json.encode((ORDERS[sort].field, points, value))
    return base64.urlsafe_b64encode(encoded).rstrip(b"=").decode()


def start_of(request: Request) -> Place | None:
    """The place that the request starts behind. Refuses a window or a cursor that cannot be served."""
    if request.offset < 0 or request.limit < 0 or request.offset + request.limit > MAX_WINDOW:
        raise EngineError(f"Only the first {MAX_WINDOW:,} results can be reached without a cursor.")
    if request.after is None:
        return None
    try:
        field, points, value = _decode(base64.b64decode(request.after + "==", b"-_", validate=False))
    except (ValueError, msgspec.DecodeError):
        raise BadCursor("The cursor is damaged.") from None
    if isinstance(value, str):
        fits = field == "filing" and len(value.encode()) <= MAX_VALUE_BYTES
    else:
        fits = field != "filing" and abs(value) < 2**53
    most_points = MAX_POINTS - 1 if request.sort == "relevance" else 0
    if not fits or field != ORDERS[request.sort].field or not 0 <= points <= most_points:
        raise BadCursor("The cursor belongs to another sort order.")
    return Place(points, value)
