"""Takes apart a structured description (#41.4): `title / responsibility. ― imprint`, with its numbers."""

from __future__ import annotations

import re
from unicodedata import normalize

from catalog.identifiers import entity_id, identifier
from catalog.model import Target
from indexer.readers.work_access_points import name_and_title

_URL = re.compile(r"<?(https?://[!#-;=?-~]++)>?")
_STANDARD_NUMBER = re.compile(
    r"(ISSN|ISBN)(?:-L|-1[03])?[ :：]{0,3}([0-9０-９][0-9０-９－-]{6,16}[0-9０-９XxＸ])", re.IGNORECASE
)
_NDL = "(?:国立国会図書館の?|NDL ?)?"
_RECORD_NUMBER = re.compile(
    r"<([A-Z]{2}\d{7}[\dX])>|(?<![A-Za-z])([ABE][A-Z]\d{7}[\dX])(?!\w)|(\(JTNDL\) ?\d{9,12})"
    rf"|(?:{_NDL}書誌 ?(?:ID|ＩＤ)[ :：]{{0,3}}|(?<=[(（])(?=0))(\d{{12}}|\d{{9}})(?!\d)"
)
_NCID_LABEL = re.compile(r"(?:NCID|(?:NII ?)?(?:書誌|典拠) ?ID)[ :：]{0,3}(?=[A-Z]{2}\d{7}[\dX])")
# Numbers that follow their name, by scheme. Those of an authority file also give the target's ID.
_LABELLED_NUMBERS = {
    "ndla": rf"{_NDL}典拠 ?(?:ID|ＩＤ)[ :：]{{0,3}}(\d{{8,9}})(?!\d)",
    "lccn": r"(?:Library of Congress control number|LCCN)[ :：]{0,3}([a-z]{0,3} {0,2}\d[\d-]{5,10})",
    "viaf": r"VIAF(?: ?ID)?[ :：]{0,3}([0-9]+)",
    "jpno": r"(?:全国書誌番号|JP番号)[ :：]{0,3}(\d{8})(?!\d)",
    "doi": r"(?:\b(?:DOI|doi)[ :：]{0,3}|(?<![!-'*-~]))(10\.[0-9]{4,9}/[!-~]+)",
}
_LABELLED_NUMBER = re.compile("|".join(_LABELLED_NUMBERS.values()))
_DOI_ADDRESS = re.compile(r"https?://(?:dx\.)?doi\.org/")
_LEFT_OVER = re.compile(r"[(（<][ ,;、\0]*+[)）>]|\0")
_AREA = re.compile(r"\. ?(?:[―—–]{1,2}|--) ?|\.- |\. - | (?:[―—–]{1,2}|--) ")
_RESPONSIBILITY = re.compile(r" / |／")
_ENDING_REMARK = re.compile(r"[(（]([^()（）]++)[)）]$")
_IMPRINT = re.compile(r"刊$|\d ?p\b|[^\d ] ?,? ?[12]\d{3}[\d.年月-]*+$| : .*\d|[著編訳]$")
_IMPRINT_AFTER_TITLE = re.compile(r"\. ([^.:]{2,40} : [^:]+, [\[c]?\d{4}.*)$")
_ABBREVIATION = re.compile(r"(?:\.\.|\b[A-Z]|\b(?:ed|etc|Inc|Co|Ltd|Jr))\.$")
_ENDS = " \u3000,;、。―—"


def read_citation(text: str) -> Target:
    """The target that a description names. Its `label` is empty if the description has no title."""
    target = Target(method="structured")
    if found := _URL.search(text):
        address = found[1].rstrip(".,;")
        target.url = address if "(" in address else address.rstrip(")")
        target.id = entity_id(target.url) or ""
        text = text.replace(target.url if found[0] == found[1] else found[0], "\0", 1)
        if _DOI_ADDRESS.match(target.url) and (number := identifier("doi", target.url)):
            target.identifiers.append(number)
    text = _LABELLED_NUMBER.sub(lambda found: _take_number(target, found), _NCID_LABEL.sub("", text))
    for scheme, value in _STANDARD_NUMBER.findall(text):
        if number := identifier(scheme.lower(), value):
            target.identifiers.append(number)
    text = _STANDARD_NUMBER.sub("\0", text)
    if found := _RECORD_NUMBER.search(text):
        number_id = (
            f"ndl:{normalize('NFKC', found[4])}" if found[4] else entity_id(found[1] or found[2] or found[3])
        )
        if number_id:
            target.id = number_id
            text = text.replace(found[0], "\0", 1)
    if "\0" in text:
        text = _LEFT_OVER.sub("", text)

    title, *areas = _AREA.split(text)
    title, *responsibility = _RESPONSIBILITY.split(trimmed(title), 1)
    if not areas and not responsibility:
        remark = _ENDING_REMARK.search(title)
        # A qualifier such as (東京 : 1921) tells titles apart, so it is part of the title.
        if remark and remark.start() and _IMPRINT.search(remark[1]) and not _is_qualifier(remark[1]):
            title, areas = title[: remark.start()], [remark[1]]
    if not responsibility:
        target.creator, title = name_and_title(title)
    if target.creator and (imprint := _IMPRINT_AFTER_TITLE.search(title)):
        title, areas = title[: imprint.start()], [imprint[1], *areas]
    target.label = _unquoted(trimmed(title))
    target.responsibility = trimmed("".join(responsibility))
    target.description = ". ― ".join(filter(None, map(trimmed, areas)))
    return target


def _take_number(target: Target, found: re.Match[str]) -> str:
    """Gives the target the number, and returns what stays in the text."""
    group = found.lastindex or 0
    scheme, value = list(_LABELLED_NUMBERS)[group - 1], found[group].rstrip(".,;")
    if value.count(")") > value.count("("):
        value = value[: value.rindex(")")]
    if number := identifier(scheme, value):
        if scheme == "ndla":
            target.id = f"ndla:{number.value}"
        else:
            target.identifiers.append(number)
        if scheme == "lccn" and number.value.startswith("n"):
            target.id = target.id or f"lc:{number.value}"
    return "\0" + found[group][len(value) :]


def trimmed(text: str) -> str:
    """Without the punctuation that ends an element. An abbreviation keeps its full stop."""
    text = text.strip(_ENDS)
    if text.endswith((".", "．")) and not _ABBREVIATION.search(text[-8:]):
        return text[:-1].rstrip(_ENDS)
    return text


def _is_qualifier(remark: str) -> bool:
    return bool(re.fullmatch(r"[^:,]++: ?\d{4}", remark))


def _unquoted(title: str) -> str:
    quoted = re.fullmatch(r'「([^「」]++)」|『([^『』]++)』|"([^"]++)"', title)
    return (quoted[1] or quoted[2] or quoted[3]) if quoted else title
