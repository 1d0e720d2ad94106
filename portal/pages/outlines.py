"""What the pages of works, expressions and manifestations show of editions, wholes and copies."""

from itertools import groupby
from typing import NamedTuple
from urllib.parse import urlencode

from flask import request

from catalog.documents import Document
from portal.catalogue import Catalogue
from portal.navigation.editions import PER_PAGE, Outline, OutlinePage, character, outline_of, outline_page
from portal.navigation.relationships import LinkGroup
from portal.pages.pager import Pager, pager
from portal.pages.urls import entity_url
from portal.parameters import Paging
from portal.search.state import Search


class Section(NamedTuple):
    """The expressions in one language, for the list above a long outline."""

    languages: list[str]
    total: int
    url: str


class OutlineView(NamedTuple):
    page: OutlinePage
    sections: list[Section]
    pager: Pager


def outline_view(catalogue: Catalogue, document: Document, search: Search) -> OutlineView | None:
    """None for a series, and where the address asks for a list: filtered, sorted or ungrouped."""
    if document.entity.series or search.changed(per_page=Search().per_page).parameters():
        return None
    whole = outline_of(catalogue, document)
    if not whole.places:
        return None
    number, per_page, after = Paging(PER_PAGE).read(request.args)
    page = outline_page(catalogue, whole, number, per_page, after)

    def url(number: int, after: str = "", fragment: str = "resources") -> str:
        stated = {
            "page": number > 1 and number,
            "per_page": per_page != PER_PAGE and per_page,
            "after": after,
        }
        query = urlencode({name: value for name, value in stated.items() if value})
        return f"{entity_url(document.id)}{query and '?'}{query}#{fragment}"

    sections = []
    for start, first, languages, total in _runs(whole):
        before = start - start % per_page
        address = url(start // per_page + 1, whole.places[before - 1].id if before else "", first)
        sections.append(Section(languages.split(), total, address))
    following = url(number + 1, page.after) if page.after else ""
    return OutlineView(page, sections, pager(number, per_page, len(whole.places), url, following))


def _runs(whole: Outline) -> list[tuple[int, str, str, int]]:
    runs, start = [], 0
    for languages, run in groupby(whole.expressions, lambda name: character(whole.expressions[name])[1]):
        names = list(run)
        total = sum(len(volumes) for name in names for volumes in whole.expressions[name])
        runs.append((start, names[0], languages, total))
        start += total
    return runs


def not_shown_otherwise(
    document: Document, groups: list[LinkGroup], view: OutlineView | None
) -> list[LinkGroup]:
    """Leaves out the links that an outline repeats, and those to a book's very own work and expression."""
    if view:
        outline = view.page.outline
        shown = {"42.1": len(outline.expressions), "42.3": len(outline.places), "42.5": len(outline.places)}
        return [group for group in groups if group.total > shown.get(group.element, 0)]
    return [
        group
        for group in groups
        if group.element not in ("42.4", "42.6")
        or any(link.target.id not in document.carries or link.basis != "inferred" for link in group.links)
    ]
