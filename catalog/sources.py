"""The names of sources. A source is one library's system, or any other supplier of records."""

import re
import unicodedata

from catalog.settings import SettingsError

DEFAULT = "default"  # what people call the source of records loaded without a name; it is stored as ""
MAX_NAME_LENGTH = 30

_NAME = re.compile(r"[^\W_][\w-]*")


class SourceError(SettingsError):
    """A source's name cannot be used, or no source has it."""


def checked_name(text: str) -> str:
    """The name as it is stored. It begins the source's IDs, so it has no colon, dot or slash."""
    name = "-".join(unicodedata.normalize("NFKC", text).split())
    if len(name) > MAX_NAME_LENGTH or not _NAME.fullmatch(name):
        raise SourceError(
            f"{text[:80]!r} cannot name a source. Use up to {MAX_NAME_LENGTH} letters, digits, - and _, "
            "as in north-branch or 第一小学校."
        )
    return "" if name.casefold() == DEFAULT else name


def shown_name(name: str) -> str:
    return name or DEFAULT
