"""Takes apart a structured description (#41.4): `title / responsibility. ― imprint`, with its numbers."""

from __future__ import annotations

import re

from catalog.identifiers import entity_id, identifier
from catalog.model import Target

_URL = re.compile(r"<?(https?://[!#-;=?-~]++)>?")
_STANDARD_NUMBER = re.compile(
    r"(ISSN|ISBN)(?:-L|-1[03])?[ :：]{0,3}([0-9０-９][0-9０-９－-]{6,16}[0-9０-９XxＸ])", re.IGNORECASE
)
_RECORD_NUMBER = re.compile(
    r"<([A-Z]{2}\d{7}[\dX])>|(?<![A-Za-z])([AB][A-Z]\d{7}[\dX])(?!\w)|(\(JTNDL\) ?\d{9,12})"
    r"|(?:書誌ID[ :：]{0,3}|(?<=[(（])(?=0))([0-9]{12}|[0-9]{9})(?!\d)"
)
_LEFT_OVER = re.compile(r"[(（<][ ,;、\0]*+[)）>]|\0")
_AREA = re.compile(r"\. ?(?:[―—–]{1,2}|--) ?|\.- |\. - | (?:[―—–]{1,2}|--) ")
_RESPONSIBILITY = re.compile(r" / |／")
_ENDING_REMARK = re.compile(r"[(（]([^()（）]++)[)）]$")
_IMPRINT = re.compile(r"刊$|\d ?p\b|[^\d ] ?,? ?[12]\d{3}[\d.年月-]*+$| : .*\d|[著編訳]$")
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
    for scheme, value in _STANDARD_NUMBER.findall(text):
        if number := identifier(scheme.lower(), value):
            target.identifiers.append(number)
    text = _STANDARD_NUMBER.sub("\0", text)
    if found := _RECORD_NUMBER.search(text):
        number_id = f"ndl:{found[4]}" if found[4] else entity_id(found[1] or found[2] or found[3])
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
    target.label = _unquoted(trimmed(title))
    target.responsibility = trimmed("".join(responsibility))
    target.description = ". ― ".join(filter(None, map(trimmed, areas)))
    return target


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
