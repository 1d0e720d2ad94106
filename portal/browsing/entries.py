"""The lines of a browse list, with their counts and references, in a few batches for the whole page."""

from typing import NamedTuple

from catalog import designators
from catalog.carried import reference_to
from catalog.documents import Document, Reference
from catalog.engines.interface import Request
from catalog.headings import distinction
from catalog.query import MANIFESTATIONS, Or, Prefix, every, term
from portal.catalogue import Catalogue
from portal.navigation.resources import resource_queries

SEE_ALSO_SHOWN = 6  # the entity's page has them all
_MOST_INCOMING = 200
_CHAPTERS = {"names": "46", "subjects": "47", "series": "43"}


class SeeAlso(NamedTuple):
    designator: str
    target: Reference


class Entry(NamedTuple):
    label: str
    reading: str
    target: Reference  # the heading itself, or the one that a variant refers to
    see: bool
    description: str
    total: int  # of the manifestations that the target leads to
    see_also: list[SeeAlso]


def entries(catalogue: Catalogue, index: str, rows: list[Document]) -> list[Entry]:
    own = [row for row in rows if not row.see]
    held = {row.id: row for row in own}
    held |= catalogue.entities(target for row in rows if (target := _target_id(row)) not in held)
    counts = _counts(catalogue, index, list(held.values()))
    related = _see_also(catalogue, index, own)
    return [
        Entry(
            row.label,
            row.entity.reading,
            reference_to(heading),
            row.see,
            distinction(heading),
            counts[heading.id],
            related.get(row.id, []),
        )
        for row in rows
        if (heading := held.get(_target_id(row)))  # a load may have removed it since the page was found
    ]


def _target_id(row: Document) -> str:
    return (row.links[0].target.id or "") if row.see else row.id


def _counts(catalogue: Catalogue, index: str, headings: list[Document]) -> dict[str, int]:
    # In the list of titles a book stands for itself.
    counted = [each for each in headings if each.type != "manifestation" or index != "titles"]
    requests = [
        Request(every(MANIFESTATIONS, each), limit=0) for each in resource_queries(catalogue, counted)
    ]
    totals = zip(counted, catalogue.search_many(requests), strict=True)
    return {each.id: 1 for each in headings} | {each.id: found.total for each, found in totals}


def _see_also(catalogue: Catalogue, index: str, headings: list[Document]) -> dict[str, list[SeeAlso]]:
    """Related headings (#46, #47, #43.1), whichever of the two records states the link."""
    chapter = _CHAPTERS.get(index)
    if not chapter or not headings:
        return {}
    found: dict[str, dict[str, SeeAlso]] = {each.id: {} for each in headings}
    for heading in headings:
        for link in heading.links:
            is_volume = index == "series" and link.target.type != "work"
            if link.target.id and link.element.startswith(chapter) and not is_volume:
                found[heading.id].setdefault(link.target.id, SeeAlso(link.designator, link.target))
    linking = Or(tuple(Prefix("link", f"{each.id}\t{chapter}") for each in headings))
    for hit in catalogue.search(Request(every(term("browse", index), linking), limit=_MOST_INCOMING)).hits:
        source = hit.document
        for link in source.links:
            if link.target.id and link.target.id in found and link.element.startswith(chapter):
                seen = SeeAlso(designators.inverse(link.designator), reference_to(source))
                found[link.target.id].setdefault(source.id, seen)
    return {heading: list(related.values())[:SEE_ALSO_SHOWN] for heading, related in found.items()}
