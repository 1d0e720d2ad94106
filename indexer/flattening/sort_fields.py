"""Where a document stands in each order of results, and the years that it covers."""

from functools import lru_cache

from catalog.editions import volume_order
from catalog.headings import filed_name
from catalog.model import OPEN_ENDED
from catalog.schema import RANK_SHIFT
from catalog.text.filing import filing_key
from catalog.text.numbering import order_key
from indexer.flattening.draft import Draft
from indexer.linking.facts import hashed
from indexer.linking.volumes import split_volume

_FAME_SHIFT = 11  # within a rank's level, above brevity, earliness and recency


def tie_of(number: int) -> int:
    """The part of a hash that gives a row a value of its own in each sort field."""
    return number & ((1 << RANK_SHIFT) - 1)


def rank(fame: int, tie: int, details: int = 0) -> int:
    return (min(fame, 7) << _FAME_SHIFT | details) << RANK_SHIFT | tie


def sort_fields(draft: Draft) -> dict[str, object]:
    document, entity = draft.document, draft.document.entity
    tie = tie_of(hashed(document.id))
    year = None if entity.year is None else min(max(entity.year, 0), OPEN_ENDED)
    # Among equal matches: a much published work, then a short title, then a first volume, then a recent book.
    brevity = 31 - min(len(entity.label), 31)
    volume = volume_order(entity)
    earliness = 7 - _volume_number(volume)
    recency = min((year - 1880) // 20, 7) if year and year > 1880 else 0
    title = split_volume(entity.label)[0] if entity.volume else entity.label
    name = filed_name(entity, title)
    filed = filing_key(
        entity.notation or name.value, "" if entity.notation else name.reading or name.romanized
    )
    fields: dict[str, object] = {
        "rank": rank(draft.fame, tie, brevity << 6 | earliness << 3 | recency),
        "newest": (0 if year is None else year + 1) << RANK_SHIFT | tie,
        "oldest": (0 if year is None else OPEN_ENDED + 1 - year) << RANK_SHIFT | tie,
        "address": [f"{tie & 0xFFFF:04x}\t{document.id}"],
        "filing": f"{filed}\t{volume}\t{document.id}",
    }
    if year is not None:
        fields |= {"year_start": year, "year_end": min(max(entity.year_end or year, year), OPEN_ENDED)}
    return fields


@lru_cache(maxsize=1024)
def _volume_number(place: str) -> int:
    """0 for a whole book or a first volume; otherwise roughly how far into the set it is."""
    if not place:
        return 0
    for number, captions in enumerate(
        (("1", "上", "前編"), ("2", "中"), ("3", "下", "後編"), ("4",), ("5",), ("6",), ("7",))
    ):
        if any(place.startswith(order_key(caption)) for caption in captions):
            return number
    return 7
