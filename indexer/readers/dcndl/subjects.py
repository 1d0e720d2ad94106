"""Subjects, genres and classes (#45)."""

from __future__ import annotations

import re
import unicodedata
from urllib.parse import unquote

from catalog.model import Link, Target
from indexer.readers.agent_names import agent_type
from indexer.readers.dcndl.agents import authority_id
from indexer.readers.dcndl.properties import Properties, datatype, named, uri_of
from indexer.readers.links import class_link
from indexer.readers.reading import Warn
from indexer.readers.xml import Element

_CLASS_URI = re.compile(r"https?://(?:id\.ndl\.go\.jp/class/([a-z0-9]+)|dewey\.info/class)(?:/([^/]*).*)?")
_CLASSIFICATION = re.compile(r"ndc[0-9]*|ndlc|lcc|udc|nlm|dd?c[0-9]*")
_VOCABULARY = re.compile(r"/auth/(ndlsh|ndlna|ndlgft)/")
_PLACE = re.compile(r"[^,]*[都道府県市区町村郡国](?: \(.*\))?")


def subject_links(record: Properties, warn: Warn) -> list[Link]:
    links: dict[tuple[str, str], Link] = {}
    for name in ("subject", "dc:subject", "genre"):
        for element in record.every(name):
            if link := _link(element, warn):
                links.setdefault((link.target.id, link.target.label), link)
    return list(links.values())


def known_class(scheme: str, notation: str) -> Link | None:
    """None unless the scheme is a classification and there is a number."""
    if not _CLASSIFICATION.fullmatch(scheme.lower()):
        return None
    return class_link(scheme.lower(), unicodedata.normalize("NFKC", notation).strip())


def _link(element: Element, warn: Warn) -> Link | None:
    uri, heading, type = uri_of(element), named(element), datatype(element)
    if found := _CLASS_URI.fullmatch(uri):
        if link := known_class(found[1] or "ddc", unquote(found[2] or "")):
            return link
        warn(f"the class {uri!r} has no number of a known classification")
        if not heading.value:
            return None
    if link := known_class(type, heading.value):
        return link
    id = authority_id(element, warn)
    if not heading.value:
        if uri or type:
            warn(f"the subject or class {uri or type!r} has no label")
        if not id:
            return None
    target = Target(id, "subject", "access_point", heading.value, heading.reading, heading.romanized)
    vocabulary = found[1] if (found := _VOCABULARY.search(uri)) else type.lower() or "local"
    if vocabulary == "ndlna" and "--" not in heading.value and not _PLACE.fullmatch(heading.value):
        # The name file also holds places and works, and a bare word may be either.
        kind = agent_type(heading.value)
        if kind != "person" or "," in heading.value:
            target.type = kind
    if target.type == "subject":
        target.scheme = "ndlsh" if vocabulary == "ndlna" else vocabulary
    return Link(target, "45", ["主題"])
