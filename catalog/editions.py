"""Where a manifestation stands in its work: the expression, the edition, and its place among the volumes.

Volumes are of one edition when their expression, publisher, edition statement and series agree. Those of
an annual are, whoever published each.
"""

import re
from typing import NamedTuple
from zlib import crc32

from catalog.documents import Document, Reference
from catalog.model import OPEN_ENDED, Entity
from catalog.text.folding import key
from catalog.text.numbering import leading_year, order_key

_OF_A_TRANSLATION = frozenset({"翻訳の対象", "原言語版", "訳者"})
_FILING_NUMBER = re.compile(r"\d{1,3}\s")
_YEARS_AFTER = range(-1, 4)  # a yearbook may be named for the coming year, and statistics appear late


class Place(NamedTuple):
    """Joined by tabs, a value of the index's `edition` field: a work is outlined without its documents."""

    work: str
    expression: str
    edition: str  # empty for a book that is no volume, and so an edition by itself
    languages: str
    translated: str  # "t" or empty
    year: str
    volume: str  # an order key
    id: str

    @property
    def edition_key(self) -> tuple[str, str]:
        return self.expression, self.edition or self.id

    @property
    def is_dated(self) -> bool:
        return self.year != str(OPEN_ENDED)


def embodied(document: Document) -> list[tuple[Reference, Reference]]:
    """A manifestation's works, each with the expression of it that the manifestation holds."""
    works = [link.target for link in document.links if link.element == "42.4" and link.target.id]
    expressions = [link.target for link in document.links if link.element == "42.6" and link.target.id]
    return list(zip(works, expressions, strict=False))


def places_of(document: Document) -> list[Place]:
    entity = document.entity
    shared = (
        _edition(document) if entity.volume else "",
        " ".join(entity.languages[:3]),
        "t" if _is_translation(document) else "",
        f"{OPEN_ENDED if entity.year is None else entity.year:04}",
        volume_order(entity),
        document.id,
    )
    return [Place(work.id or "", expression.id or "", *shared) for work, expression in embodied(document)]


def volume_order(entity: Entity) -> str:
    """An order key; empty for a book that is no volume. 02 上巻 stands between 01 序 and 03 下巻."""
    if not entity.volume:
        return ""
    subtitle = entity.subtitle.value if entity.subtitle else ""
    filed = subtitle.endswith((entity.volume, f"{entity.volume}）")) and _FILING_NUMBER.match(subtitle)
    return order_key(subtitle if filed else entity.volume)


def annual_year(volume: str, published: int | None) -> int | None:
    """The year that a volume is named for, if it came out then: not a period that a history covers."""
    year = leading_year(volume) if published else None
    return year if year and published and published - year in _YEARS_AFTER else None


def _edition(document: Document) -> str:
    entity = document.entity
    if annual_year(entity.volume, entity.year):
        return f"{crc32(' '.join(entity.carrier_types).encode()):08x}"
    publisher = next((each.name for each in entity.publications if each.name), "")
    series = {link.target.id or link.target.label for link in document.links if link.designator == "シリーズ"}
    statement = "\t".join((key(publisher), key(entity.edition), *sorted(series)))
    return f"{crc32(statement.encode()):08x}"


def _is_translation(document: Document) -> bool:
    entity = document.entity
    return bool(entity.languages and set(entity.original_languages) - set(entity.languages)) or any(
        link.designator in _OF_A_TRANSLATION for link in document.links
    )
