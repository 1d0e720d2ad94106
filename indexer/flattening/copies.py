"""A manifestation's copies, from its own records and from holdings records. Patrons see no withdrawn one."""

import re
from collections.abc import Iterable

from catalog.carried import item_document, item_label, reference_to
from catalog.documents import Document, Reference, ResolvedLink
from catalog.model import Entity, Source
from catalog.statuses import is_shown, state_of
from indexer.flattening.draft import Draft, attributes
from indexer.flattening.links import Links, distinct
from indexer.flattening.view import Node, View
from indexer.linking.hosts import HOST, is_to_a_part
from indexer.store.copies import items_of

_IN_PARTS = ("serial", "multipart", "integrating")


def item_drafts(node: Node, view: View) -> list[Draft]:
    """A holdings record, and the further copies that it lists."""
    entity = node.entity
    links = Links(node, view)
    exemplified = [link for link in links.of[entity.id] if link.element == "42.8"]
    titles = [link.target.label for link in exemplified if link.target.id]
    drafts = []
    for item in shown_copies(entity):
        own = distinct([*exemplified, *links.of[item.id]], [item.id])
        label = item_label(item, titles[0] if titles else "")
        drafts.append(Draft(Document(item.id, "item", label, attributes(item), own), links.named))
    return drafts


def shown_copies(record: Entity) -> list[Entity]:
    """Each with its state. The others are taken out of the record's source text too."""
    shown = []
    for item in items_of(record):
        if holding := item.holding:
            holding.state = holding.state or state_of(holding.availability)
        if is_shown(item):
            shown.append(item)
        elif record.source and holding and holding.barcode:
            record.source = _without(record.source, holding.barcode)
    return shown


def add_own_copies(draft: Draft, records: Iterable[tuple[list[Entity], Links]]) -> list[Draft]:
    """Takes the shown copies of each record. Gives the drafts of those that are not carried."""
    document = draft.document
    drafts = []
    listed_by: dict[tuple[str, ...], tuple[int, str]] = {}
    for number, (items, links) in enumerate(records):
        for item in items:
            # A library's copy may be in a union catalogue's record as well as in its own.
            origin = number, item.source_name
            if (name := _name(item)) and listed_by.setdefault(name, origin) != origin:
                document.aliases.append(item.id)
                continue
            own = links.of.get(item.id, [])
            copy = attributes(item) if item.links or item.items else item
            document.items.append(copy)
            target = Reference(item.id, "item", item_label(item, document.label))
            document.links.append(ResolvedLink("42.7", "", target, "identifier"))
            if len(document.items) == 1 and not own:
                document.carries.append(item.id)
                continue
            separate = item_document(copy, reference_to(document))
            separate.links = distinct([*separate.links, *own], [item.id])
            draft.item_links += own
            drafts.append(Draft(separate, links.named))
    return drafts


def add_holdings(draft: Draft, records: list[Node], view: View) -> None:
    document = draft.document
    for record in records:
        entity = record.entity
        if entity.type != "item" and not entity.items:
            continue
        links = Links(record, view)
        for item in shown_copies(entity):
            own = links.of[item.id]
            # Another book's copy is this one's too when the two are bound together (#42.8.0).
            bound = any(link.element == "42.8" and link.target.id == document.id for link in own)
            if entity.type == "item" or bound:
                document.items.append(attributes(item))
                draft.item_links += own
                draft.named |= links.named
        if entity.type == "item" and not is_shown(entity):
            document.links = [link for link in document.links if link.target.id != entity.id]


def add_hosts_copies(draft: Draft, view: View) -> None:
    """A part with no copy of its own, such as a tract or a chapter, is found in the book that holds it."""
    document = draft.document
    if document.items or document.entity.volume:
        return
    hosts = [
        link.target.id
        for link in document.links
        if link.designator == HOST and link.element == "43.3" and link.target.id and not link.via
    ]
    hosts += [source for source, cited in view.citing(document.id) if is_to_a_part(cited)]
    if not hosts:
        return
    view.fetch(hosts)
    for host in dict.fromkeys(view.joined(each)[0] for each in hosts):
        records = view.nodes(view.joined(host))
        # The copies of a serial or a set are of other issues and volumes too.
        if all(
            node.entity.type == "manifestation" and node.entity.issuance not in _IN_PARTS for node in records
        ):
            held = {item.id for item in document.items}
            document.items += [item for item in _copies_of(records, view) if item.id not in held]


def _copies_of(records: list[Node], view: View) -> list[Entity]:
    """As the publication's own document shows them."""
    host = records[0].entity
    draft = Draft(Document(host.id, host.type, host.label, host))
    add_own_copies(draft, [(shown_copies(node.entity), Links(node, view)) for node in records])
    holdings = {source for source, cited in view.citing(host.id) if cited.element == "42.8"}
    add_holdings(draft, view.nodes(sorted(holdings)), view)
    return draft.document.items


def _name(item: Entity) -> tuple[str, ...]:
    """What shows two records to list the same copy. Without its library, nothing does."""
    holding = item.holding
    if not (holding and holding.library):
        return ()
    if holding.barcode:
        return holding.library, holding.barcode
    return holding.library, holding.location, holding.call_number, holding.volume


def _without(source: Source, barcode: str) -> Source:
    """The lines of a copy's fields that have its barcode."""
    has_it = re.compile(rf"^8[5-7].*\$p{re.escape(barcode)}(?!\S).*\n?", re.MULTILINE)
    return Source(source.format, has_it.sub("", source.text), source.profile)
