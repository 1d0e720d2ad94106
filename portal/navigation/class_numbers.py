"""NDC numbers and ranges of them, whatever the edition."""

import re
from collections.abc import Iterator

from catalog.documents import Document
from catalog.query import Or, Prefix, Query, term

EDITIONS = ("ndc10", "ndc9", "ndc8", "ndc")  # the last is of records that name no edition
DIGITS = "0123456789"
SECTION = 3  # digits; books are classed no higher than this

NUMBER = re.compile(r"[0-9]{1,2}|[0-9]{3}(?:\.[0-9]{1,20})?")
_RANGE = re.compile(r"([0-9]{3}(?:\.[0-9]{1,20})?)/([0-9]{3}(?:\.[0-9]{1,20})?|\.[0-9]{1,20})")


def class_number(document: Document) -> str:
    """Of an NDC class in any edition, as 913.6 or 910/990; empty for anything else."""
    if document.type != "subject" or not (document.entity.scheme or document.id).startswith("ndc"):
        return ""
    return number_in(document.entity.notation) or number_in(document.id.partition(":")[2])


def number_in(text: str) -> str:
    number = text.replace("_", "/")  # an ID spells a range with an underscore
    return number if NUMBER.fullmatch(number) or _RANGE.fullmatch(number) else ""


def is_span(number: str) -> bool:
    """A range, a main class or a division: it has no books but those of the numbers within it."""
    return "/" in number or len(number) < SECTION


def classed(number: str, with_narrower: bool) -> Query:
    if "/" in number:
        starts = (Prefix("ndc_number", start) for start in covering(number))
        return Or((term("ndc_number", number.partition("/")[0]), *starts))
    return Prefix("ndc_number", number) if with_narrower or is_span(number) else term("ndc_number", number)


def covering(number: str) -> list[str]:
    """The fewest classes that make up a range: 91 to 99 for 910/990. A single number is its own."""
    found = _RANGE.fullmatch(number)
    if not found:
        return [number]
    first, last = found.groups()
    low, high = _digits(first), _digits(first[:SECTION] + last if last[0] == "." else last)
    while low[-1] == high[-1] == "0" and 1 < len(low) == len(high) <= SECTION:
        low, high = low[:-1], high[:-1]
    width = max(len(low), len(high))
    return [_written(each) for each in _cover("", low.ljust(width, "0"), high.ljust(width, "9"))]


def enclosing(number: str) -> str:
    """The narrowest class that holds all of a range. A single number is its own."""
    classes = covering(number)
    holders = [*above(classes[0]), classes[0]] if classes else []
    return next((each for each in reversed(holders) if classes[-1].startswith(each)), "")


def caption_of(document: Document) -> str:
    """Without the captions of the classes above it; empty for a class known only by its number."""
    return document.label.removeprefix(class_number(document)).rpartition("--")[2].strip()


def above(number: str) -> list[str]:
    """From the main class down, without the number itself."""
    digits = _digits(number)
    return [_written(digits[:length]) for length in range(1, len(digits))]


def below(number: str) -> list[str]:
    return covering(number) if "/" in number else [_written(_digits(number) + digit) for digit in DIGITS]


def _cover(start: str, low: str, high: str) -> Iterator[str]:
    least, most = start.ljust(len(low), "0"), start.ljust(len(low), "9")
    if start and low <= least and most <= high:
        yield start
    elif low <= most and least <= high and len(start) < len(low):
        for digit in DIGITS:
            yield from _cover(start + digit, low, high)


def _digits(number: str) -> str:
    return number.replace(".", "")


def _written(digits: str) -> str:
    return f"{digits[:SECTION]}.{digits[SECTION:]}".rstrip(".")
