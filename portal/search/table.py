"""Every match of a search as the rows of a spreadsheet."""

from collections.abc import Callable, Iterator
from typing import Literal, get_args

from catalog.codes import code_label
from catalog.documents import Document
from portal import limits
from portal.errors import InvalidParameter
from portal.search.evidence import MAKERS
from portal.search.results import Results, Row
from portal.search.state import Search
from portal.spreadsheet import as_written

Column = Literal[
    "id", "type", "title", "reading", "responsibility", "agents", "edition", "publisher", "year", "series",
    "numbering", "isbn", "issn", "language", "subjects", "classes", "holdings", "url",
]  # fmt: skip
COLUMNS: tuple[Column, ...] = get_args(Column)
BATCH = 500


def every_row(run: Callable[[Search], Results], search: Search) -> Iterator[Row]:
    """All the matches in order, ungrouped, a batch at a time. Too many are refused before any is sent."""
    search = search.changed(group="none", facet_limit=0, per_page=1)
    total, most = run(search).total, limits.MAX_DOWNLOAD_ROWS
    if total > most:
        raise InvalidParameter(
            "q",
            f"{total:,} results are too many to download; narrow the search to {most:,} or fewer",
            f"{total:,}件あります。ダウンロードできるのは{most:,}件までです。絞り込んでください",
            "MAX_DOWNLOAD_ROWS",
        )
    return _rows(run, search.changed(per_page=BATCH))


def _rows(run: Callable[[Search], Results], search: Search | None) -> Iterator[Row]:
    while search:
        results = run(search)
        yield from results.rows
        search = results.next


def cells(row: Row, url: str, language: str) -> list[str]:
    document, entity = row.document, row.document.entity
    others = [
        name.value for name in (entity.subtitle, entity.part) if name and name.value not in document.label
    ]
    holdings = [each.holding for each in (entity, *document.items) if each.holding]
    series = [link for link in document.links if link.designator == "シリーズ"]
    classes = [link.target for link in document.links if link.designator == "分類"]
    values: dict[Column, list[str]] = {
        "id": [document.id],
        "type": [code_label("entity_type", document.type, language)],
        "title": [" : ".join([document.label, *others])],
        "reading": [entity.reading or entity.romanized],
        "responsibility": [entity.responsibility],
        "agents": [link.target.label for link in document.links if link.element in MAKERS],
        "edition": [entity.edition],
        "publisher": [each.name for each in entity.imprints],
        "year": [str(entity.year or "")],
        "series": [" ; ".join(filter(None, (link.target.label, link.numbering))) for link in series],
        "numbering": [row.numbering or entity.volume or entity.numbering],
        "isbn": _numbers(document, "isbn"),
        "issn": _numbers(document, "issn"),
        "language": [code_label("language", code, language) for code in entity.languages],
        "subjects": [link.target.label for link in document.links if link.designator == "主題"],
        "classes": [each.id if each.id and each.id.endswith(each.label) else each.label for each in classes],
        "holdings": [" ".join(filter(None, (h.library, h.location, h.call_number))) for h in holdings],
        "url": [url],
    }
    return [as_written(" | ".join(dict.fromkeys(filter(None, values[column])))) for column in COLUMNS]


def _numbers(document: Document, scheme: str) -> list[str]:
    """With its name before it, as it is printed: bare, 9784794970756 would be shown as 9.78479E+12."""
    valid = (each for each in document.entity.identifiers if each.scheme == scheme and not each.invalid)
    return [f"{scheme.upper()} {each.value}" for each in valid]
