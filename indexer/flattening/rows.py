"""A draft as the engines take it: the fields of catalog.schema, in JSON."""

from collections.abc import Iterable, Mapping

import msgspec

from catalog.documents import Document, encode_document
from catalog.editions import places_of
from catalog.engines.interface import Row
from catalog.findings import finding_fields
from catalog.identifiers import search_key
from indexer.flattening.draft import Draft
from indexer.flattening.facet_fields import facet_fields
from indexer.flattening.headings import heading_fields
from indexer.flattening.link_fields import link_fields
from indexer.flattening.sort_fields import sort_fields
from indexer.flattening.text_fields import text_fields
from indexer.linking.facts import hashed
from indexer.linking.headings import is_derived

_encode = msgspec.json.Encoder().encode


def rows(drafts: list[Draft], owners: list[str]) -> list[Row]:
    """Each step is taken for the whole batch, which keeps its code and tables in the processor's caches."""
    documents = [draft.document for draft in drafts]
    linked = [*map(link_fields, drafts)]
    steps = (
        [sort_fields(draft) | heading_fields(draft.document) for draft in drafts],  # these share folded keys
        linked,
        [*map(facet_fields, documents, linked)],
        [*map(finding_fields, documents)],
        [*map(_edition_fields, documents)],
        [*map(_id_fields, documents, owners)],
        text_fields(drafts),
    )
    return [*map(_row, documents, zip(*steps, strict=True))]


def _row(document: Document, parts: Iterable[Mapping[str, object]]) -> Row:
    fields: dict[str, object] = {}
    for part in parts:
        fields |= part
    fields["body"] = encode_document(document)
    return Row(document.id, _encode(fields))


def _id_fields(document: Document, owner: str) -> dict[str, object]:
    fields: dict[str, object] = {"owner": owner, "ids": [document.id, *document.aliases, *document.carries]}
    if numbers := _numbers(document):
        fields["number"] = numbers
    return fields


def _numbers(document: Document) -> list[str]:
    numbers = [document.entity.notation]
    for entity_id in (document.id, *document.aliases):
        if not is_derived(entity_id):
            numbers += (entity_id, entity_id.partition(":")[2])
    for entity in (document.entity, *document.items):
        numbers += [identifier.value for identifier in entity.identifiers]
        if entity.holding:
            numbers += (entity.holding.call_number, entity.holding.barcode)
    return [*filter(None, dict.fromkeys(map(search_key, filter(None, numbers))))]


def _edition_fields(document: Document) -> dict[str, object]:
    if document.type != "manifestation":
        return {}
    works = document.works
    fields: dict[str, object] = {"sole_work": hashed(works[0] if len(works) == 1 else document.id) % 2**53}
    if not all(work in document.carries for work in works):
        fields["edition"] = ["\t".join(place) for place in places_of(document)]
    return fields
