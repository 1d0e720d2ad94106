"""Series (#2.10, #43.1): as the resource states them (440, 490) and as the cataloguer traces them (8XX)."""

from __future__ import annotations

import re
from collections import defaultdict
from itertools import pairwise

from catalog.identifiers import identifier
from catalog.model import Link, Name, Target
from catalog.text.folding import key
from indexer.readers.links import series_named
from indexer.readers.marc.control_numbers import cite_authority, cite_name, cite_record
from indexer.readers.marc.draft import Draft
from indexer.readers.marc.fields import Field, Subfields
from indexer.readers.marc.headings import agent_of, has_title
from indexer.readers.marc.punctuation import closing_mark, trim

# Older records leave the number in the title's subfield.
_TRAILING_NUMBER = re.compile(r" ; (?=[^;]*[0-9])([^;]+)$")


def series(draft: Draft, field: Field) -> None:
    draft.series.append(field)


def settle(draft: Draft) -> None:
    if not draft.series:
        return
    stated: list[tuple[Link, Field]] = []
    traced: list[Link] = []
    creators: list[Target] = []
    for field in draft.series:
        if field.tag in ("800", "810", "811") and not has_title(field):
            creators.append(agent_of(field))
            cite_name(creators[-1], field, draft.origin)
        elif link := _link(draft, field):
            if field.tag < "800":
                stated.append((link, field))
            else:
                traced.append(link)
    links = _merged(stated, traced)
    draft.entity.links += links
    _credit(draft, links, [creator for creator in creators if creator.label])


def _link(draft: Draft, field: Field) -> Link | None:
    """The link goes to the lowest subseries, whose `parent` leads up to the main series."""
    title_code = "t" if field.tag in ("800", "810", "811") else "a"
    levels = _levels(field.subfields, title_code)
    if not levels:
        return None
    for form in ("reading", "romanized"):
        for level, other in zip(levels, _levels(getattr(field, form) or [], title_code), strict=False):
            setattr(level.target, form, other.target.label)
    if title_code == "t" and (creator := agent_of(field)).label:
        levels[0].target.creator = creator
    for upper, lower in pairwise(levels):
        lower.target.parent, lower.target.numbering = upper.target, upper.numbering
    link = levels[-1]
    if len(levels) > 1:  # the whole statement, by which a volume is found under its main series too
        forms = (
            [getattr(level.target, form) for level in levels] for form in ("label", "reading", "romanized")
        )
        whole = [". ".join(parts) if all(parts) else "" for parts in forms]
        link.target.variants.append(Name(*whole))
    cite_record(link.target, field, draft.origin)
    if not link.target.id:
        cite_authority(link.target, field, draft.origin.from_ndl)
    return link


def _levels(subfields: Subfields, title_code: str) -> list[Link]:
    levels: list[Link] = []
    before = previous_code = ""
    for code, value in subfields:
        text = trim(value)
        if not text or (not levels and code != title_code):
            continue
        if code == title_code and levels and closing_mark(before) == "=":
            levels[-1].target.variants.append(Name(text, kind="parallel"))
        elif code == "p" and previous_code == "n":
            levels[-1].target.label += f", {text}"
        elif code in (title_code, "n", "p"):
            levels.append(_level(text))
        elif code == "v":
            levels[-1].numbering = levels[-1].numbering or text
        elif code in "xyz" and (issn := identifier("issn", text, code != "x")):
            levels[-1].target.identifiers.append(issn)
        before, previous_code = value, code
    return levels


def _level(text: str) -> Link:
    numbering = ""
    if " ; " in text and (match := _TRAILING_NUMBER.search(text)):
        text, numbering = text[: match.start()], match[1]
    return Link(series_named(text), "43.1", ["シリーズ"], numbering)


def _merged(stated: list[tuple[Link, Field]], traced: list[Link]) -> list[Link]:
    """One link a series: the traced form, with the stated form as a variant where it differs."""
    if not traced and len(stated) == 1:
        return [stated[0][0]]
    links = list(traced)
    unclaimed = {id(link): link for link in traced}
    by_title: dict[str, list[Link]] = defaultdict(list)
    for link in traced:
        by_title[key(link.target.label)].append(link)
    differing = []
    for link, field in stated:
        namesakes = by_title[key(link.target.label)]
        same = next((each for each in namesakes if id(each) in unclaimed or _compatible(each, link)), None)
        if same:
            _absorb(same, link)
            unclaimed.pop(id(same), None)
        elif field.tag == "490" and field.ind1 == "1":
            differing.append(link)
        else:
            links.append(link)
            namesakes.append(link)
    if len(differing) != len(unclaimed):
        return links + differing
    for authorized, link in zip(unclaimed.values(), differing, strict=True):
        target = link.target
        authorized.target.variants.append(Name(target.label, target.reading, target.romanized, "variant"))
        _absorb(authorized, link, same_title=False)
    return links


def _compatible(one: Link, other: Link) -> bool:
    parents = one.target.parent, other.target.parent
    if parents[0] and parents[1] and key(parents[0].label) != key(parents[1].label):
        return False  # "Series B" of two different series
    return not (one.numbering and other.numbering) or key(one.numbering) == key(other.numbering)


def _absorb(link: Link, statement: Link, same_title: bool = True) -> None:
    target, stated = link.target, statement.target
    link.numbering = link.numbering or statement.numbering
    target.responsibility = target.responsibility or stated.responsibility
    target.identifiers += [each for each in stated.identifiers if each not in target.identifiers]
    target.variants += [each for each in stated.variants if each not in target.variants]
    if same_title:
        target.reading = target.reading or stated.reading
        target.romanized = target.romanized or stated.romanized
        if stated.parent and not target.parent:
            target.parent, target.numbering = stated.parent, stated.numbering


def _credit(draft: Draft, links: list[Link], creators: list[Target]) -> None:
    """JAPAN/MARC names a series' creators in 8XX with no title: they belong to the series of 490.

    A series' access point has room for one. The others are linked from the volume, though not as its
    creators, with the series as the explanation.
    """
    if not creators:
        return
    levels = [level for link in links for level in (link.target.parent, link.target) if level]
    credited = next((level for level in levels if level.responsibility), levels[0] if levels else None)
    if credited and not credited.creator:
        credited.creator, *creators = creators
    explanation = f"シリーズ: {credited.label}" if credited else "シリーズ"
    draft.entity.links += [Link(creator, "44.1.2", explanation=explanation) for creator in creators]
