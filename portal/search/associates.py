"""What tells of an agent (#41.1 c): whom it works with, and what it writes on."""

from typing import NamedTuple

from catalog.codes import code_label
from catalog.documents import Document
from catalog.engines.interface import Count, Request
from catalog.facets import Facet, facets
from catalog.query import MANIFESTATIONS, every
from portal.catalogue import Catalogue
from portal.navigation.class_numbers import EDITIONS, SECTION, caption_of
from portal.navigation.expansion import expansion
from portal.navigation.resources import BY, facets_of_chapter, resource_query
from portal.search.faceting import Counts
from portal.search.results import Results
from portal.search.running import BROAD
from portal.search.state import Search

SHOWN = 8


class Associate(NamedTuple):
    facet: Facet
    value: str
    label: str
    total: int
    search: Search  # among the agent's resources; it finds exactly `total`


class Associates(NamedTuple):
    total: int  # the resources that the agent had a part in; those only about it are left out
    coworkers: list[Associate]
    subjects: list[Associate]
    classes: list[Associate]


def associates(
    catalogue: Catalogue, document: Document, expand: bool, language: str, listed: Results | None = None
) -> Associates:
    """`listed` is a list of the agent's resources. If it is of these very ones, its counts are used."""
    return catalogue.remembered(
        ("associates", document.id, expand, language),
        lambda: _associates(catalogue, document, expand, language, listed),
        lambda found: found.total >= BROAD,
    )


def _counted_already(listed: Results | None, total: int, wanted: list[Facet], most: int) -> dict[str, Counts]:
    if listed is None or listed.total != total:
        return {}
    search = listed.search
    if search.q or search.filters or search.designator not in ("", BY):
        return {}
    fields = {facet.name: facet.field for facet in wanted}
    return {
        fields[facet.name]: [(each.value, each.count) for each in facet.values]
        for facet in listed.facets
        if facet.name in fields and (len(facet.values) >= most or not facet.more)
    }


def _associates(
    catalogue: Catalogue, document: Document, expand: bool, language: str, listed: Results | None
) -> Associates:
    # A pen name is no co-worker, whether or not its resources are included.
    own = {document.id, *(each.id for each in expansion(catalogue, document))}
    agents, subjects = facets_of_chapter("44"), facets_of_chapter("45")
    classes = [facet for facet in facets() if facet.derived == "ndc"]
    query = every(MANIFESTATIONS, resource_query(catalogue, document, BY, expand))
    found = catalogue.search(Request(query, limit=0, counts=tuple(Count(facet.field) for facet in classes)))
    most = SHOWN + len(own)
    counted = found.counts | _counted_already(listed, found.total, agents + subjects, most)
    if rest := tuple(Count(facet.field, most) for facet in agents + subjects if facet.field not in counted):
        counted |= catalogue.search(Request(query, limit=0, counts=rest)).counts

    def commonest(chosen: list[Facet]) -> list[Associate]:
        values = [
            (facet, value, total)
            for facet in chosen
            for value, total in counted[facet.field]
            if (len(value) == SECTION if facet.derived else facet in subjects or value not in own)
        ]
        return [
            Associate(
                facet, value, "", total, Search(designator=BY, expand=expand, filters=((facet.name, value),))
            )
            for facet, value, total in sorted(values, key=lambda each: -each[2])[:SHOWN]
        ]

    people, topics, numbers = commonest(agents), commonest(subjects), commonest(classes)
    namings = catalogue.namings(each.value for each in people + topics)
    held = catalogue.entities(f"{edition}:{each.value}" for each in numbers for edition in EDITIONS)

    def named(each: Associate) -> Associate:
        return each._replace(label=namings[each.value].label if each.value in namings else each.value)

    def captioned(each: Associate) -> Associate:
        labels = (
            caption_of(held[name]) for edition in EDITIONS if (name := f"{edition}:{each.value}") in held
        )
        own_caption = next(filter(None, labels), "")
        captions = dict.fromkeys(filter(None, (code_label("ndc", each.value[:2], language), own_caption)))
        return each._replace(label=f"{each.value} {' › '.join(captions)}")

    return Associates(found.total, [*map(named, people)], [*map(named, topics)], [*map(captioned, numbers)])
