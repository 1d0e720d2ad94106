"""Where a manifestation stands in its work: the expression, the edition, and its place among the volumes.

Volumes are of one edition when their expression, publisher, edition statement and series agree.
"""

from typing import NamedTuple
from zlib import crc32

from catalog.documents import Document, Reference
from catalog.model import OPEN_ENDED
from catalog.text.folding import key
from catalog.text.numbering import order_key

_OF_A_TRANSLATION = frozenset({"翻訳の対象", "原言語版", "訳者"})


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
        order_key(entity.volume) if entity.volume else "",
        document.id,
    )
    return [Place(work.id or "", expression.id or "", *shared) for work, expression in embodied(document)]


def _edition(document: Document) -> str:
    entity = document.entity
    publisher = next((each.name for each in entity.publications if each.name), "")
    series = {link.target.id or link.target.label for link in document.links if link.designator == "シリーズ"}
    statement = "\t".join((key(publisher), key(entity.edition), *sorted(series)))
    return f"{crc32(statement.encode()):08x}"


def _is_translation(document: Document) -> bool:
    entity = document.entity
    return bool(entity.languages and set(entity.original_languages) - set(entity.languages)) or any(
        link.designator in _OF_A_TRANSLATION for link in document.links
    )
