"""A work's expressions, derived from language, content type, contributors and revision."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from catalog.codes import code_label
from catalog.identifiers import content_id
from catalog.text.numbering import order_key
from indexer.linking.clusters import Clusters
from indexer.linking.edges import Edge
from indexer.linking.facts import Facts, Realization, Run
from indexer.linking.results import Expression

_TEXT = "テキスト"
_FORMER_WORKS = 8


class Member(NamedTuple):
    """A node, as one of those that make up a work."""

    facts: Facts
    solo: str
    reason: str
    former: tuple[str, ...] = ()  # other IDs that its work may have had

    @property
    def run(self) -> Run | None:
        return self.facts.candidates[0].run

    @property
    def is_part(self) -> bool:
        return self.run is not None and not self.run.year

    @property
    def is_supplement(self) -> bool:
        return self.run is not None and self.run.supplement

    @property
    def realization(self) -> Realization:
        return self.facts.realization or Realization()

    @property
    def translated(self) -> bool:
        return self.realization.translated

    @property
    def title(self) -> str:
        candidate = self.facts.candidates[0]
        return candidate.titles[-1] if candidate.titles else candidate.label

    @property
    def volume(self) -> str:
        return self.facts.candidates[0].volume

    @property
    def publisher(self) -> str:
        return self.facts.citable.publisher if self.facts.citable else ""

    @property
    def year(self) -> int:
        citable = self.facts.citable
        return citable.year if citable and citable.year is not None else 9999


def commonest(ids: Iterable[str]) -> str:
    counts = Counter(ids)
    return min(counts, key=lambda value: (-counts[value], value))


def expression_id(work: str, realization: Realization) -> str:
    parts = (
        *realization.languages,
        *realization.content_types,
        *realization.contributors,
        realization.revision,
    )
    return content_id("expression", work, *parts)


def expression_label(title: str, realization: Realization) -> str:
    """In the manner of an access point: the work's title, then what sets this expression apart."""
    kinds = [kind for kind in realization.content_types if kind != _TEXT]
    languages = "・".join(code_label("language", code, "ja") for code in realization.languages[:3])
    distinction = " ; ".join(filter(None, (*kinds, languages, realization.label)))
    return f"{title} ({distinction})" if distinction else title


def expressions_of(
    work: str, title: str, members: Sequence[Member], edges: Sequence[Edge], agents: dict[str, str]
) -> list[Expression]:
    realized = {member.facts.id: member for member in members if member.facts.type != "work"}
    clusters = _clusters(realized, edges, agents)
    groups = [[realized[node] for node in sorted(cluster)] for cluster in clusters.all()]
    groups.sort(key=lambda group: (_is_translation(group), min((m.year, m.facts.id) for m in group)))
    solos = [
        {expression_id(solo, m.realization) for m in group for solo in (m.solo, work, *m.former)}
        for group in groups
    ]
    known = set().union(*solos)
    solos = [own | (former - known) for own, former in zip(solos, _former_ids(groups), strict=True)]
    claims = Counter(solo for own in solos for solo in own)

    expressions = []
    for group, own in zip(groups, solos, strict=True):
        books = _in_order([m for m in group if m.facts.type == "manifestation"])
        books.sort(key=lambda member: member.is_supplement)
        record = next((member.facts for member in group if member.facts.type == "expression"), None)
        unshared = {solo for solo in own if claims[solo] == 1}
        derived = [solo for m in books if (solo := expression_id(work, m.realization)) in unshared]
        if record:
            chosen, label = record.id, record.label
        else:
            chosen = commonest(derived) if derived else content_id("expression", work, books[0].facts.id)
            fullest = max(books, key=lambda member: len(member.realization.languages))
            label = expression_label(title, fullest.realization)
        ids = [member.facts.id for member in books]
        expressions.append(
            Expression(chosen, label, ids, sorted(unshared - {chosen}), record.id if record else "")
        )
    languages = {code for member in members for code in member.facts.candidates[0].original_languages}
    _find_originals(expressions, groups, languages, agents)
    return expressions


def _former_ids(groups: list[list[Member]]) -> Iterator[set[str]]:
    """Before its creator's names were joined, a book may have had the work ID of another of its title."""
    works: dict[str, set[str]] = defaultdict(set)
    books = [[member for member in group if not member.run] for group in groups]
    for group in books:
        for member in group:
            works[member.title].add(member.solo)
    first = {title: sorted(ids)[:_FORMER_WORKS] for title, ids in works.items() if len(ids) > 1}
    for group in books:
        yield {expression_id(solo, m.realization) for m in group for solo in first.get(m.title, ())}


def _clusters(realized: dict[str, Member], edges: Sequence[Edge], agents: dict[str, str]) -> Clusters[str]:
    clusters = Clusters(realized)
    for node, member in realized.items():
        if member.facts.type == "expression":
            clusters.mark(node, "record", node)
    inside = [edge for edge in edges if edge.source in realized and edge.target in realized]
    for edge in inside:
        if edge.changes_expression():
            clusters.keep_apart(edge.source, edge.target)
    for edge in inside:
        if edge.keeps_expression() and not _differ(realized[edge.source], realized[edge.target], edge):
            clusters.join(edge[:2])

    for same in _alike(realized, agents):
        if not clusters.join(same):
            same.sort(key=lambda node: (realized[node].year, node))
            for earlier, later in pairwise(same):
                clusters.join([earlier, later])
    _join_runs(clusters, realized)
    return clusters


