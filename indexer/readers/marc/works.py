"""Works that the resource embodies (#42.4) or is related to (#43.1): 130, 240, 730 and 7XX with $t."""

from __future__ import annotations

import re

from catalog import designators
from catalog.model import Link, Name, Target
from indexer.readers.agent_names import is_cjk
from indexer.readers.links import is_collective
from indexer.readers.marc.control_numbers import SHARED_FILES, cite_name
from indexer.readers.marc.draft import Draft
from indexer.readers.marc.fields import Field
from indexer.readers.marc.headings import OF_EXPRESSION, agent_of, expression_of, work_of
from indexer.readers.marc.punctuation import phrase, trim

_CONTAINED = re.compile("contain(?:er of|s)", re.IGNORECASE)


def uniform_title(draft: Draft, field: Field) -> None:
    target = work_of(field)
    if not target.label:
        return
    draft.entity.variants.append(Name(target.label, target.reading, target.romanized, "uniform"))
    if field.every("lsfo"):
        draft.note(phrase(field.subfields, "adfgklmnoprs"), "統一タイトル")
    if field.tag == "240":
        main_entry = next((each for each in draft.record.fields if each.tag in ("100", "110", "111")), None)
        if main_entry and (creator := agent_of(main_entry)).label:
            cite_name(creator, main_entry, draft.origin)
            target.creator = creator
    cite_name(target, field, draft.origin)
    _expression_apart(draft, field, target)
    if target.id or not is_collective(target.label):
        _link(draft, Link(target, "42.4"))


def added_work(draft: Draft, field: Field) -> None:
    target = work_of(field)
    cite_name(target, field, draft.origin)
    if not target.label and not target.id:
        return
    _identify_creator(draft, target)
    wording = trim(field.first("i"))
    # NDL records the embodied work in 730. Elsewhere a 7XX is in the resource only if its indicator says so.
    embodied = field.ind2 == "2" or field.tag < "700" or (field.tag == "730" and _as_ndl_does(draft, field))
    if _CONTAINED.match(wording) or (embodied and not wording) or field.ind2 == "2":
        _expression_apart(draft, field, target)
        _link(draft, Link(target, "42.4"))
    elif wording:
        _link(draft, Link(target, "" if designators.find(wording) else "43.1", [wording]))
    else:
        _link(draft, Link(target, "43.1"))


def _as_ndl_does(draft: Draft, field: Field) -> bool:
    """A record that has lost its 003 and 040 still shows its practice by a bare $0 or by its script."""
    origin = draft.origin
    if origin.japanese or (field.first("0").isdigit() and origin.organization not in SHARED_FILES):
        return True
    return not origin.organization and not draft.record.field("040") and bool(is_cjk(draft.entity.label))


def _expression_apart(draft: Draft, field: Field, work: Target) -> None:
    """Beside a language or version, $0 names the expression (#42.6). NDL's, or a bare one, is the work's."""
    of_work = work.id.startswith("ndla:") or field.first("0").isdigit()
    if work.id and work.label and not of_work and field.every(OF_EXPRESSION):
        expression = expression_of(field)
        expression.id, expression.identifiers, expression.creator = work.id, work.identifiers, work.creator
        work.id, work.identifiers = "", []
        _link(draft, Link(expression, "42.6"))


def _identify_creator(draft: Draft, work: Target) -> None:
    """$0 names the work, so its creator has an ID only if the record names that agent apart too."""
    if work.creator:
        for link, _ in draft.agents:
            if link.target.label == work.creator.label:
                work.creator.id = link.target.id


def _link(draft: Draft, link: Link) -> None:
    work = link.target
    if draft.is_new(
        link.element, work.id, work.label, work.creator and work.creator.label, *link.designators
    ):
        draft.entity.links.append(link)
