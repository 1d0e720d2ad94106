"""Ways forward from a search that found nothing. Each has been tried, and finds something."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from catalog.engines.interface import Request
from catalog.query import And
from portal import limits
from portal.catalogue import Catalogue
from portal.query.expression import CODED_FIELDS, AllOf, Expression, Words, conditions, joined, leaves
from portal.query.parsing import parse
from portal.query.writing import write
from portal.search.clauses import within
from portal.search.matching import matching_expression
from portal.search.results import Filter, Results
from portal.search.running import run_search
from portal.search.slips import Slip
from portal.search.state import Search
from portal.search.words import searchable_words, size

MOST_CONDITIONS = 8  # a longer query is neither corrected nor taken apart
MOST_SUSPECTS = 3
CANDIDATE_RECORDS = 20
MOST_TRIED = 5
MOST_CORRECTIONS = 3


class Offer(NamedTuple):
    search: Search
    total: int


class WaysForward(NamedTuple):
    corrections: list[Offer]
    without_words: list[tuple[str, Offer]]
    without_filters: list[tuple[Filter, Offer]]
    loosened: Offer | None  # the same words, with no phrases or fields


def ways_forward(catalogue: Catalogue, results: Results) -> WaysForward:
    search = results.search
    if results.total:
        return WaysForward([], [], [], None)
    parts = _conditions(search.q)
    fewer = [(write(part), _with(search, parts[:at] + parts[at + 1 :])) for at, part in enumerate(parts)]
    if len(parts) == 1 and not search.filters:
        fewer = []
    wider = [
        (each, search.without_filter(each.name, each.value)) for each in results.filters[:MOST_CONDITIONS]
    ]
    sought = [words for words, wanted in leaves(parse(search.q)) if wanted]
    loose = _with(search, [Words(words.text) for words in sought if words.field not in CODED_FIELDS])
    is_strict = loose.q and any(words.field or words.phrase for words in sought)
    return WaysForward(
        corrections(catalogue, search),
        [(text, offer) for text, other in fewer if (offer := _tried(catalogue, other))],
        [(each, offer) for each, other in wider if (offer := _tried(catalogue, other))],
        _tried(catalogue, loose) if is_strict else None,
    )


def corrections(catalogue: Catalogue, search: Search) -> list[Offer]:
    """Did you mean: the search with a slip mended. For a search that found nothing."""
    parts = _conditions(search.q)
    if not parts:
        return []
    whole, *alone = catalogue.search_many(
        [Request(matching_expression(each), limit=0) for each in (joined(AllOf, parts), *parts)]
    )
    if whole.total:  # the words are right: a filter or the type is in the way
        return []
    unknown = [at for at, found in enumerate(alone) if not found.total]
    if len(unknown) > MOST_SUSPECTS:
        return []
    mended = _mending_all(catalogue, parts, unknown) if unknown else _mending_any(catalogue, parts)
    searches = dict.fromkeys(_with(search, each) for each in islice(mended, MOST_TRIED))
    offers = (offer for other in searches if (offer := _tried(catalogue, other)))
    return list(islice(offers, MOST_CORRECTIONS))


def _mending_all(
    catalogue: Catalogue, parts: list[Expression], unknown: list[int]
) -> Iterator[list[Expression]]:
    at, *later = unknown
    for meant in _meant(catalogue, parts, at, later)[: 1 if later else None]:
        mended = [*parts[:at], meant, *parts[at + 1 :]]
        yield from _mending_all(catalogue, mended, later) if later else [mended]


def _mending_any(catalogue: Catalogue, parts: list[Expression]) -> Iterator[list[Expression]]:
    """Each word is in the catalogue, but not with the others: war and piece."""
    for at in sorted(range(len(parts)), key=lambda at: -len(write(parts[at])))[:MOST_SUSPECTS]:
        yield from _mending_all(catalogue, parts, [at])


def _meant(catalogue: Catalogue, parts: list[Expression], at: int, ignored: list[int]) -> list[Words]:
    """Whole titles and names first, and then what most of the near records say."""
    suspect = parts[at]
    if not isinstance(suspect, Words) or suspect.field in CODED_FIELDS:
        return []
    texts = ["", *(part.text if isinstance(part, Words) else "" for part in parts), ""]
    slip = Slip(suspect.text, (texts[at], texts[at + 2]))
    others = [part for place, part in enumerate(parts) if place != at and place not in ignored]
    context = (matching_expression(joined(AllOf, others)),) if others else ()
    nearly = slip.nearly(bool(others))
    if not nearly or not (nearly := within(nearly, limits.MAX_QUERY_CLAUSES - 1 - size(And(context)))):
        return []
    hits = catalogue.search(Request(And((nearly, *context)), limit=CANDIDATE_RECORDS)).hits
    votes = Counter(found for hit in hits for found in dict.fromkeys(slip.meant(hit.document)))
    wholes = [text for (text, is_whole), _ in votes.most_common() if is_whole]
    wordings = {text.casefold(): text for text in wholes or [text for (text, _), _ in votes.most_common()]}
    return [Words(text, suspect.field, suspect.phrase) for text in wordings.values()]


def _conditions(text: str) -> list[Expression]:
    parts = [
        part for part in conditions(parse(text)) if not isinstance(part, Words) or searchable_words(part.text)
    ]
    return parts if len(parts) <= MOST_CONDITIONS else []


def _with(search: Search, parts: list[Expression]) -> Search:
    return search.changed(q=write(joined(AllOf, parts)))


def _tried(catalogue: Catalogue, search: Search) -> Offer | None:
    if len(search.q) > limits.MAX_QUERY_LENGTH or len(search.q.split()) > limits.MAX_QUERY_WORDS:
        return None
    total = run_search(catalogue, search.changed(facet_limit=0, per_page=1, sort="newest", group="")).total
    return Offer(search, total) if total else None
