"""Works that a resource embodies (#42.4): those of UTL, and those of a TR without a collective title."""

from __future__ import annotations

from msgspec.structs import replace

from catalog import designators
from catalog.model import Entity, Link, Note, Target
from catalog.text.folding import key
from indexer.readers.agent_names import agent_type, name_key
from indexer.readers.links import is_collective
from indexer.readers.nacsis.fields import Fields
from indexer.readers.nacsis.headings import name_in, work_of
from indexer.readers.nacsis.titles import Titled
from indexer.readers.statements import split_statement


def works(entity: Entity, fields: Fields, titled: list[Titled], agents: list[Link]) -> None:
    if not titled and "UTL" not in fields.grouped:
        return
    by_name = {name_key(link.target.label): link.target for link in agents}
    by_heading = {key(link.target.label): link.target for link in agents}
    uniform: list[Target] = []
    for group in sorted(fields.groups("UTL"), key=lambda group: "UTFLG" not in group):
        work = work_of(name_in(group, "UTHDNG", "UTHDNGR", "UTHDNGVR"), group.get("UTID", ""))
        if "UTINFO" in group or (not work.id and is_collective(work.label)):
            entity.notes.append(Note(f"{work.label} {group.get('UTINFO', '')}".strip(), "統一タイトル"))
        if work.creator:
            work.creator = replace(by_heading.get(key(work.creator.label), work.creator))
        if work.id or (work.label and not is_collective(work.label)):
            uniform.append(work)
    # Unlinked and without a creator, the title alone would join different authors' works.
    creators = [link.target for link in agents if link.element == "44.1.1" or _creates(link.designators)]
    if len(uniform) == len(creators) == 1 and not (titled or uniform[0].id or uniform[0].creator):
        uniform[0].creator = replace(creators[0])

    unclaimed = {key(work.label): work for work in uniform}
    embodied: list[Target] = []
    for title, responsibility in titled:
        label = title.value.partition(" = ")[0]
        work = unclaimed.pop(key(label), Target(type="work", label=label, reading=title.reading))
        work.creator = work.creator or _creator(responsibility, by_name)
        work.responsibility = work.responsibility or responsibility
        embodied.append(work)
    claimed = set(map(id, embodied))
    embodied += [work for work in uniform if id(work) not in claimed]
    entity.links += [Link(work, "42.4") for work in embodied]


def _creates(terms: list[str]) -> bool:
    return any((found := designators.find(term)) and found.element == "44.1.1" for term in terms)


def _creator(statement: str, by_name: dict[str, Target]) -> Target | None:
    """The first creator that the statement names, as the record's own access point where it has one."""
    credited = split_statement(statement)
    for name, roles in credited:
        if _creates(roles) or (len(credited) == 1 and not roles):
            known = by_name.get(name_key(name))
            return replace(known) if known else Target(type=agent_type(name), label=name)
    return None
