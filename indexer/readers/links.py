"""The links and targets that every format words in the same way, so that their records meet."""

from __future__ import annotations

import re

from catalog.model import Link, Name, Target

CREATOR = "44.1.1"
OTHER_AGENT_OF_WORK = "44.1.2"
CONTRIBUTOR = "44.2.1"

_DEWEY = re.compile("dd?c[0-9]*")
_COLLECTIVE = re.compile(
    r"(?:(?:complete |prose )?works|selections|novels|poems|plays|essays|short stories|correspondence"
    r"|speeches|laws, etc|treaties, etc|作品集|選集|全集|著作集)(?:$|[.,])",
    re.IGNORECASE,
)


def class_link(scheme: str, notation: str) -> Link | None:
    """To a number in a classification (#45). None if either is missing."""
    if scheme.startswith("d") and _DEWEY.fullmatch(scheme):
        # Slashes and primes show where a Dewey number may be shortened.
        scheme, notation = "ddc", notation.replace("/", "").replace("'", "")
    number = "".join(notation.split())
    if not (scheme and number):
        return None
    return Link(Target(f"{scheme}:{number}", "subject", label=notation, scheme=scheme), "45", ["分類"])


def cited(text: str) -> Target:
    """`title = parallel title / responsibility`, as a structured description."""
    titles, _, responsibility = text.partition(" / ")
    title, *parallel = titles.split(" = ")
    target = Target(method="structured", label=title.strip(), responsibility=responsibility.strip())
    for each in filter(None, map(str.strip, parallel)):
        target.variants.append(Name(each, kind="parallel"))
    return target


def series_named(text: str) -> Target:
    """The same words in a series statement, where they are the access point of a work (#43.1)."""
    target = cited(text)
    target.type, target.method = "work", "access_point"
    return target


def is_collective(title: str) -> bool:
    """Such a title gathers an author's collections on the shelf: two books so titled may differ."""
    return _COLLECTIVE.match(title) is not None
