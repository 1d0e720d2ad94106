"""An entity's links in both directions, a few of each kind or page by page. Totals are exact."""

from dataclasses import replace

from catalog import designators
from catalog.documents import Document, Reference, ResolvedLink
from catalog.engines.interface import MAX_WINDOW, BadCursor, Hit, Request
from portal import cursors
from portal.catalogue import Catalogue
from portal.navigation.distinctions import of_links, with_distinctions
from portal.navigation.incoming import names_of
from portal.navigation.kinds import Kind, kinds_of
from portal.navigation.parts import PartOrder, Whole, is_downward
from portal.navigation.relationships import (
    NO_DESIGNATOR,
    Direction,
    LinkGroup,
    LinkPage,
    LinkSelection,
    Relationship,
)

MOST_COMPARED = 1000  # links of one kind that are told apart across pages; more are compared a page at a time


def link_groups(
    catalogue: Catalogue, document: Document, first: int = 10, language: str = "ja"
) -> list[LinkGroup]:
    kinds = kinds_of(catalogue, document)
    asked = [kind for kind in kinds if kind.sources]
    requests = [
        Request(kind.incoming, "filing", 0 if is_downward(kind.designator) else first) for kind in asked
    ]
    answers = {kind.key: found for kind, found in zip(asked, catalogue.search_many(requests), strict=True)}
    groups = []
    for kind in kinds:
        links = [_outgoing(link) for link in kind.outgoing[:first]]
        total = len(kind.outgoing)
        if (found := answers.get(kind.key)) and found.total:
            total += found.total
            room = first - len(links)
            hits = found.hits
            if room and is_downward(kind.designator):
                hits = _sources(
                    catalogue, document, kind, Request(kind.incoming, "filing", room), found.total
                )
            links += [_incoming(document, kind, hit.document) for hit in hits[:room]]
        if total:
            links = with_distinctions(links, of_links(catalogue, links, language))
            groups.append(LinkGroup(kind.element, kind.designator, total, links, kind.direction))
    return groups


def link_page(
    catalogue: Catalogue, document: Document, selection: LinkSelection, language: str = "ja"
) -> LinkPage:
    """Kind after kind, each with its outgoing links first.

    A cursor holds how many links came before, and the engine's own cursor within a run of incoming ones.
    """
    runs = _runs(catalogue, document, selection)
    start, resume = _position(selection)
    links: list[Relationship] = []
    skip, last_cursor = start, ""
    for kind, direction, size in runs:
        before = len(links)
        room = min(selection.per_page - len(links), size - skip)
        if room > 0 and direction == "outgoing":
            links += map(_outgoing, kind.outgoing[skip : skip + room])
            last_cursor = ""
        elif room > 0:
            after = resume if skip and resume else None
            offset = 0 if after else _within_reach(skip, selection)
            request = Request(kind.incoming, "filing", room, offset, after)
            hits = _sources(catalogue, document, kind, request, size)
            links += [_incoming(document, kind, hit.document) for hit in hits]
            last_cursor = hits[-1].cursor if hits else ""
        if run := links[before:]:
            links[before:] = with_distinctions(run, _distinctions(catalogue, document, kind, run, language))
        skip = max(skip - size, 0)
    total, end = sum(size for _, _, size in runs), start + len(links)
    following = replace(selection, page=selection.page + 1, after=cursors.pack(str(end), last_cursor))
    return LinkPage(selection, total, links, following if links and end < total else None)


def _distinctions(
    catalogue: Catalogue, document: Document, kind: Kind, shown: list[Relationship], language: str
) -> dict[str, str]:
    """Among all the links of the kind, so that a link reads the same on whichever page it falls."""
    total = catalogue.search(Request(kind.incoming, limit=0)).total if kind.sources else 0
    if len(kind.outgoing) + total == len(shown) or total > MOST_COMPARED:
        return of_links(catalogue, shown, language)

    def of_all() -> dict[str, str]:
        sources = catalogue.documents(kind.incoming) if total else ()
        links = [*map(_outgoing, kind.outgoing), *(_incoming(document, kind, each) for each in sources)]
        return of_links(catalogue, links, language)

    return catalogue.remembered(("link distinctions", document.id, kind.key, language), of_all, size=len)


def _runs(
    catalogue: Catalogue, document: Document, selection: LinkSelection
) -> list[tuple[Kind, Direction, int]]:
    known = designators.find(selection.designator)
    terms = (selection.designator, known.term if known else selection.designator)
    kinds = [
        kind
        for kind in kinds_of(catalogue, document)
        if (not selection.designator or (kind.designator or NO_DESIGNATOR) in terms)
        and selection.element in ("", kind.element)
    ]
    asked = [kind for kind in kinds if kind.sources]
    answers = catalogue.search_many([Request(kind.incoming, limit=0) for kind in asked])
    totals = {kind.key: found.total for kind, found in zip(asked, answers, strict=True)}
    runs: list[tuple[Kind, Direction, int]] = []
    for kind in kinds:
        runs += [(kind, "outgoing", len(kind.outgoing)), (kind, "incoming", totals.get(kind.key, 0))]
    return [run for run in runs if selection.direction in ("", run[1])]


def _position(selection: LinkSelection) -> tuple[int, str]:
    if not selection.after:
        return (selection.page - 1) * selection.per_page, ""
    start, resume = cursors.unpack(selection.after, 2)
    if not (start.isascii() and start.isdigit() and len(start) < 12):
        raise BadCursor(selection.after)
    return int(start), resume


def _within_reach(offset: int, selection: LinkSelection) -> int:
    if offset + selection.per_page > MAX_WINDOW:
        raise BadCursor(selection.after)
    return offset


def _sources(catalogue: Catalogue, document: Document, kind: Kind, request: Request, total: int) -> list[Hit]:
    """Parts come by their numbers, and anything else in filing order."""
    if is_downward(kind.designator):
        return PartOrder(catalogue, Whole(names_of(document))).hits(request, total)
    return catalogue.search(request).hits


def _outgoing(link: ResolvedLink) -> Relationship:
    return Relationship(
        element=link.element,
        designator=link.designator,
        direction="outgoing",
        target=link.target,
        basis=link.basis,
        numbering=link.numbering,
        explanation=link.explanation,
        source=link.source,
        reason=link.reason,
        candidates=tuple(link.candidates),
        via=link.via,
        note=link.note,
    )


def _incoming(document: Document, kind: Kind, source: Document) -> Relationship:
    stated = [
        link for link in source.links if not link.via and f"{link.target.id}\t{link.kind}" in kind.stated
    ]
    link = min(stated, key=lambda each: each.target.id != document.id)
    return replace(
        _outgoing(link),
        element=kind.element,
        designator=kind.designator,
        direction="incoming",
        target=_with_imprint(source),
        numbering=", ".join(dict.fromkeys(each.numbering for each in stated if each.numbering)),
        via="" if link.target.id == document.id else link.target.id or "",
        document=source,
    )


def _with_imprint(document: Document) -> Reference:
    """Related records so often share a title."""
    entity = document.entity
    imprint = [part for each in entity.publications[:1] for part in (each.name, each.date)]
    description = ", ".join(filter(None, [entity.edition, *imprint]))
    return Reference(document.id, document.type, document.label, entity.responsibility, description)
