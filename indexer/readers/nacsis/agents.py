"""Persons, families and bodies related to the resource (AL; #44)."""

from __future__ import annotations

import re

from catalog import designators
from catalog.model import Entity, Link
from catalog.text.folding import key
from indexer.readers.agent_names import name_key
from indexer.readers.links import CONTRIBUTOR, CREATOR, OTHER_AGENT_OF_WORK
from indexer.readers.nacsis.fields import Fields
from indexer.readers.nacsis.headings import agent_of, name_in
from indexer.readers.statements import roles_of_agents

# Those whom the statement leaves out with [ほか] are named in a note: `その他の編者: …`.
_OTHERS = re.compile(r"その他の([^:：]{1,12})[:：](.{1,1000})")
_LONGEST = 2000


def agents(entity: Entity, fields: Fields) -> list[Link]:
    """The main entry first. A recorded designator wins; otherwise the statement gives the role."""
    groups = [group for group in fields.groups("AL") if "AHDNG" in group or "AID" in group]
    links = [Link(agent_of(name_in(g, "AHDNG", "AHDNGR", "AHDNGVR"), g.get("AID", ""))) for g in groups]
    for link, group in zip(links, groups, strict=True):
        if "AF" in group:
            _read_function(link, group["AF"])
    main = [group.get("AFLG", "0") != "0" for group in groups]
    if not all(link.designators for link in links):
        _infer_roles(entity, links, main, fields.every("NOTE"))
    return [link for _, link in sorted(zip(main, links, strict=True), key=lambda pair: not pair[0])]


def _read_function(link: Link, text: str) -> None:
    """AF holds designators, older role words, or a meeting's number, year and place."""
    if terms := designators.for_role_words(text) or designators.for_role_words(text.strip("() .")):
        link.designators = terms
    elif any(map(str.isdigit, text)):
        link.explanation = text
        if ", " not in link.target.label:
            link.target.type = "corporate_body"
    else:  # a term that the vocabulary lacks is kept (#41.4)
        link.designators = [word for part in re.split("[,、，]", text) if (word := part.strip())]


def _infer_roles(entity: Entity, links: list[Link], main: list[bool], notes: list[str]) -> None:
    statement = entity.responsibility
    stated = roles_of_agents([link.target for link in links], statement)
    others = [(found[1], key(found[2])) for note in notes if (found := _OTHERS.match(note))][:8]
    folded = key(statement[:_LONGEST])
    has_main_entry = any(main)
    for link, roles, is_main in zip(links, stated, main, strict=True):
        if link.designators:
            continue
        target = link.target
        # Japanese puts a role in one word; unknown wording elsewhere is a stretch of a sentence.
        roles = [role for role in roles if not role.isascii() or designators.find(role)]
        name = name_key(target.label)
        if not roles and name:
            noted = next((word for word, names in others if name in names), "")
            roles = designators.for_role_words(noted) if noted else []
        # A main entry is a creator, so its 編 is compiling (#44.1.1).
        link.designators = ["編纂者" if is_main and role == "編者" else role for role in roles]
        if any(map(designators.find, link.designators)):
            continue  # its designator says which element it is
        body = target.type == "corporate_body"
        named = name in folded if statement else not body and link is links[0]
        if is_main or (named and not has_main_entry and not (body and entity.issuance == "serial")):
            link.element = CREATOR
        else:
            link.element = OTHER_AGENT_OF_WORK if body else CONTRIBUTOR
