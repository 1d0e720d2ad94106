"""What OAI-PMH and SRU wrap a record in, whatever its format."""

from __future__ import annotations

import re
from typing import NamedTuple

from indexer.readers import xml

_DECLARATION = re.compile(r"^\s*<\?xml[^>]*>")


class Header(NamedTuple):
    """What OAI-PMH says of a record."""

    name: str = ""  # its OAI identifier
    stamp: str = ""  # YYYYMMDDhhmmss, or its beginning
    deleted: bool = False


def header_of(wrapper: xml.Element) -> Header:
    """Empty unless the element is OAI-PMH's `record`."""
    header = wrapper.find("{*}header")
    if header is None:
        return Header()
    return Header(
        (header.findtext("{*}identifier") or "").strip(),
        re.sub("[^0-9]", "", header.findtext("{*}datestamp") or "")[:14],
        (header.get("status") or "").strip() == "deleted",
    )


def unpacked(wrapper: xml.Element) -> xml.Element:
    """The record that SRU sent as escaped text (recordPacking=string), or else the element itself."""
    packed = wrapper.find("{*}recordData")
    if packed is None or len(packed) or not (text := (packed.text or "").strip()):
        return wrapper
    return xml.parse(_DECLARATION.sub("", text).strip().encode())
