"""The documents of a work that has a record, a heading or several manifestations, and of its expressions."""

from collections.abc import Iterable

from msgspec import Struct

from catalog.carried import expression_of, links_at, work_of
from catalog.documents import Document, Reference, ResolvedLink
from catalog.elements import MAKING
from catalog.model import Entity
from indexer.flattening.authorities import add_variants, authority_draft
from indexer.flattening.draft import Draft
from indexer.flattening.known import Known
from indexer.flattening.links import Links, distinct, translation_link
from indexer.flattening.view import Node, View
from indexer.linking.results import Expression, Work


class _Book(Struct, gc=False):
    """A manifestation that a work or an expression is described from."""

    id: str
    entity: Entity
    links: list[ResolvedLink] = []  # none for a collection, whose record may speak of any work in it
    named: dict[str, Known] = {}


def work_drafts(work: Work, view: View) -> list[Draft]:
    books = {node.entity.id: _book(node, view) for node in view.nodes(work.described_by())}
    if work.nodes:
        draft = authority_draft(view.nodes(work.nodes), view, work.id, work.label)
    else:
        first = books[work.members[0]] if work.members else view.nodes([work.expressions[0].record])[0]
        draft = _derived(work_of(first.entity, work.id, work.label))
    document = draft.document
    # The work's own manifestations state these links; here they would be counted twice.
    document.links = [link for link in document.links if link.element[:2] != "42" or link.target.id is None]
    document.aliases, document.members = work.aliases, _publications(work.linking_members, view)
    add_variants(document.entity, work.titles)
    _borrow(draft, books.values(), [*work.members, *(expression.id for expression in work.expressions)])
    for part in (books[name] for name in work.by_others if name in books):
        creators = [link for link in part.links if link.element == "44.1.1"]
        document.links = distinct(document.links + links_at("work", creators, via=part.id), [document.id])
    draft.fame = len(work.members).bit_length() + 1
    return [draft, *(_expression_draft(expression, work, books, view) for expression in work.expressions)]


def _book(node: Node, view: View) -> _Book:
    publication = view.joined(node.entity.id)[0]
    if len(node.facts.candidates) != 1:
        return _Book(publication, node.entity)
    resolved = Links(node, view)
    return _Book(publication, node.entity, resolved.of[node.entity.id], resolved.named)


def _publications(records: list[str], view: View) -> list[str]:
    return [*dict.fromkeys(view.joined(record)[0] for record in records)]


def _expression_draft(expression: Expression, work: Work, books: dict[str, _Book], view: View) -> Draft:
    if expression.record:
        draft = authority_draft(view.nodes([expression.record]), view, expression.id, expression.label)
    else:
        draft = _derived(expression_of(books[expression.members[0]].entity, expression.id, expression.label))
    document = draft.document
    own_work = ResolvedLink("42.2", "", Reference(work.id, "work", work.label), "identifier")
    if not expression.record:
        own_work.basis, own_work.reason = "inferred", "own_expression"
    document.links = [own_work, *(link for link in document.links if link.element[:2] != "42")]
    document.aliases = expression.aliases
    linking = set(work.linking_members)
    document.members = _publications([member for member in expression.members if member in linking], view)
    _borrow(draft, [books[member] for member in expression.members if member in books], expression.members)
    document.links += translation_link(expression.translates, expression.original_label, document.links)
    return draft


def _derived(entity: Entity) -> Draft:
    return Draft(Document(entity.id, entity.type, entity.label, entity, has_record=False))


def _borrow(draft: Draft, books: Iterable[_Book], inside: list[str]) -> None:
    """Take over what the manifestations' records say at this level; its makers, from the first only."""
    document = draft.document
    links = list(document.links)
    for book in books:
        draft.named |= book.named
        has_makers = any(link.element in MAKING for link in links)
        stated = [link for link in book.links if not (has_makers and link.element in MAKING)]
        links += links_at(document.type, stated, via=book.id)
    document.links = distinct(links, [document.id, *inside])
