"""What tells apart the results on one page whose rows would read the same."""

from dataclasses import replace

from portal.catalogue import Catalogue
from portal.navigation.distinctions import of_documents
from portal.search.evidence import MAKERS
from portal.search.results import Row


def with_distinctions(catalogue: Catalogue, rows: list[Row], language: str) -> list[Row]:
    found = of_documents(catalogue, ((row.document, _line(row)) for row in rows), language)
    return [replace(row, distinction=found.get(row.document.id, "")) for row in rows] if found else rows


def _line(row: Row) -> list[str]:
    """What a row shows. Where a copy stands says nothing of the book."""
    document, entity = row.document, row.document.entity
    makers = (link.target.label for link in document.links if link.element in MAKERS)
    imprint = [
        part for each in entity.imprints[:1] for part in (each.name, each.date or str(entity.year or ""))
    ]
    return [
        *(document.type, document.label, entity.subtitle.value if entity.subtitle else ""),
        (entity.responsibility or " ".join(dict.fromkeys(makers)))[:190],
        *(entity.edition, *(imprint or [str(entity.year or "")]), entity.numbering, row.numbering),
        *(entity.born, entity.died, entity.scheme),
    ]
