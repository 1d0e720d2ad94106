"""Different entities with one name, and enough about each to tell them apart (#41.1 c)."""

from collections.abc import Sequence
from typing import NamedTuple

from catalog.carried import reference_to
from catalog.documents import Document, Reference
from catalog.engines.interface import Count, Request
from catalog.model import AGENT_TYPES
from catalog.query import MANIFESTATIONS, every, term
from catalog.text.folding import key
from catalog.text.names import personal_name
from catalog.text.tokens import match
from portal import limits
from portal.catalogue import Catalogue
from portal.errors import InvalidParameter
from portal.navigation.resources import BY, facets_of_chapter, resource_query
from portal.parameters import Arguments, Texts

TITLES = 3
SUBJECTS = 3

IDS = Texts("id", "The `candidates` of an ambiguous link.", "MAX_COMPARED", required=True)


class Profile(NamedTuple):
    document: Document
    total: int  # of its resources
    titles: list[Reference]
    subjects: list[Reference]


def namesakes(catalogue: Catalogue, document: Document) -> list[Document]:
    """The other agents of its type whose name is the same but for dates and qualifiers."""
    name = personal_name(document.label).name
    named = match("title", name, "whole") if document.type in AGENT_TYPES else None
    if named is None:
        return []
    return [
        each
        for each in catalogue.documents(every(term("type", document.type), named))
        if each.id != document.id and key(personal_name(each.label).name) == key(name)
    ]


def candidates(catalogue: Catalogue, arguments: Arguments) -> list[Document]:
    """The entities of the `id` parameters. Raises NotHeld."""
    ids = IDS.read(arguments)
    most = limits.MAX_COMPARED
    if not 1 <= len(ids) <= most:
        raise InvalidParameter(
            "id", f"give from 1 to {most} IDs", f"1個から{most}個まで指定してください", "MAX_COMPARED"
        )
    held = catalogue.entities(ids)
    found = [held.get(each) or catalogue.entity(each) for each in ids]
    return list({each.id: each for each in found}.values())


def profiles(
    catalogue: Catalogue, documents: Sequence[Document], with_subjects: bool = True
) -> list[Profile]:
    """In two batches, however many they are."""
    counts = tuple(Count(facet.field, SUBJECTS) for facet in facets_of_chapter("45")[:1] if with_subjects)
    requests = []
    for each in documents:
        related = resource_query(catalogue, each)
        # Books about a person count among the resources, but their titles would pass for the person's own.
        own = resource_query(catalogue, each, BY) if each.type in AGENT_TYPES else related
        requests += [
            Request(every(MANIFESTATIONS, related), limit=0),
            Request(every(MANIFESTATIONS, own), limit=2 * TITLES, counts=counts),
        ]
    answers = catalogue.search_many(requests)
    subject_ids = [
        [value for values in found.counts.values() for value, _ in values] for found in answers[1::2]
    ]
    held = catalogue.entities(value for values in subject_ids for value in values)
    return [
        Profile(
            document,
            related_found.total,
            _titles([hit.document for hit in own_found.hits]),
            [reference_to(held[value]) for value in values if value in held],
        )
        for document, related_found, own_found, values in zip(
            documents, answers[::2], answers[1::2], subject_ids, strict=True
        )
    ]


def _titles(documents: list[Document]) -> list[Reference]:
    distinct: dict[str, Document] = {}
    for each in documents:
        distinct.setdefault(each.entity.label, each)
    return [reference_to(each) for each in distinct.values()][:TITLES]
