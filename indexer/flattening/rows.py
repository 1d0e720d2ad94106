"""A draft as the engines take it: the fields of catalog.schema, in JSON."""

from functools import lru_cache

import msgspec

from catalog import designators
from catalog.documents import Document, encode_document
from catalog.editions import places_of
from catalog.engines.interface import Row
from catalog.findings import finding_fields
from catalog.model import OPEN_ENDED
from catalog.schema import RANK_SHIFT
from catalog.text.filing import filing_key
from catalog.text.numbering import order_key
from indexer.flattening.draft import Draft
from indexer.flattening.facet_fields import facet_fields
from indexer.flattening.headings import heading_fields
from indexer.flattening.text_fields import text_fields
from indexer.linking.facts import hashed
from indexer.linking.volumes import split_volume

_CARRIED_TYPES = {"42.4": "work", "42.6": "expression", "42.7": "item"}
_encode = msgspec.json.Encoder().encode


def row(draft: Draft, owner: str) -> Row:
    document = draft.document
    fields = {
        **_sort_fields(draft),
        "owner": owner,
        "ids": [document.id, *document.aliases, *document.carries],
        "type": [document.type, *_carried_types(document)],
        **_link_fields(draft),
        **text_fields(draft),
        **facet_fields(draft),
        **finding_fields(document),
    }
    if document.type == "manifestation":
        if draft.relationships:
            document.relationships = sorted(set(draft.relationships))
        if any(work not in document.carries for work in document.works):
            fields["edition"] = ["\t".join(place) for place in places_of(document)]
    fields |= heading_fields(document)
    fields["body"] = encode_document(document)
    return Row(document.id, _encode({name: value for name, value in fields.items() if value or value == 0}))


def _carried_types(document: Document) -> list[str]:
    carries = document.carries
    return [
        _CARRIED_TYPES[link.element]
        for link in document.links
        if link.target.id in carries and link.element in _CARRIED_TYPES
    ]


def _link_fields(draft: Draft) -> dict[str, object]:
    document = draft.document
    stated, kinds, parts = set(), set(), set()
    resources: set[str] = set()
    for link in document.links:
        kind, target = link.kind, link.target.id
        kinds.add(kind)
        if target and not link.via:
            stated.add(f"{target}\t{kind}")
            if _is_upward(link.designator):
                place = order_key(link.numbering or document.entity.volume)
                parts.add(f"{target}\t{place}\t{document.id}")
        elif link.target.stated_id and not link.via:
            stated.add(f"{link.target.indexed_as}\t{kind}")
    if document.type == "manifestation":
        for link in document.links + draft.item_links:
            if (target := link.target.id) and link.element not in ("42.7", "42.8"):
                resources.update((target, f"{target}\t{link.designator}") if link.designator else (target,))
    return {
        "link": sorted(stated),
        "link_kind": sorted(kinds),
        "part": sorted(parts),
        "resource": sorted(resources),
    }


@lru_cache(maxsize=1024)
def _is_upward(term: str) -> bool:
    found = designators.find(term)
    return bool(found and found.upward)


def _sort_fields(draft: Draft) -> dict[str, object]:
    document, entity = draft.document, draft.document.entity
    tie = hashed(document.id) & ((1 << RANK_SHIFT) - 1)
    year = None if entity.year is None else min(max(entity.year, 0), OPEN_ENDED)
    # Among equal matches: a much published work, then a short title, then a first volume, then a recent book.
    brevity = 31 - min(len(entity.label), 31)
    earliness = 7 - min(_volume_number(entity.volume), 7)
    recency = min(max(((year or 0) - 1880) // 20, 0), 7)
    level = min(draft.fame, 7) << 11 | brevity << 6 | earliness << 3 | recency
    volume = order_key(entity.volume) if entity.volume else ""
    title = split_volume(entity.label)[0] if entity.volume else entity.label
    filed = filing_key(
        entity.notation or title, "" if entity.notation else entity.reading or entity.romanized
    )
    fields: dict[str, object] = {
        "rank": level << RANK_SHIFT | tie,
        "newest": (0 if year is None else year + 1) << RANK_SHIFT | tie,
        "oldest": (0 if year is None else OPEN_ENDED + 1 - year) << RANK_SHIFT | tie,
        "address": [f"{tie & 0xFFFF:04x}\t{document.id}"],
        "filing": f"{filed}\t{volume}\t{document.id}",
    }
    if year is not None:
        fields |= {"year_start": year, "year_end": min(max(entity.year_end or year, year), OPEN_ENDED)}
    return fields


@lru_cache(maxsize=1024)
def _volume_number(volume: str) -> int:
    """0 for a whole book or a first volume; otherwise roughly how far into the set it is."""
    if not volume:
        return 0
    place = order_key(volume)
    for number, captions in enumerate(
        (("1", "上", "前編"), ("2", "中"), ("3", "下", "後編"), ("4",), ("5",), ("6",), ("7",))
    ):
        if any(place.startswith(order_key(caption)) for caption in captions):
            return number
    return 7
