"""Cursors of the portal's own orders: a few strings, packed for a URL."""

import base64

import msgspec

from catalog.engines.interface import BadCursor


def pack(*parts: str) -> str:
    return base64.urlsafe_b64encode(msgspec.json.encode(parts)).rstrip(b"=").decode()


def unpack(cursor: str, length: int) -> list[str]:
    try:
        parts = msgspec.json.decode(base64.urlsafe_b64decode(cursor + "=="), type=list[str])
    except (ValueError, msgspec.DecodeError):
        raise BadCursor(cursor) from None
    if len(parts) != length:
        raise BadCursor(cursor)
    return parts
