"""Persons, families and bodies related to the resource (1XX, 7XX; #44)."""

from __future__ import annotations

import re

from catalog import designators
from catalog.model import FROM_STATEMENT, Link, Target
from catalog.text.folding import key
from indexer.readers.agent_names import agent_type, is_cjk, is_form_of, is_name, name_key, stated_key
from indexer.readers.links import CONTRIBUTOR, CREATOR, OTHER_AGENT_OF_WORK
from indexer.readers.marc.control_numbers import cite_name
from indexer.readers.marc.draft import Draft
from indexer.readers.marc.fields import Field
from indexer.readers.marc.headings import agent_of, has_title
from indexer.readers.marc.punctuation import trim
from indexer.readers.marc.works import added_work
from indexer.readers.statements import roles_of_agents, split_statement

_LEVEL = re.compile(r" \((?:work|expression|manifestation|item)\)")
_AGENT_OF_ITEM = "44.4"
_OTHER_NAMES = frozenset({"700", "710", "711", "800", "810", "811"})


def agent(draft: Draft, field: Field) -> None:
    titled = has_title(field)
    if titled:
        added_work(draft, field)
        if field.tag >= "700":
            return
    target = agent_of(field)
    if not titled:
        cite_name(target, field, draft.origin)
    if target.label or target.id:
        link = Link(target, "", recorded_roles(field))
        draft.entity.links.append(link)
        draft.agents.append((link, field))


def recorded_roles(field: Field) -> list[str]:
    """The designators of $e ($j for a meeting), or else of $4. An unknown term is kept (#41.4)."""
    term_code = "j" if field.tag[1:] == "11" else "e"
    known: list[str] = []
    coded: list[str] = []
    unknown: list[str] = []
    unknown_codes: list[str] = []
    for code, value in field.subfields:
        if code == term_code:
            word = _LEVEL.sub("", value).strip(" ,.;()[]")
            found = designators.find(word)
            if found and found.element.startswith("44"):
                known.append(found.term)
            elif terms := designators.for_role_words(trim(value)) or designators.for_role_words(word):
                known += terms
            elif any(map(str.isalpha, word)):
                unknown.append(word)
        elif code == "4" and (found := designators.for_relator(value.strip(" ,."))):
            coded.append(found.term)
        elif code == "4" and (relator := value.strip(" ,./")) and not relator.isdigit():
            unknown_codes.append(relator.rpartition("/relators/")[2])
    if not (coded or unknown or unknown_codes) and len(known) < 2:
        return known
    if unknown_codes:  # a term says it better than a code
        return list(dict.fromkeys(known + coded + (unknown or unknown_codes)))
    # Where there are codes, an unknown term is most likely one of them in another language.
    return list(dict.fromkeys(known + (coded or unknown)))


def settle(draft: Draft) -> None:
    """A recorded designator wins. Otherwise the role comes from the statement of responsibility."""
    if not draft.agents:
        if draft.entity.responsibility:
            _credit_stated(draft)
        return
    agents = []
    has_main_entry = lacks_role = False
    for link, field in draft.agents:
        agents.append(link.target)
        has_main_entry |= field.tag < "700"
        lacks_role |= not link.designators
    if lacks_role and (statement := draft.entity.responsibility):
        stated = roles_of_agents(agents, statement)
        for (link, field), roles in zip(draft.agents, stated, strict=True):
            if not link.designators:
                # Japanese puts a role in one word; unknown wording elsewhere is a stretch of a sentence.
                roles = roles if draft.origin.japanese else list(filter(designators.find, roles))
                link.designators = _as_creator(roles) if field.tag < "700" else roles
    for link, field in draft.agents:
        if "\x1f5" in field.text and _is_of_the_copy(draft, link):
            continue
        if any(map(designators.find, link.designators)):
            continue  # its designator says which element it is
        if field.tag < "700" or (not has_main_entry and _is_author(draft, link)):
            link.element = CREATOR
        elif link.target.type == "corporate_body" and (
            draft.origin.japanese or draft.entity.issuance == "serial"
        ):
            link.element = OTHER_AGENT_OF_WORK  # its issuing body, as a rule
        else:
            link.element = CONTRIBUTOR


def _credit_stated(draft: Draft) -> None:
    """With no access points, the names in the statement of responsibility stand in for them."""
    entity = draft.entity
    # Those with an access point of another kind: a series' creator, a name before a title.
    named = [agent_of(field).label for field in draft.record.fields if field.tag in _OTHER_NAMES]
    for at, (name, roles) in enumerate(split_statement(entity.responsibility)):
        if not is_name(name) and not (roles and is_cjk(entity.responsibility) and name.isascii()):
            continue
        label = next(
            (each for each in named if name_key(each) == name_key(name) or is_form_of(each, name)), name
        )
        link = Link(Target(type=agent_type(label), label=label), inferred=FROM_STATEMENT)
        link.designators = roles if is_cjk(name) else list(filter(designators.find, roles))
        if not any(map(designators.find, link.designators)):
            if link.target.type == "corporate_body" and entity.issuance == "serial":
                link.element = OTHER_AGENT_OF_WORK
            else:
                opens = not at or name in entity.responsibility.partition(";")[0]
                link.element = CREATOR if opens and not roles else CONTRIBUTOR
        entity.links.append(link)


def _is_author(draft: Draft, link: Link) -> bool:
    """With no main entry, the author stands in the statement with no role word, or else comes first."""
    label, statement = link.target.label, draft.entity.responsibility
    if not (draft.origin.japanese or is_cjk(label)):
        return False
    if statement:
        return _stands_in(label, statement)
    return link is draft.agents[0][0] and link.target.type == "person" and not link.designators


def _is_of_the_copy(draft: Draft, link: Link) -> bool:
    """$5 limits a name to one library's copy (#44.4). Moves the link there, if only one copy is listed."""
    entity = draft.entity
    known = filter(None, map(designators.find, link.designators))
    if len(entity.items) != 1 or any(each.element != _AGENT_OF_ITEM for each in known):
        return False
    link.element = _AGENT_OF_ITEM
    entity.links = [each for each in entity.links if each is not link]
    entity.items[0].links.append(link)
    return True


def _as_creator(roles: list[str]) -> list[str]:
    """A main entry is a creator whatever the role word says: its 編 is compiling (#44.1.1)."""
    terms = ("編纂者" if role == "編者" else role for role in roles)
    return [term for term in terms if (found := designators.find(term)) and found.element == CREATOR]


def _stands_in(access_point: str, statement: str) -> bool:
    name = stated_key(access_point)
    return bool(name) and name in key(statement)
