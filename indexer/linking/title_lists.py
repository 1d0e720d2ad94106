"""A book with no collective title holds each work that its title proper lists: 枕草子. 徒然草."""

import re

from catalog.identifiers import content_id
from catalog.model import Entity, Link, Target
from indexer.linking.access_points import match_key
from indexer.linking.volumes import split_volume
from indexer.linking.work_titles import is_credited

REASON = "title_list"
MAX_TITLES = 10
_JAPANESE_STOP = re.compile(r"(?<=[ぁ-ヿ㐀-鿿々])(?:\. |．)")
_STOP = re.compile(r"(?<=[^\W\d]{3})\. |(?<=[ぁ-ヿ㐀-鿿々\]])(?:\. |．)")
_CONJUNCTION = re.compile(r"^and,? ")
_NAMES_A_PART = re.compile(r"(?:[編篇巻部版冊]|\d)$|^[第\d]|^(?:or|ou|oder)\b")


def listed_works(entity: Entity) -> list[Link]:
    """Nothing for a single title, nor where the record itself says which works it embodies."""
    label, statement = entity.label, entity.responsibility
    if not (" ; " in label or ". " in label or "．" in label or " / " in statement):
        return []
    if entity.issuance in ("serial", "integrating") or any(link.element == "42.4" for link in entity.links):
        return []
    # An added entry with no role may be the creator of a further work.
    agents = [link for link in entity.links if link.element == "44.1.1"]
    agents += [link for link in entity.links if link.element == "44.2.1" and not link.designators]
    works: list[tuple[str, Link | None]] = [
        (title, None) for title in _in_contents(entity) if not agents
    ] or [
        (_CONJUNCTION.sub("", title.strip()), creator)
        for titles, creator in _by_creator(label, statement, agents)
        for title in titles.split(" ; ")
    ]
    if not 1 < len(works) <= MAX_TITLES or any(not _is_whole(title) for title, _ in works[1:]):
        return []
    return [Link(_work(entity, title, creator), "42.4", inferred=REASON) for title, creator in works if title]


def _in_contents(entity: Entity) -> list[str]:
    """A title after a full stop is no part's if the contents list it beside the one before."""
    titles = _JAPANESE_STOP.split(entity.label, MAX_TITLES)
    pieces = {link.target.label for link in entity.links if "下位" in link.designators}
    return titles if len(titles) > 1 and pieces.issuperset(titles) else []


def _by_creator(label: str, statement: str, agents: list[Link]) -> list[tuple[str, Link | None]]:
    """ISBD sets another creator's title off by a full stop, and the same creator's by a semicolon."""
    first = next((link for link in agents if link.element == "44.1.1"), None)
    if " / " in statement:  # creator. title / creator
        credit, *further = _STOP.split(statement, MAX_TITLES)
        pairs = [piece.partition(" / ") for piece in further]
        if pairs and " / " not in credit and all(mark for _, mark, _ in pairs):
            return [(label, first), *((title, _credited(agents, by)) for title, _, by in pairs)]
    # A full stop also comes before the title of a part, so each title needs a creator of its own.
    titles = _JAPANESE_STOP.split(label, MAX_TITLES)
    credits = re.split(r" ; |\. |．", statement) if statement else [""] * len(titles)
    if len(titles) > 1 and len(credits) >= len(titles) and len(agents) >= len(titles):
        named = [_credited(agents, credit) for credit in credits[: len(titles)]]
        if all(named):
            return list(zip(titles, named, strict=True))
        if len(agents) == len(titles):
            return list(zip(titles, agents, strict=True))
    several = sum(link.element == "44.1.1" and bool(link.designators) for link in agents) > 1
    return [(label, None if several else first)]


def _credited(agents: list[Link], credit: str) -> Link | None:
    return next((agent for agent in agents if is_credited(agent, credit)), None) if credit else None


def _is_whole(title: str) -> bool:
    return bool(title) and not _NAMES_A_PART.search(title) and not split_volume(f"書名. {title}")[1]


def _work(entity: Entity, title: str, creator: Link | None) -> Target:
    if creator:
        return Target(type="work", label=title, creator=creator.target)
    return own_work(entity, title)


def own_work(entity: Entity, title: str) -> Target:
    """A work that no other record can name, since a title alone groups nothing."""
    return Target(content_id("work", entity.id, match_key(title)), "work", label=title)
