"""A note that words what the linking entries (760-787) already say stays a note, and gives no second link."""

from __future__ import annotations

from catalog import designators
from catalog.model import Link, Target
from catalog.text.folding import key
from indexer.readers.marc.draft import Draft

_LINKING_NOTE = "580"
_MOST_COMPARED = 100_000  # pairs of links; far more than any real record has


def settle(draft: Draft) -> None:
    if not draft.linking_notes:
        return
    entries = [field for field in draft.record.fields if "760" <= field.tag <= "787"]
    if not entries:
        return
    entity = draft.entity
    noted = {id(link) for _, _, links in draft.linking_notes for link in links}
    coded = [link for link in entity.links if link.target.method == "structured" and id(link) not in noted]
    if len(noted) * len(coded) > _MOST_COMPARED:
        return
    # First indicator 1 says that a 580 is shown in place of the entry.
    has_worded_entry = any(field.ind1 == "1" for field in entries)
    for tag, note, links in draft.linking_notes:
        repeated = {id(link) for link in links if any(_repeats(link, other) for other in coded)}
        if tag == _LINKING_NOTE:
            repeated |= {id(link) for link in links if _is_worded(link, links, coded, has_worded_entry)}
        if repeated:
            entity.links = [link for link in entity.links if id(link) not in repeated]
            entity.notes.append(note)


def _repeats(link: Link, coded: Link) -> bool:
    if link.designators and not _is_alike(link, coded):
        return False
    ours, theirs = link.target, coded.target
    if (ours.id and ours.id == theirs.id) or any(each in theirs.identifiers for each in ours.identifiers):
        return True
    return bool(ours.label) and not _titles(ours).isdisjoint(_titles(theirs))


def _is_worded(link: Link, links: list[Link], coded: list[Link], has_worded_entry: bool) -> bool:
    """A 580 may word a title freely, so it is enough that there is an entry for each title in it."""
    if link.designators:
        return sum(_is_alike(link, other) for other in coded) >= len(links)
    text = key(link.target.description)
    return has_worded_entry or any(other.target.label and key(other.target.label) in text for other in coded)


def _is_alike(link: Link, coded: Link) -> bool:
    """The indicators have fewer designators than notes have: "Supersedes" is coded as 継続前."""
    ours, theirs = (
        designators.find(each.designators[0]) if each.designators else None for each in (link, coded)
    )
    if ours is None or theirs is None:
        return link.designators == coded.designators
    return ours is theirs or (ours.kind == theirs.kind == "sequential" and ours.earlier == theirs.earlier)


def _titles(target: Target) -> set[str]:
    name = target.creator.label if target.creator else target.responsibility
    return {key(target.label), key(name + target.label)}