def _join_runs(clusters: Clusters[str], realized: dict[str, Member]) -> None:
    """A run is one expression whoever contributes to each volume, unless a volume is there in two."""
    held: dict[Hashable, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for node, member in sorted(realized.items()):
        if run := member.run:
            stated = member.realization
            kind = bool(run.year), tuple(stated.languages), tuple(stated.content_types) or (_TEXT,)
            held[kind][clusters.leader(node)].add(run.place)
    for expressions in held.values():
        (largest, places), *others = sorted(expressions.items(), key=lambda each: -len(each[1]))
        for other, theirs in others:
            if places.isdisjoint(theirs) and clusters.join([largest, other]):
                places |= theirs


def _alike(realized: dict[str, Member], agents: dict[str, str]) -> Iterator[list[str]]:
    """A record that gives no language goes with the others of its title, if they are in one language and
    either both or neither are known to be translations."""
    by_making: dict[Hashable, dict[tuple[str, ...], list[str]]] = defaultdict(lambda: defaultdict(list))
    parts = Counter(
        tuple(m.realization.contributors) for m in realized.values() if m.is_part and not m.is_supplement
    )
    usual = min(parts, key=lambda each: (-parts[each], each), default=None)
    for node, member in realized.items():
        stated = member.realization
        contributors = frozenset(agents.get(agent, agent) for agent in stated.contributors)
        # A translation's preface has no translator, but belongs with its fellow parts, not with the original.
        stray = member.is_part and tuple(stated.contributors) != usual
        kinds = tuple(stated.content_types) or (_TEXT,)
        by_making[kinds, contributors, stated.revision, stray][tuple(stated.languages)].append(node)
    for by_language in by_making.values():
        unstated = by_language.pop((), [])
        fitting: dict[Hashable, set[tuple[str, ...]]] = defaultdict(set)
        for languages, nodes in by_language.items() if unstated else ():
            translated = any(realized[node].translated for node in nodes)
            for node in nodes:
                fitting[realized[node].title, translated].add(languages)
        rest: dict[bool, list[str]] = defaultdict(list)
        for node in unstated:
            member = realized[node]
            fits = fitting[member.title, member.translated]
            (by_language[min(fits)] if len(fits) == 1 else rest[member.translated]).append(node)
        yield from (*by_language.values(), *rest.values())


def _in_order(books: list[Member]) -> list[Member]:
    """By year, except that one publisher's volumes stay together, in their own order."""
    began: dict[str, int] = {}
    for book in books:
        if book.volume:
            began[book.publisher] = min(book.year, began.get(book.publisher, book.year))
    return sorted(
        books,
        key=lambda m: (
            (began[m.publisher], m.publisher, order_key(m.volume), m.year, m.facts.id)
            if m.volume
            else (m.year, "", "", m.year, m.facts.id)
        ),
    )


def _differ(one: Member, other: Member, edge: Edge) -> bool:
    """MARC's "other edition" may be in another language."""
    languages = one.realization.languages, other.realization.languages
    return edge.cited.element == "43.3" and all(languages) and languages[0] != languages[1]


def _is_translation(group: list[Member]) -> bool:
    return any(member.translated for member in group)


def _find_originals(
    expressions: list[Expression], groups: list[list[Member]], languages: set[str], agents: dict[str, str]
) -> None:
    """A translation is taken to be of the earliest expression that is not one, and could be its original.

    `languages` are those that any record of the work says it was translated from.
    """
    pairs = list(zip(expressions, groups, strict=True))
    translations = [(expression, group) for expression, group in pairs if _is_translation(group)]
    if not translations:
        return
    # Many records of translations do not say so, but their language or their title shows it.
    titles = {member.title for _, group in translations for member in group}
    for original, texts in pairs:
        stated = _languages(texts)
        if stated:
            fits = not languages or not languages.isdisjoint(stated)
        else:
            fits = any(text.title not in titles for text in texts)
        if fits and not _is_translation(texts):
            makers = {agents.get(node, node) for text in texts for node in _makers(text)}
            for translation, group in translations:
                if _may_translate(group, stated, languages, makers, agents):
                    translation.translates = original.id
            return


def _may_translate(
    group: list[Member], original: list[str], languages: set[str], makers: set[str], agents: dict[str, str]
) -> bool:
    """Within one language, only a modern version by another hand, of a work first written in it."""
    if _languages(group) != original:
        return True
    translators = {agents.get(node, node) for member in group for node in member.realization.contributors}
    foreign = not languages and any(_has_foreign_title(member) for member in group)
    return bool(translators) and translators.isdisjoint(makers) and not foreign


def _has_foreign_title(member: Member) -> bool:
    candidate = member.facts.candidates[0]
    return candidate.by_original and candidate.titles[0].isascii() != member.title.isascii()


def _languages(group: list[Member]) -> list[str]:
    return max((member.realization.languages for member in group), key=len)


def _makers(member: Member) -> list[str]:
    return member.facts.candidates[0].creators + member.realization.contributors
