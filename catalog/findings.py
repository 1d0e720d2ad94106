"""What one document shows to be wrong, missing or only inferred. It runs for every record indexed."""

import re
from functools import lru_cache
from typing import NamedTuple

from catalog import designators
from catalog.documents import Document, ResolvedLink
from catalog.model import AGENT_TYPES, RESOURCE_TYPES

SUBJECT_LENGTH = 150

# Every book has a work and an expression, so saying that they were derived tells a librarian nothing.
_ROUTINE_REASONS = ("own_work", "own_expression")
_CREDITS_A_CREATOR = re.compile(r"(?:(?<![編訳])著|(?<![制製工])作)\]?\s*(?:$|[;；,，・])|^(?:written )?by ")


class Finding(NamedTuple):
    rule: str
    subject: str = ""  # what findings of one rule are counted by: a target, a designator, a reason
    link: ResolvedLink | None = None


def findings(document: Document) -> list[Finding]:
    found = _missing(document) if document.has_record else []
    for link in document.links:
        if link.via and link.via not in document.carries:
            continue  # a borrowed link is reported once, on the record that states it
        if link.basis == "unresolved":
            if link.candidates:
                found.append(Finding("ambiguous", as_subject(link.target.label), link))
            elif _names_a_record(link):
                found.append(Finding("unresolved", as_subject(link.target.label), link))
        elif link.basis == "inferred":
            if link.reason not in _ROUTINE_REASONS:
                found.append(Finding("inferred", as_subject(link.reason), link))
        elif link.candidates:  # a heading that several records fit has a page of its own meanwhile
            found.append(Finding("ambiguous", as_subject(link.target.label), link))
        if link.designator and _is_misplaced(link.designator, document.type, link.target.type):
            found.append(Finding("wrong_kind", as_subject(link.designator), link))
    return found


def finding_fields(document: Document) -> dict[str, list[str]]:
    """The document's values for the index fields that the report reads."""
    found = findings(document)
    fields = {}
    if found:
        fields["finding"] = sorted({each.rule for each in found})
        if subjects := {f"{rule}\t{subject}" for rule, subject, _ in found if subject}:
            fields["finding_subject"] = sorted(subjects)
    for link in document.links:
        if link.designator and link.target.id is not None and not link.via and _is_ordering(link.designator):
            fields["ordering"] = ["yes"]
    return fields


def as_subject(text: str) -> str:
    return " ".join(text[:SUBJECT_LENGTH].split()) or "?"


def _names_a_record(link: ResolvedLink) -> bool:
    """Prose (#41.4), a piece in a contents note and a bare address are not meant to lead to a record."""
    target = link.target
    if link.designator == "下位" and not (target.stated_id or target.identifiers):
        return False
    return not (
        target.prose or target.label == target.url or target.label.startswith(("http://", "https://"))
    )


@lru_cache(maxsize=1024)
def _is_ordering(term: str) -> bool:
    """Links up to a whole are left out: they are very many, and the `part` field has them."""
    found = designators.find(term)
    if found is None:
        return False
    inverse = designators.find(found.inverse)
    return found.earlier is not None or found.term == "本名" or bool(inverse and inverse.upward)


@lru_cache(maxsize=4096)
def _is_misplaced(term: str, source: str, target: str | None) -> bool:
    found = designators.find(term)
    if found is None:
        return False
    if found.is_role:
        return target is not None and (source in AGENT_TYPES) == (target in AGENT_TYPES)
    if all(element.startswith("43") for element in found.elements):
        return source not in RESOURCE_TYPES or (target is not None and target not in RESOURCE_TYPES)
    if found.element == "47":  # a person, a body or a work may be a subject's broader or related term
        return "subject" not in (source, target) and target is not None
    if found.target_types and target is not None and target not in found.target_types:
        return True
    inverse = designators.find(found.inverse)
    sources = inverse.target_types if inverse and found.kind == "agent" else ()
    return bool(sources) and source not in sources


def _missing(document: Document) -> list[Finding]:
    """Only the core elements that every resource of the kind has: a book need not have an edition."""
    if document.type != "manifestation":
        return []
    entity = document.entity
    rules = []
    if not entity.label:
        rules.append("no_title")
    if entity.issuance != "component":  # an article's imprint and carrier are its host's
        statements = entity.publications
        if not any(each.name or each.kind == "production" for each in statements):
            rules.append("no_publisher")
        if entity.year is None and not any(each.date for each in statements):
            rules.append("no_date")
        if not entity.carrier_types:
            rules.append("no_carrier_type")
    if not entity.content_types:
        rules.append("no_content_type")
    if (
        entity.responsibility
        and not any(link.element == "44.1.1" for link in document.links)
        and _CREDITS_A_CREATOR.search(entity.responsibility)
    ):
        rules.append("no_creator")
    return [Finding(rule) for rule in rules]
