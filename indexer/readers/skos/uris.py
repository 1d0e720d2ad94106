"""What a URI tells: the entity's ID, its vocabulary, and the number that it stands for."""

from __future__ import annotations

import re
from functools import lru_cache
from urllib.parse import unquote

from pyoxigraph import NamedNode

from catalog.identifiers import content_id, entity_id, identifier
from catalog.model import Identifier

_CLASS = re.compile(r"https?://(?:www\.)?(?:jla\.or\.jp/data/(ndc\d+)#|id\.ndl\.go\.jp/class/(\w+)/)(.*)")
_NDL = re.compile(r"https?://id\.ndl\.go\.jp/auth/(ndlna|ndlsh|ndlgft|entity)/")
_WORD = re.compile(r"[^/#:]+")
_NUMBERS = ("lc", "viaf", "isni", "wikidata", "ndla")


@lru_cache(maxsize=4096)
def id_of(uri: str) -> str:
    scheme, number = class_of(uri)
    if number:
        return f"{scheme}:{number.replace('/', '_')}"  # a range, spelt as the NDC's own URIs spell it
    return entity_id(uri) or content_id("skos", uri.replace("https://", "http://", 1))


def class_of(uri: str) -> tuple[str, str]:
    """The classification and the number in it; empty for anything else."""
    found = _CLASS.fullmatch(uri)
    return (found[1] or found[2], unquote(found[3]).strip()) if found else ("", "")


def ndl_file(uri: str) -> str:
    found = _NDL.match(uri)
    return found[1] if found else ""


def heading_uri(uri: str) -> str:
    """NDL has one URI for a person and another for the person's heading."""
    return uri.replace("/auth/entity/", "/auth/ndlna/") if ndl_file(uri) == "entity" else uri


def scheme_of(uri: str, in_scheme: str) -> str:
    """A subject's vocabulary, as bibliographic records name it."""
    if file := ndl_file(uri):
        return "ndlgft" if file == "ndlgft" else "ndlsh"  # books give place names as ndlsh too
    if scheme := class_of(uri)[0]:
        return scheme
    if id_of(uri).startswith("lc:"):
        return "lcsh"
    words = _WORD.findall(in_scheme or uri[: max(uri.rfind("#"), uri.rfind("/"), 0)])
    return unquote(words[-1]).lower() if words and not in_scheme.startswith("_:") else "local"


def number_of(uri: str) -> Identifier | None:
    scheme, _, value = (entity_id(uri) or "").partition(":")
    if scheme == "nacsis":
        return identifier("ncid", value)
    if "orcid.org/" in uri:
        return identifier("orcid", uri)
    return identifier(scheme, value) if scheme in _NUMBERS else None


def is_address(uri: str) -> bool:
    return uri.startswith(("http://", "https://")) and is_valid(uri)


def is_valid(uri: str) -> bool:
    try:
        NamedNode(uri)
    except ValueError:
        return uri.startswith("_:")
    return True
