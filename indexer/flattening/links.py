"""A record's links with their targets filled in, each with its basis."""

from collections import defaultdict
from collections.abc import Iterable
from sys import intern

from msgspec.structs import replace

from catalog.documents import Basis, Reference, ResolvedLink
from catalog.elements import element_for
from catalog.model import AGENT_TYPES, Entity, Link, Target
from indexer.flattening.known import Known
from indexer.flattening.view import Node, View
from indexer.linking.implied import links_of
from indexer.linking.mergers import REASON as MERGER_NOTE
from indexer.linking.results import Cited, Embodiment
from indexer.linking.work_titles import title_key

_NO_DESIGNATOR = ("",)
_Outcome = tuple[
    Reference | None, list[str]
]  # the target if it is held, and the records that fit if several do


class Links:
    """The links of a node and of its items, and the identities that they name."""

    def __init__(self, node: Node, view: View) -> None:
        self.of: dict[str, list[ResolvedLink]] = defaultdict(list)
        self.named: dict[str, Known] = {}
        self._view = view
        manual = node.facts.manual
        headings = {place: heading for place, heading, _ in node.facts.headings}
        cited = view.cited(node.entity.id)
        for place, (stating, link) in enumerate(links_of(node.entity)):
            if link.target.id == stating.id and place not in manual:
                continue
            basis: Basis = "identifier" if link.target.id else "heading"
            if place in headings:
                target, candidates = self._identified(view.known(headings[place]))
            elif place in cited:
                record, found = cited[place]
                target, candidates = self._cited(record, found)
                basis = "manual" if place in manual else found.basis
            else:
                target, candidates = None, []
            if not target and (whole := self._work_or_original(node, link, cited.get(place))):
                target, candidates, basis = whole, [], "heading"
            if target:
                self._add(stating, link, target, basis, candidates)
            elif _stands_unresolved(link):
                self._add(stating, link, _not_held(link.target), "unresolved", candidates)

    def _identified(self, known: Known | None) -> _Outcome:
        if known is None:
            return None, []
        identity = known.identity
        if not identity.id:
            return None, identity.candidates
        self.named[identity.id] = known
        return known.reference, identity.candidates

    def _cited(self, record: str | None, found: Cited) -> _Outcome:
        if not record:
            return None, found.candidates
        known = self._view.known(record)
        candidates = known.identity.candidates if known else found.candidates
        if found.type == "manifestation":
            return Reference(record, found.type, found.label, description=found.description), candidates
        return self._identified(known) if known else (Reference(record, found.type, found.label), candidates)

    def _work_or_original(
        self, node: Node, link: Link, cited: tuple[str | None, Cited] | None
    ) -> Reference | None:
        """A title with no imprint fits many editions, and names what they have in common."""
        if cited is None:
            return None
        own, target = self._sole_work(node.entity.id), link.target
        translated = "翻訳の対象" in link.designators and not (target.description or target.identifiers)
        if translated and own and own.translates and title_key(own.work_label) == title_key(target.label):
            return Reference(own.translates, "expression", own.original_label)
        if not cited[1].of_work:
            return None
        self._view.fetch(cited[1].candidates)
        first, *others = map(self._sole_work, cited[1].candidates)
        if not (first and all(other and other.work == first.work for other in others)):
            return None
        if own and own.work == first.work:
            is_original = translated and own.translates
            return Reference(own.translates, "expression", own.original_label) if is_original else None
        return Reference(first.work, "work", first.work_label)

    def _sole_work(self, record: str) -> Embodiment | None:
        membership = self._view.membership(record)
        return membership.embodiments[0] if membership and len(membership.embodiments) == 1 else None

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
                    intern(element),  # the later steps compare and look up these two many times
                    intern(term),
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


def _stands_unresolved(link: Link) -> bool:
    """Whether a link that leads to nothing held still tells the reader something.

    Another vocabulary's bare number does not, nor does a guess at a name in a note that fits no one body.
    """
    is_bare_number = link.element == "47" and not link.target.label
    return not is_bare_number and link.inferred != MERGER_NOTE


def _not_held(target: Target) -> Reference:
    if target.method == "unstructured" and target.description:
        return Reference(None, target.type, target.description, url=target.url, prose=True)
    label = target.label or target.description or target.id or target.url
    return Reference(
        id=None,
        type=target.type,
        label=label or next((number.value for number in target.identifiers if number.value), ""),
        responsibility=target.responsibility or (target.creator.label if target.creator else ""),
        description=target.description if target.label else "",
        url=target.url,
        identifiers=target.identifiers,
        stated_id=target.id,
        reading=target.reading,
        prose=target.method == "unstructured",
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
