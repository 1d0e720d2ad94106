"""Persons, families and bodies (#44). Their roles are only in the statement of responsibility, before v3."""

from __future__ import annotations

import re

from catalog import designators
from catalog.model import Entity, EntityType, Link, Name, Target
from catalog.text.folding import key
from indexer.readers.agent_names import agent_type, stated_key
from indexer.readers.dcndl.numbers import is_uri, known_id
from indexer.readers.dcndl.properties import Properties, inside, label_of, named, uri_of, value_of
from indexer.readers.links import CONTRIBUTOR, CREATOR, OTHER_AGENT_OF_WORK
from indexer.readers.reading import Warn
from indexer.readers.statements import roles_of_agents, split_statement
from indexer.readers.xml import Element

_LONG_LOANWORD = re.compile("[ァ-ヺー]{9,}")  # longer than a pen name of one word


def authority_id(element: Element, warn: Warn) -> str:
    uri = uri_of(element)
    id = known_id(uri)
    if uri and not id and (not is_uri(uri) or "id.ndl.go.jp/auth" in uri):
        warn(f"{uri!r} is not a valid URI; the heading is linked by its name alone")
    return id


def agent_links(record: Properties, name: str, warn: Warn) -> list[Link]:
    links: dict[str, Link] = {}
    for element in record.every(name):
        heading, id = named(element), authority_id(element, warn)
        if heading.value or id:
            type = _type_of(heading, id)
            target = Target(id, type, "access_point", heading.value, heading.reading, heading.romanized)
            link = links.setdefault(id or heading.value, Link(target))
            for role in inside(element).every("role"):
                if word := value_of(role) or label_of(role):
                    link.designators += designators.for_role_words(word) or [word]
    return list(links.values())


def stated_agents(statements: list[str]) -> list[Link]:
    """For a record with no access points."""
    return [
        Link(Target(type=agent_type(name), label=name), "", roles)
        for statement in statements
        for name, roles in split_statement(statement)
        if name
    ]


def credit(
    entity: Entity, links: list[Link], of_series: str = "", of_parts: str = "", further: str = ""
) -> None:
    """Adds the links with their roles. An agent of the series, or of one part, did not create the whole.

    `further` names those whom the statement leaves out.
    """
    statement = entity.responsibility
    whole = " ; ".join(filter(None, (statement, further)))
    stated = roles_of_agents([link.target for link in links], whole) if statement and links else []
    folded = [key(text) for text in (statement, of_series, of_parts)]
    publishers = [each.name for each in entity.publications]
    for at, link in enumerate(links):
        target = link.target
        if target.id.startswith("ndla:") and "," not in target.label and target.label in publishers:
            target.type = "corporate_body"  # a person's heading would not be spelt as a publisher is
        name = stated_key(target.label)
        in_statement, in_series, in_parts = (bool(name) and name in text for text in folded)
        if in_series and not in_statement and not link.designators:
            link.element, link.explanation = OTHER_AGENT_OF_WORK, of_series
        elif in_parts and statement and not in_statement and not link.designators:
            link.element = CONTRIBUTOR
        else:
            link.designators = link.designators or (stated[at] if stated else [])
            if any(map(designators.find, link.designators)):
                continue  # its designator says which element it is
            if target.type == "corporate_body" and (entity.issuance == "serial" or not in_statement):
                link.element = OTHER_AGENT_OF_WORK  # its issuing body, as a rule
            elif in_statement or not statement or not at or not any(stated):
                link.element = CREATOR
            else:
                link.element = CONTRIBUTOR
    entity.links += links


def _type_of(heading: Name, id: str) -> EntityType:
    """In NDL's authorities a person's name of several words has a comma, and a body's has none."""
    type = agent_type(heading.value)
    if type != "person" or not id.startswith("ndla:") or "," in heading.reading + heading.value:
        return type
    is_body = " " in heading.reading or _LONG_LOANWORD.fullmatch(heading.value)
    return "corporate_body" if is_body else type
