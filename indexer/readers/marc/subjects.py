"""Subjects (6XX) and classes (05X-08X)."""

from __future__ import annotations

import re
from functools import lru_cache

from catalog.model import Link, Target
from indexer.readers.links import class_link
from indexer.readers.marc.control_numbers import cite_authority
from indexer.readers.marc.draft import Draft, Rule
from indexer.readers.marc.fields import Field, Subfields
from indexer.readers.marc.headings import agent_of, has_title, work_of
from indexer.readers.marc.punctuation import trim

_THESAURI = {"0": "lcsh", "1": "lcshac", "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}  # second indicator
SUBDIVISIONS = "vxyz"
_HEADING = "abcdg" + SUBDIVISIONS
_NDC = re.compile(r"(?:njb|ndc)[/ ]?0?([0-9]*)")
_CLASSIFICATIONS = {"kktb": "ndlc"}
_NAME_AUTHORITY = re.compile("lc:n|nacsis:[DE]")
_QUALIFIED_MESH = re.compile("D[0-9]+Q[0-9]+")
_is_subdivided = re.compile(f"\x1f[{SUBDIVISIONS}]").search
_has_digit = re.compile("[0-9]").search


def topic(draft: Draft, field: Field) -> None:
    target = topic_of(field, thesaurus(field))
    cite_authority(target, field, draft.origin.from_ndl or target.scheme.startswith("ndl"))
    if (target.id or target.identifiers) and not _names_whole_heading(target, field):
        target.id, target.identifiers = "", []
    _about(draft, target)


def topic_of(field: Field, scheme: str) -> Target:
    return Target(
        type="subject",
        label=_heading(field.subfields, _HEADING),
        reading=_heading(field.reading, _HEADING),
        romanized=_heading(field.romanized, _HEADING),
        scheme=scheme,
    )


def subdivided(named: Target, field: Field, scheme: str) -> Target:
    """The subject that a name or title makes with the field's subdivisions."""
    whole = Target(type="subject", scheme=scheme)
    forms = {"label": field.subfields, "reading": field.reading, "romanized": field.romanized}
    for form, subfields in forms.items():
        name = ". ".join(filter(None, (getattr(named.creator, form, ""), getattr(named, form))))
        if name:
            setattr(whole, form, "--".join(filter(None, (name, _heading(subfields, SUBDIVISIONS)))))
    return whole


def named_subject(draft: Draft, field: Field) -> None:
    """A book on an aspect of a person is also a book on the person, so a subdivided name gives two links."""
    named = whole = work_of(field) if field.tag == "630" or has_title(field) else agent_of(field)
    scheme = thesaurus(field)
    if field.every(SUBDIVISIONS):
        whole = subdivided(named, field, scheme)
    cite_authority(whole, field, draft.origin.from_ndl or scheme.startswith("ndl"))
    if whole is not named:
        if (whole.id or whole.identifiers) and not _names_whole_heading(whole, field):
            if not whole.id or _NAME_AUTHORITY.match(whole.id) or "/ndlna/" in field.text:
                named.id, named.identifiers = whole.id, whole.identifiers
            whole.id, whole.identifiers = "", []
        _about(draft, named)
    _about(draft, whole)


def _names_whole_heading(target: Target, field: Field) -> bool:
    """Beside subdivisions, $0 is often that of the main heading alone, which other subjects share.

    Only some vocabularies give every subdivided heading a number of its own.
    """
    if not _is_subdivided(field.text):
        return True
    numbers = field.every("0")
    if target.id.startswith("ndla:"):
        return "/ndlna/" not in field.text and sum(number.strip().isalnum() for number in numbers) < 2
    return len(numbers) == 1 and (target.scheme == "fast" or bool(_QUALIFIED_MESH.search(numbers[0])))


def index_terms(draft: Draft, field: Field) -> None:
    """653. NDL writes a report's keywords in one subfield, with slashes between."""
    terms, readings, romanized = (_terms(form) for form in (field.subfields, field.reading, field.romanized))
    for at, term in enumerate(terms):
        target = Target(type="subject", label=term, scheme="local")
        target.reading = readings[at] if len(readings) == len(terms) else ""
        target.romanized = romanized[at] if len(romanized) == len(terms) else ""
        _about(draft, target)


def classification(scheme: str) -> Rule:
    """With no scheme given, $2 names it."""

    def read(draft: Draft, field: Field) -> None:
        name = scheme or _classification(field.first("2"))
        for value in field.every("a"):
            notation = value.strip()
            # 050 and 082 also hold words in place of a number: "IN PROCESS", "[Fic]".
            if not name or (scheme and not _has_digit(notation)):
                draft.note(notation, "分類")
            elif (link := class_link(name, notation)) and draft.is_new(link.target.id):
                draft.entity.links.append(link)

    return read


@lru_cache(maxsize=256)
def _classification(source: str) -> str:
    source = source.lower()
    if edition := _NDC.match(source):
        return f"ndc{edition[1]}"
    return _CLASSIFICATIONS.get(source) or "".join(re.findall("^[a-z][a-z0-9]*", source))


def thesaurus(field: Field) -> str:
    return _THESAURI.get(field.ind2) or field.first("2").rstrip(".").partition("/")[0].lower() or "local"


def _heading(subfields: Subfields | None, codes: str) -> str:
    if not subfields:
        return ""
    terms = []
    for code, value in subfields:
        if code in codes:
            terms.append(trim(value))
    return "--".join(terms)


def _terms(subfields: Subfields | None) -> list[str]:
    return [trim(term) for code, value in subfields or () if code == "a" for term in value.split(" / ")]


def _about(draft: Draft, target: Target) -> None:
    creator = target.creator and target.creator.label
    if (target.label or target.id) and draft.is_new("45", target.id, target.scheme, target.label, creator):
        draft.entity.links.append(Link(target, "45", ["主題"]))
