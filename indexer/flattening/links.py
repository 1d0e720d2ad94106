"""A record's links with their targets filled in, each with its basis."""

from collections import defaultdict
from collections.abc import Iterable

from msgspec.structs import replace

from catalog.documents import Basis, Reference, ResolvedLink
from catalog.elements import element_for
from catalog.model import AGENT_TYPES, Entity, Link, Target
from indexer.flattening.known import Known
from indexer.flattening.view import Node, View
from indexer.linking.implied import links_of
from indexer.linking.mergers import REASON as MERGER_NOTE

_NO_DESIGNATOR = ("",)


class Links:
    """The links of a node and of its items, and the identities that they name."""

    def __init__(self, node: Node, view: View) -> None:
        self.of: dict[str, list[ResolvedLink]] = defaultdict(list)
        self.named: dict[str, Known] = {}
        headings = {place: heading for place, heading, _ in node.facts.headings}
        cited = view.cited(node.entity.id)
        for place, (stating, link) in enumerate(links_of(node.entity)):
            stated = link.target
            if stated.id == stating.id and place not in node.facts.manual:
                continue
            basis: Basis = "identifier" if stated.id else "heading"
            target, found = (headings[place], None) if place in headings else cited.get(place, (None, None))
            known = view.known(target) if target else None
            candidates = known.identity.candidates if known else found.candidates if found else []
            if found:
                basis = "manual" if place in node.facts.manual else found.basis
            if target and found and found.type == "manifestation":
                reference = Reference(target, found.type, found.label, description=found.description)
            elif known and known.identity.id:
                reference = known.reference
                self.named[known.identity.id] = known
            elif target and found and not known:
                reference = Reference(target, found.type, found.label)
            elif link.element == "47" and not stated.label:
                continue  # another vocabulary's bare number means nothing until that is loaded
            elif link.inferred == MERGER_NOTE:
                continue  # a guess at a name that fits no one body
            else:
                reference, basis = _not_held(stated), "unresolved"
            self._add(stating, link, reference, basis, candidates)

    def _add(
        self, stating: Entity, link: Link, target: Reference, basis: Basis, candidates: list[str]
    ) -> None:
        """One link for each designator."""
        element, terms, reason = link.element, link.designators, link.inferred
        if target.type in AGENT_TYPES and element[:2] == "46":
            element = element_for(stating.type, target.type)  # the target's own record knows its type best
            if not terms and stating.type == target.type == "person":
                terms, reason = ["別名"], reason or "see_also"
        if reason and basis not in ("unresolved", "manual"):
            basis = "inferred"
        for term in terms or _NO_DESIGNATOR:
            self.of[stating.id].append(
                ResolvedLink(
                    element,
                    term,
                    target,
                    basis,
                    link.numbering,
                    link.explanation,
                    link.source,
                    link.note,
                    reason,
                    candidates,
                )
            )


def _not_held(target: Target) -> Reference:
    if target.method == "unstructured" and target.description:
        return Reference(None, target.type, target.description, url=target.url, prose=True)
    label = target.label or target.description or target.id or target.url
    return Reference(
        None,
        target.type,
        label or next((number.value for number in target.identifiers if number.value), ""),
        target.responsibility or (target.creator.label if target.creator else ""),
        target.description if target.label else "",
        target.url,
        target.identifiers,
        target.id,
        target.reading,
        target.method == "unstructured",
    )


def distinct(links: list[ResolvedLink], own_ids: Iterable[str]) -> list[ResolvedLink]:
    """Each relationship once, as first stated, and none from an entity to itself."""
    if not links:
        return []
    own = set(own_ids)
    found: dict[tuple[str, str, object, str], ResolvedLink] = {}
    for link in links:
        target = link.target
        if target.id not in own:
            far_end = target.id or (target.label, target.responsibility, target.description)
            first = found.setdefault((link.element, link.designator, far_end, link.numbering), link)
            if first is not link:
                first.explanation = first.explanation or link.explanation
                first.source = first.source or link.source
                first.note = first.note or link.note
    # A name given twice, once with its role and once without, is one link.
    roleless = {key[2] for key in found if not key[1]}
    with_role = {(key[0][:2], key[2]) for key in found if key[2] in roleless and key[1]}
    if not with_role:
        return [*found.values()]
    return [link for key, link in found.items() if key[1] or (link.element[:2], key[2]) not in with_role]


def translation_link(
    original: str, label: str, stated: Iterable[ResolvedLink], via: str = ""
) -> list[ResolvedLink]:
    """From a translation to the expression in the original language, unless a record names its source."""
    if not original or any(
        link.designator in ("翻訳の対象", "原言語版") and link.target.id for link in stated
    ):
        return []
    target = Reference(original, "expression", label)
    return [ResolvedLink("43.2", "翻訳の対象", target, "inferred", reason="translation", via=via)]


def borrowed(links: Iterable[ResolvedLink], via: str) -> list[ResolvedLink]:
    return [replace(link, via=link.via or via) for link in links if not link.element.startswith("42")]
