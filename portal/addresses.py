"""Which addresses from records may be followed."""

import re
from urllib.parse import urlsplit

_NOT_IN_ADDRESS = re.compile(r"[\s\x00-\x1f\x7f\\]")


def is_web_address(address: str) -> bool:
    """Only http and https addresses may become links: a record can hold `javascript:` as easily."""
    try:
        parts = urlsplit(address)
    except ValueError:
        return False
    return parts.scheme in ("http", "https") and bool(parts.hostname) and not _NOT_IN_ADDRESS.search(address)
