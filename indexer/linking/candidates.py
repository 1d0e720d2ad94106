"""What one record says about its works and its expression, before any other record is looked at."""

import re
import unicodedata

from catalog.identifiers import content_id
from catalog.model import Entity, Link
from catalog.text.folding import fold
from indexer.linking.access_points import match_key, personal_name
from indexer.linking.facts import Candidate, Realization
from indexer.linking.headings import is_derived, work_id
from indexer.linking.rules import rules

Named = list[tuple[Link, str]]  # a record's links that name a node

MAX_CREATORS = 3  # that are compared; a record may list hundreds
_WORK_TITLES = ("original", "uniform")
_NUMBERED_EDITION = re.compile(
    r"(?:第|^)\s*([2-9]|[1-9]\d+|[二三四五六七八九十]+)\s*版"
    r"|\b([2-9]|[1-9]\d+)(?:nd|rd|th|st|d|e|\.)? (?:ed|aufl)"
)
_KANJI_DIGITS = str.maketrans("二三四五六七八九", "23456789")
_COMPANION_PIECES = re.compile(r"^[他外][0-9一二三四五六七八九十]+[篇編]$")


def candidates_of(entity: Entity, named: Named) -> list[Candidate]:
    """One for each work that the record is, expresses or embodies. Every manifestation has at least one."""
    if entity.type == "item":
        return []
    creators = _creators(named)
    if entity.type == "work":
        return [_of_work(entity, named, creators)]
    works = {node: link for link, node in named if link.element in ("42.2", "42.4") and _is_heading(link)}
    if len(works) > 1:
        return [
            Candidate(content_id("work", entity.id, n), link.target.label, n) for n, link in works.items()
        ]
    candidate = Candidate(content_id("work", entity.id), entity.label or entity.id, next(iter(works), ""))
    if entity.type == "expression" or entity.issuance in ("serial", "integrating"):
        return [candidate]  # serials are joined by links only: a changed title starts a new work (#43.1.1)

    title = match_key(entity.label) + _distinction(entity)
    if entity.part:
        candidate.label = f"{entity.label}. {entity.part.value}"
    # Never by title alone. With no creator, an editor will do; and the volumes of a set share a publisher.
    candidate.creators = creators or [node for link, node in named if link.element == "44.2.1"][:1]
    if not candidate.creators and entity.volume:
        candidate.creators = [f"publisher:{match_key(p.name)}" for p in entity.publications[:1] if p.name]
    if not candidate.creators or not entity.label:
        return [candidate]
    candidate.titles = [title]
    originals = [name.value for name in entity.variants if name.kind in _WORK_TITLES]
    if len(originals) == 1 and creators and not entity.part:  # several are the pieces of a collection
        candidate.titles = list(dict.fromkeys([match_key(originals[0]), title]))
    candidate.solo = work_id(candidate.titles[0], candidate.creators)
    return [candidate]


def _is_heading(link: Link) -> bool:
    return link.target.method == "access_point" and bool(link.target.label) and link.target.type == "work"


def _creators(named: Named) -> list[str]:
    """The first creator, and those beside it whose role is stated: a bare added entry may be anyone."""
    links = [(link, node) for link, node in named if link.element == "44.1.1"]
    nodes = [node for place, (link, node) in enumerate(links) if place == 0 or link.designators]
    return sorted(set(nodes))[:MAX_CREATORS]


def _of_work(entity: Entity, named: Named, creators: list[str]) -> Candidate:
    title = entity.label
    for link, _ in named:
        if link.element == "44.1.1" and title.startswith(link.target.label):
            title = title.removeprefix(link.target.label).lstrip(".- ") or title
    titles = [title, *(name.value for name in entity.variants)] if creators else [title]
    keys = list(dict.fromkeys(map(match_key, titles)))
    solo = entity.id if is_derived(entity.id) or not creators else work_id(keys[0], creators)
    return Candidate(solo, entity.label, entity.id, keys, creators)


def _distinction(entity: Entity) -> str:
    """Other title information, unless it only names a form; and a volume's own title."""
    subtitle = match_key(entity.subtitle.value) if entity.subtitle else ""
    known = rules()
    if subtitle and (
        subtitle in known.generic_subtitles
        or known.generic_subtitle_word.search(subtitle)
        or _COMPANION_PIECES.match(subtitle)
    ):
        subtitle = ""
    return subtitle + (match_key(entity.part.value) if entity.part else "")


def realization_of(entity: Entity, named: Named) -> Realization:
    contributors = {node: link for link, node in named if link.element == "44.2.1"}
    revision = _revision(entity.edition) if entity.edition else ""
    words = [personal_name(link.target.label).name for link in list(contributors.values())[:MAX_CREATORS]]
    translated = (
        any("訳者" in link.designators for link in contributors.values())
        or any(name.kind == "original" for name in entity.variants)
        or not set(entity.original_languages) <= set(entity.languages)
    )
    return Realization(
        languages=sorted(entity.languages),
        content_types=sorted(entity.content_types),
        contributors=sorted(contributors),
        revision=revision,
        label=" ; ".join([*words, entity.edition] if revision else words),
        translated=translated,
    )


def _revision(edition: str) -> str:
    """Empty for a first edition, a reprint or a new binding, which leave the text as it was."""
    if numbered := _NUMBERED_EDITION.search(unicodedata.normalize("NFKC", edition).lower()):
        return (numbered[1] or numbered[2]).translate(_KANJI_DIGITS)
    return match_key(edition).removesuffix("版") if rules().revision_word.search(fold(edition)) else ""
