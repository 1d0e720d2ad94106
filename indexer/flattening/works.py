"""The documents of a work that has a record, a heading or several manifestations, and of its expressions."""

from msgspec.structs import replace

from catalog.carried import expression_of, links_at, work_of
from catalog.documents import Document, Reference, ResolvedLink
from catalog.elements import MAKING
from indexer.flattening.authorities import add_variants, authority_draft
from indexer.flattening.draft import Draft
from indexer.flattening.links import Links, distinct, translation_link
from indexer.flattening.view import Node, View
from indexer.linking.results import Expression, Work


def described_by(work: Work) -> list[str]:
    """Only the first edition of each expression is read, with those that have links of their own."""
    typical = [expression.members[0] for expression in work.expressions if expression.members]
    return list(dict.fromkeys([*work.members[:1], *typical, *work.linking_members]))


def work_drafts(work: Work, view: View) -> list[Draft]:
    books = {
        node.entity.id: node
        for node in view.nodes(described_by(work))
        if len(node.facts.candidates) == 1  # what a collection's record says may be of any work in it
    }
    if work.nodes:
        draft = authority_draft(view.nodes(work.nodes), view, work.id, work.label)
    else:
        (first,) = view.nodes([work.members[0] if work.members else work.expressions[0].record])
        draft = _derived(Document(work.id, "work", work.label, work_of(first.entity, work.id, work.label)))
    document = draft.document
    # The work's own manifestations state these links; here they would be counted twice.
    document.links = [link for link in document.links if link.element[:2] != "42" or link.target.id is None]
    document.aliases, document.members = work.aliases, work.linking_members
    add_variants(document.entity, work.titles)
    _borrow(draft, list(books.values()), view, {*work.members, *(e.id for e in work.expressions)})
    draft.fame = len(work.members).bit_length() + 1
    return [draft, *(_expression_draft(expression, work, books, view) for expression in work.expressions)]


def _expression_draft(expression: Expression, work: Work, books: dict[str, Node], view: View) -> Draft:
    if expression.record:
        draft = authority_draft(view.nodes([expression.record]), view, expression.id, expression.label)
    else:
        (first,) = view.nodes(expression.members[:1])
        entity = expression_of(first.entity, expression.id, expression.label)
        draft = _derived(Document(expression.id, "expression", expression.label, entity))
    document = draft.document
    own_work = ResolvedLink("42.2", "", Reference(work.id, "work", work.label), "identifier")
    if not expression.record:
        own_work.basis, own_work.reason = "inferred", "own_expression"
    document.links = [own_work, *(link for link in document.links if link.element[:2] != "42")]
    document.aliases = expression.aliases
    document.members = [member for member in expression.members if member in work.linking_members]
    _borrow(
        draft,
        [books[member] for member in expression.members if member in books],
        view,
        {*expression.members},
    )
    document.links += translation_link(expression.translates, expression.original_label, document.links)
    return draft


def _derived(document: Document) -> Draft:
    return Draft(replace(document, has_record=False))


def _borrow(draft: Draft, books: list[Node], view: View, inside: set[str]) -> None:
    """Take over what the manifestations' records say at this level; its makers, from the first only."""
    document = draft.document
    links = list(document.links)
    for book in books:
        resolved = Links(book, view)
        draft.named |= resolved.named
        stated = Document(book.entity.id, book.entity.type, "", book.entity, resolved.of[book.entity.id])
        has_makers = any(link.element in MAKING for link in links)
        links += [
            link for link in links_at(document.type, stated) if not (has_makers and link.element in MAKING)
        ]
    document.links = distinct(links, {document.id, *inside})
