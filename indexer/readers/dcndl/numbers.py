"""The IDs that URIs and OAI identifiers stand for, and a record's identifiers (#2.34)."""

from __future__ import annotations

import re

from catalog.identifiers import entity_id, identifier
from catalog.model import Identifier
from indexer.readers.dcndl.properties import Properties, datatype, value_of

_NDL_SEARCH = re.compile(
    r"(?:https?://(?:iss|ndlsearch)\.ndl\.go\.jp/books/|oai:(?:iss|ndlsearch)\.ndl\.go\.jp:)"
    r"(R[0-9]{9})-I([^\s#?/]+?)(?:-00)?(?:\.rdf)?(?:[#?].*)?"
)
_NATIONAL_BIBLIOGRAPHY = "R100000002"
_NUMBER_URI = re.compile(r"(?:urn:|https?://[a-z.]+\.ndl\.go\.jp/)(isbn|issnl?|jpno)[:/](.+)", re.IGNORECASE)
_WEB = re.compile(r"https?://[^\s/<>\"]+(?:/[^\s<>\"]*)?")
_URI = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:[^\s<>\"]+")
_SCHEMES = {
    "ISBN": "isbn", "ISSN": "issn", "ISSNL": "issn_l", "ISMN": "ismn", "JPNO": "jpno", "DOI": "doi",
    "NDLBIBID": "ndl_bib", "NIIBIBID": "ncid", "OCLCNO": "oclc", "LCCN": "lccn", "USMARCNO": "lccn",
    "TOHANMARCNO": "tohan", "TRCMARCNO": "trc", "CODEN": "coden", "RIS502": "publisher_number",
    "PBNO": "publisher_number", "PLNO": "publisher_number", "URI": "uri", "SICI": "sici",
}  # fmt: skip
_CANCELLED = {"ERRORISBN": "isbn", "INCORRECTISSN": "issn", "INCORRECTISSNL": "issn_l"}


def known_id(uri: str) -> str:
    """The ID of a record in NDL Search or of another known URI. Each repository has numbers of its own."""
    if found := _NDL_SEARCH.fullmatch(uri):
        if found[1] == _NATIONAL_BIBLIOGRAPHY and found[2].isdigit():
            return f"ndl:{found[2]}"
        return f"ndlsearch:{found[1]}-I{found[2]}"
    return (entity_id(uri) or "") if uri else ""


def oai_id(name: str) -> str:
    """The same for a record and for its deletion, which has nothing but this name."""
    if _NDL_SEARCH.fullmatch(name):
        return known_id(name)
    return "oai:" + name.removeprefix("oai:") if name else ""


def is_web_address(uri: str) -> bool:
    return _WEB.fullmatch(uri) is not None


def is_uri(uri: str) -> bool:
    return is_web_address(uri) if uri.startswith("http") else _URI.fullmatch(uri) is not None


def number_in(uri: str) -> Identifier | None:
    """The ISBN, ISSN or JP number that a URI stands for."""
    found = _NUMBER_URI.fullmatch(uri)
    return identifier(_SCHEMES.get(found[1].upper(), "other"), found[2]) if found else None


def identifiers(record: Properties, name: str) -> list[Identifier]:
    found: dict[tuple[str, str], Identifier] = {}
    for element in record.every(name):
        if number := typed_number(datatype(element), value_of(element)):
            found.setdefault((number.scheme, number.value), number)
    return list(found.values())


def typed_number(type: str, value: str) -> Identifier | None:
    """A set's ISBN, like any number of an unlisted type, is found by search but links nothing."""
    word = type.upper()
    if word in _CANCELLED:
        return identifier(_CANCELLED[word], value, invalid=True)
    number = identifier(_SCHEMES.get(word, "other"), value)
    if number and number.invalid and word in ("NDLBIBID", "USMARCNO"):  # older articles have shorter numbers
        number = identifier("other", value)
    if number and number.scheme == "other":
        number.qualifier = type
    return number
