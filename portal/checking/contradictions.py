"""Contradictions between records. Only the documents that could be part of one are read."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from catalog import designators
from catalog.designators import Designator
from catalog.documents import Document, ResolvedLink
from catalog.findings import Finding, as_subject
from catalog.query import Everything, term
from portal.catalogue import Catalogue

RULES = ("predecessor_cycle", "whole_cycle", "incompatible", "began_earlier")

# What absorbs is often the older of the two, and may take back its own offshoot.
_ABSORPTIONS = {"吸収前", "吸収後", "一部吸収前", "一部吸収後"}
_MAY_BE_OLDER = _ABSORPTIONS | {"合併前団体", "合併後団体", "一部差替前", "一部差替後"}
# Many formats say 継続 for a merger or a split too, so those three agree with each other.
_CHANGES = {"継続": 1, "合併": 1, "分割": 1, "吸収": 2, "派生": 3}
_YEAR = re.compile(r"\d{4}")

# Rule, then subject, then the ID of each record concerned, with its findings.
Contradictions = dict[str, dict[str, dict[str, list[Finding]]]]


class Statement(NamedTuple):
    source: str
    target: str
    designator: Designator
    link: ResolvedLink


def contradictions(catalogue: Catalogue) -> Contradictions:
    return catalogue.remembered("contradictions", lambda: _find(catalogue))


def _find(catalogue: Catalogue) -> Contradictions:
    documents = {each.id: each for each in catalogue.documents(term("ordering", "yes"))}
    documents |= catalogue.entities(_parts_with_parts(catalogue) - documents.keys())
    statements = list(_statements(documents))
    changes = [each for each in statements if _is_succession(each.designator)]
    documents |= catalogue.entities({each.target for each in changes} - documents.keys())
    lasting = [each for each in changes if each.designator.term not in _ABSORPTIONS]
    nested = [each for each in statements if _is_nesting(each.designator)]
    cases = {
        "predecessor_cycle": _cycles(lasting),
        "whole_cycle": _cycles(nested),
        "incompatible": _incompatible(statements),
        "began_earlier": _began_earlier(changes, documents),
    }
    found: Contradictions = {rule: {} for rule in RULES}
    for rule, groups in cases.items():
        for group in groups:
            ids = sorted({end for each in group for end in _ends(each)} & documents.keys())
            subject = as_subject(" / ".join(_named(documents[each], rule) for each in ids))
            records = found[rule].setdefault(subject, {})
            for each in group:
                records.setdefault(each.source, []).append(Finding(rule, subject, each.link))
    return found


def _named(document: Document, rule: str) -> str:
    return f"{document.label} ({_began(document)}-)" if rule == "began_earlier" else document.label


def _parts_with_parts(catalogue: Catalogue) -> set[str]:
    """A book in a series cannot be in a cycle unless something is part of it."""
    wholes, parts = set(), set()
    for value in catalogue.values("part", "", Everything()):
        wholes.add(value.partition("\t")[0])
        parts.add(value.rpartition("\t")[2])
    return wholes & parts


def _statements(documents: dict[str, Document]) -> Iterator[Statement]:
    carriers = {carried: each.id for each in documents.values() for carried in each.carries}
    for document in documents.values():
        for link in document.links:
            designator = designators.find(link.designator)
            if designator and link.target.id and not link.via and not designator.is_role:
                target = carriers.get(link.target.id, link.target.id)
                if target != document.id:
                    yield Statement(document.id, target, designator, link)


def _is_succession(designator: Designator) -> bool:
    return designator.earlier is not None and designator.kind in ("sequential", "agent")


def _is_nesting(designator: Designator) -> bool:
    inverse = designators.find(designator.inverse)
    return designator.upward or bool(inverse and inverse.upward)


def _ends(statement: Statement) -> tuple[str, str]:
    """The earlier or greater end first, whichever of the two states the link."""
    source, target, designator, _ = statement
    return (target, source) if designator.earlier or designator.upward else (source, target)


def _cycles(statements: list[Statement]) -> list[list[Statement]]:
    """The statements within each strongly connected component (Kosaraju), however long the chain."""
    onward: dict[str, list[str]] = defaultdict(list)
    back: dict[str, list[str]] = defaultdict(list)
    for first, second in map(_ends, statements):
        onward[first].append(second)
        back[second].append(first)
    finished, seen = [], set()
    path = [("", iter(list(onward)))]
    while path:
        node = next((each for each in path[-1][1] if each not in seen), None)
        if node is None:
            finished.append(path.pop()[0])
        else:
            seen.add(node)
            path.append((node, iter(onward[node])))
    component: dict[str, str] = {}
    for root in reversed(finished):
        waiting = [root]
        while waiting:
            if (node := waiting.pop()) not in component:
                component[node] = root
                waiting += back[node]
    groups = defaultdict(list)
    for each in statements:
        if component[each.source] == component[each.target]:
            groups[component[each.source]].append(each)
    return list(groups.values())


def _incompatible(statements: list[Statement]) -> list[list[Statement]]:
    between = defaultdict(list)
    for each in statements:
        if each.link.basis != "inferred":
            between[each.source, each.target].append(each)
    found = []
    for (source, target), ours in between.items():
        theirs = between.get((target, source), []) if source < target else []
        pairs = [(one, other) for one in ours for other in theirs]
        if any(designators.same_relationship(a.designator.inverse, b.designator.term) for a, b in pairs):
            continue
        if clash := next(([a, b] for a, b in pairs if _clash(a.designator, b.designator)), None):
            found.append(clash)
    return found


def _clash(one: Designator, other: Designator) -> bool:
    if one.term == other.term:
        # Editions in two languages commonly call each other 他言語版.
        ordered = one.earlier is not None or _is_nesting(one) or one.term == "本名"
        return ordered and one.term != "他言語版"
    if one.kind != other.kind or one.earlier is None or other.earlier is None:
        return False
    changes = {_CHANGES.get(one.term[:-1]), _CHANGES.get(other.term[:-1])}
    if one.earlier == other.earlier:
        return changes != {2, 3}  # an offshoot that was absorbed again
    return None not in changes and len(changes) == 2


def _began_earlier(changes: list[Statement], documents: dict[str, Document]) -> list[list[Statement]]:
    found = defaultdict(list)
    for each in changes:
        if each.designator.term not in _MAY_BE_OLDER and each.target in documents:
            forerunner, follower = (_began(documents[end]) for end in _ends(each))
            if forerunner and follower and follower < forerunner:
                found[_ends(each)].append(each)
    return list(found.values())


def _began(document: Document) -> int | None:
    """Only where it is sure: a book's date is its edition's, and 19-- is indexed as 1900."""
    entity = document.entity
    if entity.type == "corporate_body":
        return int(year[0]) if (year := _YEAR.match(entity.born)) else None
    if entity.issuance != "serial" or entity.reproduction or entity.year is None:
        return None
    dates = "".join(each.date for each in entity.publications)
    return entity.year if entity.year % 10 or not dates or str(entity.year) in dates else None
