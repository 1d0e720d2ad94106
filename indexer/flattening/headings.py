"""What browse lists and suggestions need: a heading's fields, and a small row for each variant of it."""

import msgspec

from catalog.documents import Document, Reference, ResolvedLink, encode_document
from catalog.engines.interface import Row
from catalog.headings import distinction, filed_name, indexes_of, start_field, starts_of
from catalog.model import Entity, Name
from catalog.text.filing import filing_key
from catalog.text.folding import key
from indexer.flattening.draft import Draft
from indexer.flattening.sort_fields import rank, tie_of
from indexer.linking.facts import hashed

_encode = msgspec.json.Encoder().encode


def heading_fields(document: Document) -> dict[str, object]:
    indexes = indexes_of(document)
    if not indexes:
        return {}
    entity = document.entity
    label = document.label if entity.volume else entity.label
    keys = starts_of(Name(label, entity.reading, entity.romanized), document.type)
    if entity.nonfiling:
        keys |= starts_of(filed_name(entity, label), document.type)
    return {"browse": indexes, "start": start_field(keys)}


def reference_rows(draft: Draft, owner: str) -> list[Row]:
    """The "see" references. They have no `type`, `ids` or text, so nothing else finds or counts them."""
    document, entity = draft.document, draft.document.entity
    if not entity.variants or not (indexes := indexes_of(document)):
        return []
    target = Reference(document.id, document.type, document.label, description=distinction(document))
    see = [ResolvedLink("", "", target, "heading")]
    seen = {"", key(entity.label)}
    rows = []
    for name in entity.variants:
        if (form := key(name.value)) in seen:
            continue
        seen.add(form)
        number = hashed(f"{document.id}\t{form}")
        row_id = f"see:{number}"
        variant = Entity(row_id, document.type, name.value, name.reading)
        tie = tie_of(number)
        fields = {
            "owner": owner,
            "browse": indexes,
            "start": start_field(starts_of(name, document.type)),
            "rank": rank(draft.fame, tie),  # behind headings as well known
            "newest": tie,
            "oldest": tie,
            "filing": f"{filing_key(name.value, name.reading or name.romanized)}\t\t{row_id}",
            "body": encode_document(Document(row_id, document.type, name.value, variant, see, see=True)),
        }
        rows.append(Row(row_id, _encode(fields)))
    return rows
