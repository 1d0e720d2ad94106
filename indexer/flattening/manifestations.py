"""The documents of a bibliographic record and of a holdings record."""

from catalog import designators
from catalog.carried import item_document, item_label, reference_to
from catalog.documents import Basis, Document, Reference, ResolvedLink
from catalog.model import Entity
from indexer.flattening.draft import Draft, attributes
from indexer.flattening.links import Links, borrowed, distinct, translation_link
from indexer.flattening.view import Node, View
from indexer.linking.expressions import expression_id, expression_label
from indexer.linking.facts import Facts, Realization
from indexer.linking.results import Cited, Embodiment, Membership

_DERIVED_AGAIN = ("42.4", "42.6")


def manifestation_drafts(node: Node, view: View) -> list[Draft]:
    entity, facts = node.entity, node.facts
    links = Links(node, view)
    own = links.of[entity.id]
    known = view.known(entity.id)
    membership = view.membership(entity.id) or Membership()
    document = Document(entity.id, "manifestation", facts.label, attributes(entity))
    document.entity.volume = entity.volume or facts.candidates[0].volume
    document.aliases = sorted(known.identity.nodes[1:]) if known else []
    titles = [name for name in membership.titles if name.value != entity.label]
    document.other_titles = [name.value for name in titles]
    draft = Draft(document, links.named, titles, fame=membership.fame)

    embodiments = membership.embodiments or [_alone(node)]
    if not membership.embodiments:
        document.carries = [embodiments[0].work, embodiments[0].expression]
    _add_links(draft, own, embodiments, view)

    citing = view.citing(entity.id)
    document.relationships = _relationships(facts, membership, [cited for _, cited in citing])
    holdings = [source for source, cited in citing if cited.element == "42.8"]
    holdings += [link.target.id for link in own if link.element == "42.7" and link.target.id]
    copies = _add_own_items(draft, entity, links)
    _add_holdings(draft, view.nodes(sorted(set(holdings))), view)
    return [draft, *copies]


def item_drafts(node: Node, view: View) -> list[Draft]:
    """A holdings record, and the further copies that it lists."""
    entity = node.entity
    links = Links(node, view)
    exemplified = [link for link in links.of[entity.id] if link.element == "42.8"]
    titles = [link.target.label for link in exemplified if link.target.id]
    drafts = []
    for item in (entity, *entity.items):
        own = distinct([*exemplified, *links.of[item.id]], [item.id])
        label = item_label(item, titles[0] if titles else "")
        drafts.append(Draft(Document(item.id, "item", label, attributes(item), own), links.named))
    return drafts


def _alone(node: Node) -> Embodiment:
    """The work and the expression of a manifestation that shares them with no other."""
    candidate = node.facts.candidates[0]
    realization = node.facts.realization or Realization()
    expression = expression_id(candidate.solo, realization)
    return Embodiment(
        candidate.solo, candidate.label, expression, expression_label(candidate.label, realization)
    )


def _add_links(draft: Draft, own: list[ResolvedLink], embodiments: list[Embodiment], view: View) -> None:
    """To its works and expressions, then its own, then those that it shares with their records."""
    stated = {link.target.id: link for link in own if link.element in _DERIVED_AGAIN}
    primary, shared, itself = [], [], [draft.document.id]
    for embodiment in embodiments:
        primary += _primary_links(embodiment, stated)
        itself += (embodiment.work, embodiment.expression)
        for record in view.nodes(embodiment.records):
            theirs = Links(record, view)
            draft.named |= theirs.named
            via = embodiment.work if record.entity.type == "work" else embodiment.expression
            shared += borrowed(theirs.of[record.entity.id], via)
        original = embodiment.translates, embodiment.original_label
        shared += translation_link(*original, own + shared, via=embodiment.expression)
    rest = [link for link in own if link.element not in _DERIVED_AGAIN or link.target.id is None]
    draft.document.links = primary + distinct(rest + shared, itself)


def _relationships(facts: Facts, membership: Membership, citing: list[Cited]) -> list[str]:
    terms = set(membership.relationships)
    for cited in citing:
        if cited.element[:2] == "43":
            terms.update(map(designators.inverse, cited.designators))
    if facts.realization and facts.realization.translated:
        terms.add("翻訳の対象")
    return sorted(terms)


def _primary_links(embodiment: Embodiment, stated: dict[str | None, ResolvedLink]) -> list[ResolvedLink]:
    work = Reference(embodiment.work, "work", embodiment.work_label)
    expression = Reference(embodiment.expression, "expression", embodiment.expression_label)
    basis: Basis = "identifier" if embodiment.records and not embodiment.reason else "inferred"
    if embodiment.reason == "manual":
        basis = "manual"
    reason = (embodiment.reason or "own_work") if basis == "inferred" else ""
    return [
        stated.get(work.id) or ResolvedLink("42.4", "", work, basis, reason=reason),
        stated.get(expression.id)
        or ResolvedLink("42.6", "", expression, "inferred", reason="own_expression"),
    ]


def _add_own_items(draft: Draft, entity: Entity, links: Links) -> list[Draft]:
    document = draft.document
    drafts = []
    for place, item in enumerate(entity.items):
        own = links.of.get(item.id, [])
        copy = attributes(item) if item.links or item.items else item
        document.items.append(copy)
        target = Reference(item.id, "item", item_label(item, document.label))
        document.links.append(ResolvedLink("42.7", "", target, "identifier"))
        if place == 0 and not own:
            document.carries.append(item.id)
            continue
        separate = item_document(copy, reference_to(document))
        separate.links = distinct([*separate.links, *own], [item.id])
        draft.item_links += own
        drafts.append(Draft(separate, links.named))
    return drafts


def _add_holdings(draft: Draft, records: list[Node], view: View) -> None:
    for record in records:
        if record.entity.type != "item" and not record.entity.items:
            continue
        links = Links(record, view)
        for item in (record.entity, *record.entity.items):
            own = links.of[item.id]
            # Another book's copy is this one's too when the two are bound together (#42.8.0).
            bound = any(link.element == "42.8" and link.target.id == draft.document.id for link in own)
            if record.entity.type == "item" or bound:
                draft.document.items.append(attributes(item))
                draft.item_links += own
                draft.named |= links.named
