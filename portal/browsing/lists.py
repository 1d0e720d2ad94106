"""A page of a browse list: where it starts, and the way to the pages on either side."""

from typing import NamedTuple

from msgspec.structs import replace
from werkzeug.exceptions import NotFound

from catalog.engines.interface import Hit, Request, Sort
from catalog.engines.paging import start_of
from catalog.headings import INDEXES, filed_name, starting_with, typed_starts
from catalog.query import Everything, Query, Range, every, term
from catalog.text.filing import filing_key
from catalog.text.folding import key
from catalog.text.readings import is_kana
from catalog.text.romaji import to_kana
from portal.browsing.entries import Entry, entries
from portal.catalogue import Catalogue
from portal.parameters import AFTER, Arguments, Cursor, Text, per_page

PER_PAGE = 20
FROM = Text(
    "from", "Where to start, in kana, kanji or romaji. Past the end is the last page.", "MAX_QUERY_LENGTH"
)
SIZE = per_page(PER_PAGE)
BEFORE = Cursor("before", "A cursor, as found in `previous`. Any other text is refused.")
PARAMETERS = (FROM, SIZE, AFTER, BEFORE)
_INITIAL = 2  # characters of a filing key: its section, and the first letter
_LAST_CHARACTER = "\U0010ffff"


class Page(NamedTuple):
    name: str
    start: str  # as typed
    total: int  # of the whole list, references included
    entries: list[Entry]
    previous: dict[str, str] | None  # the parameters of that page
    next: dict[str, str] | None


class Ends(NamedTuple):
    total: int
    first: str  # cursors; empty for an empty list
    last: str


def browse(catalogue: Catalogue, index: str, arguments: Arguments) -> Page:
    if index not in INDEXES:
        raise NotFound(f"There is no such list. The lists are {', '.join(INDEXES)}.")
    start = FROM.read(arguments)
    size = SIZE.read(arguments)
    after = AFTER.read(arguments)
    before = BEFORE.read(arguments)
    ends = ends_of(catalogue, index)
    listed = term("browse", index)
    if before:
        hits = _onward(catalogue, Request(listed, "filing_reversed", size, after=before))[::-1]
    elif after:
        hits = _onward(catalogue, Request(listed, "filing", size, after=after))
    else:
        place = _place(catalogue, listed, start) or _filed(ends.first)
        hits = _onward(catalogue, Request(every(listed, Range("filing", place)), "filing", size), place)
    if not hits:  # past either end, the page at that end still gives a way back
        found = catalogue.search(Request(listed, "filing" if before else "filing_reversed", size)).hits
        hits = found if before else found[::-1]
    if not hits:
        return Page(index, start, 0, [], None, None)

    first, last = hits[0].cursor, hits[-1].cursor
    kept = {} if size == PER_PAGE else {"per_page": str(size)}
    return Page(
        index,
        start,
        ends.total,
        entries(catalogue, index, [hit.document for hit in hits]),
        {"before": first} | kept if _filed(first) > _filed(ends.first) else None,
        {"after": last} | kept if _filed(last) < _filed(ends.last) else None,
    )


def ends_of(catalogue: Catalogue, index: str) -> Ends:
    def found() -> Ends:
        listed = term("browse", index)
        head, tail = catalogue.search_many(
            [Request(listed, "filing", 1), Request(listed, "filing_reversed", 1)]
        )
        return Ends(head.total, *(each.hits[0].cursor if each.hits else "" for each in (head, tail)))

    return catalogue.remembered(("ends", index), found)


def _onward(catalogue: Catalogue, request: Request, place: str = "") -> list[Hit]:
    """The headings with the same initial nearly always fill the page, and then the rest are not sorted."""
    initial = (place or _filed(request.after or "", request.sort))[:_INITIAL]
    near = every(request.query, Range("filing", initial, initial + _LAST_CHARACTER))
    hits = catalogue.search(replace(request, query=near)).hits
    return hits if len(hits) == request.limit else catalogue.search(request).hits


def _place(catalogue: Catalogue, listed: Query, start: str) -> str:
    """The filing key to start at. Kanji and romaji do not say it, so the headings they begin are asked."""
    written = key(start)
    if not written:
        return ""
    literal = filing_key(start)
    if is_kana(written) or (written.isascii() and (len(written) == 1 or written[0].isdigit())):
        return literal
    keys = typed_starts(start)
    if written.isascii():
        in_letters = every(listed, Range("filing", literal, literal + _LAST_CHARACTER))
        if catalogue.search(Request(in_letters, limit=0)).total:
            return literal
        if kana := to_kana(start):
            # Romaji leaves long vowels out, so only the first kana is certain.
            initial = filing_key(kana)[:_INITIAL]
            under = every(listed, starting_with(keys), Range("filing", initial, initial + _LAST_CHARACTER))
            hits = catalogue.search(Request(under, "filing", 1)).hits
            return _filed(hits[0].cursor) if hits else filing_key(kana)
    # As much of the text as any heading begins with.
    shorter = [] if written.isascii() else [[written[:end]] for end in range(min(len(written) - 1, 4), 0, -1)]
    for beginning in (keys, *shorter):
        matching = every(listed, starting_with(beginning))
        if best := catalogue.search(Request(matching, limit=1)).hits:
            # 森 is もり and しん: take the best known heading's reading, and the first heading read so.
            entity = best[0].document.entity
            name = filed_name(entity, entity.label)
            read = filing_key(name.value, name.reading or name.romanized)[:3]
            hits = catalogue.search(Request(every(matching, Range("filing", read)), "filing", 1)).hits
            return _filed(hits[0].cursor) if hits else read
    return literal


def _filed(cursor: str, sort: Sort = "filing") -> str:
    """The filing key that a cursor stands for."""
    place = start_of(Request(Everything(), sort, after=cursor or None))
    return str(place.value) if place else ""
