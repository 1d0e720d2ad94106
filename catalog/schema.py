"""The index's fields: the one declaration that the indexer fills, the engines build and the portal asks."""

from collections.abc import Iterable
from enum import Enum

# Raised whenever documents or tokens change shape; an index of another version is rebuilt from the store.
INDEX_VERSION = 3

RANK_LEVELS = 1 << 14
RANK_SHIFT = 38  # `rank` is a level below RANK_LEVELS, shifted above this many bits of the ID's hash


class Kind(Enum):
    TEXT = "text"  # one string of whitespace-separated tokens, with positions
    KEYWORD = "keyword"  # a list of exact values
    LISTED = "listed"  # a list of exact values that can be listed
    FACET = "facet"  # a list of exact values that can be counted and listed
    NUMBER = "number"  # one integer below 2**53, to filter, count and sort by
    SORT_KEY = "sort_key"  # one string, to sort and filter by


# Tokens of `catalog.text.tokens.tokens_of_fields`.
TEXT_FIELDS = (
    "title",  # the entity's own label, with and without its volume; an agent's or a subject's too
    "other_title",  # subtitle, variants, the work's other titles, contents
    "name",  # creators and contributors with their variants; the statement of responsibility
    "subject",
    "series",
    "publisher",
    "note",  # everything else
)
# Tokens of `catalog.text.tokens.tokens_of_reading_fields`.
READING_FIELDS = ("title_reading", "name_reading", "other_reading")

FIELDS: dict[str, Kind] = {
    **dict.fromkeys(TEXT_FIELDS + READING_FIELDS, Kind.TEXT),
    "owner": Kind.KEYWORD,  # documents are replaced an owner at a time
    "ids": Kind.KEYWORD,  # the document's ID, its aliases and the IDs it carries
    "address": Kind.LISTED,  # "four hex digits of the ID's hash TAB ID"; sitemaps divide by the digits
    "type": Kind.FACET,  # its type, and the types it carries
    "number": Kind.KEYWORD,  # `catalog.identifiers.search_key` of identifiers, IDs and call numbers
    "name_key": Kind.KEYWORD,  # `catalog.text.folding.key` of its makers' names and name parts
    "link": Kind.KEYWORD,  # "target TAB element TAB designator" of each link it states (none with `via`)
    "target": Kind.KEYWORD,  # the targets alone of those links, but no class and nothing that it carries
    "link_kind": Kind.FACET,  # "element TAB designator" of all its links
    "part": Kind.LISTED,  # "whole TAB order key TAB own ID" of each link it states up to a whole or series
    "edition": Kind.FACET,  # a `catalog.editions.Place` in each work that a manifestation does not carry
    # Manifestations only: "target" and "target TAB designator" of every link to a work, expression, agent,
    # subject, class, series or whole, whether stated, borrowed, or stated by one of its items.
    "resource": Kind.KEYWORD,
    "ndc_number": Kind.FACET,  # whole NDC numbers of any edition; the `ndc` facet has 9, 91 and 913
    "finding": Kind.FACET,  # the rules of catalog.findings that it meets
    "finding_subject": Kind.FACET,  # "rule TAB subject" of those findings
    "browse": Kind.KEYWORD,  # the browse lists it is in; see catalog.headings
    "start": Kind.KEYWORD,  # the keys by which the start of a heading finds it
    "ordering": Kind.KEYWORD,  # "yes" if it states a link to something earlier, later or lesser
    # Manifestations only. Equal for those that hold one work, the same, and no other.
    "sole_work": Kind.NUMBER,
    "year_start": Kind.NUMBER,  # both present or both absent
    "year_end": Kind.NUMBER,
    # Every document has a value of its own in each of the four sort fields.
    "rank": Kind.NUMBER,  # descending; breaks ties in relevance
    "newest": Kind.NUMBER,  # descending; undated last
    "oldest": Kind.NUMBER,  # descending; undated last
    "filing": Kind.SORT_KEY,  # ascending: reading, then volume in natural order, then ID
}


def facet_field(name: str) -> str:
    return f"facet_{name}"


def fields_with(facet_names: Iterable[str]) -> dict[str, Kind]:
    return FIELDS | {facet_field(name): Kind.FACET for name in facet_names}
