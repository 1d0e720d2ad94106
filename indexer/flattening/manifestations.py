"""The document of a publication, from the record of each source that has it."""

from msgspec.structs import replace

from catalog import designators
from catalog.documents import Basis, Document, Reference, ResolvedLink
from catalog.identifiers import content_id
from catalog.model import FROM_STATEMENT
from indexer.flattening.copies import add_holdings, add_hosts_copies, add_own_copies, shown_copies
from indexer.flattening.draft import Draft
from indexer.flattening.links import Links, borrowed, distinct, translation_link
from indexer.flattening.view import Node, View
from indexer.linking.expressions import expression_id, expression_label
from indexer.linking.facts import Facts, Realization
from indexer.linking.labels import display_label
from indexer.linking.results import Cited, Embodiment, Membership
from indexer.store.combining import described, fullness, group_of

_DERIVED_AGAIN = ("42.4", "42.6")


def manifestation_drafts(records: list[Node], view: View) -> list[Draft]:
    """The first record gives the ID, and the fullest the description."""
    entity_id = records[0].entity.id
    if len(records) > 1:
        records = sorted(records, key=lambda node: fullness(node.entity), reverse=True)
    links = [Links(node, view) for node in records]
    copies = [shown_copies(node.entity) for node in records]
    entity = described([node.entity for node in records])
    entity.id = entity_id
    document = Document(entity_id, "manifestation", display_label(entity), entity)
    entity.volume = entity.volume or records[0].facts.candidates[0].volume
    document.aliases = _aliases(entity_id, records, view)
    membership = _membership(records, view)
    titles = [name for name in membership.titles if name.value != entity.label]
    document.other_titles = [name.value for name in titles]
    draft = Draft(document, links[0].named, titles, fame=membership.fame)

    own = links[0].of[records[0].entity.id]
    for node, theirs in zip(records[1:], links[1:], strict=True):
        own = _with_further_links(draft, own, theirs.of[node.entity.id])
        draft.named |= theirs.named
    _add_links(draft, own, _embodiments(document, membership, records, view), view)

    citing = view.citing(entity_id)
    document.relationships = _relationships(records[0].facts, membership, [cited for _, cited in citing])
    holdings = [source for source, cited in citing if cited.element == "42.8"]
    holdings += [link.target.id for link in own if link.element == "42.7" and link.target.id]
    separate = add_own_copies(draft, zip(copies, links, strict=True))
    add_holdings(draft, view.nodes(sorted(set(holdings))), view)
    add_hosts_copies(draft, view)
    return [draft, *separate]


def _aliases(entity_id: str, records: list[Node], view: View) -> list[str]:
    known = view.known(entity_id)
    aliases = set(known.identity.nodes if known else ())
    for node in records:
        aliases.update((node.entity.id, *view.redirects(node.entity.id)))
        if any(link.inferred == FROM_STATEMENT for link in node.entity.links):
            aliases.update(_ids_without_agents(node, view))
    return sorted(aliases - {entity_id})


def _ids_without_agents(node: Node, view: View) -> set[str]:
    """The IDs that its work and expression have in a catalogue loaded before 245 $c gave agents."""
    work, own = content_id("work", node.entity.id), _alone(node)
    membership = view.membership(node.entity.id)
    if own.work == work and membership and membership.embodiments:
        return set()  # its work answers to that ID
    realization = replace(node.facts.realization or Realization(), contributors=[])
    return {work, expression_id(work, realization)} - {own.work, own.expression}


def _membership(records: list[Node], view: View) -> Membership:
    """The records are of one work, unless one of them names several or a correction parts them."""
    first, *others = [view.membership(node.entity.id) or Membership() for node in records]
    for other in others:
        works = {embodiment.work for embodiment in first.embodiments}
        first = Membership(
            first.embodiments + [each for each in other.embodiments if each.work not in works],
            first.titles + [name for name in other.titles if name not in first.titles],
            first.relationships + other.relationships,
            max(first.fame, other.fame),
        )
    return first


def _embodiments(
    document: Document, membership: Membership, records: list[Node], view: View
) -> list[Embodiment]:
    """It carries a work that it shares with no other. Any further such work's IDs lead to it."""
    alone = [
        _alone(node) for node in records if not ((own := view.membership(node.entity.id)) and own.embodiments)
    ]
    embodiments = membership.embodiments
    if not embodiments:
        embodiments = [alone.pop(0)]
        document.carries = [embodiments[0].work, embodiments[0].expression]
    document.aliases += [name for each in alone for name in (each.work, each.expression)]
    return embodiments


def _with_further_links(
    draft: Draft, own: list[ResolvedLink], theirs: list[ResolvedLink]
) -> list[ResolvedLink]:
    """Another record's wording of the same agents or series is not shown, but still finds the book."""
    given = {group_of(link.element, [link.designator]) for link in own} - {""}
    shown = list(own)
    for link in theirs:
        if group_of(link.element, [link.designator]) not in given:
            shown.append(link)
        elif link.element not in _DERIVED_AGAIN:
            draft.item_links.append(link)
    return shown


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
