"""The statements that RDF/XML makes about one thing, which may be spread over several elements."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from catalog.model import Name, Source
from indexer.readers.xml import Element

RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
DCNDL = "{http://ndl.go.jp/dcndl/terms/}"
_ABOUT, _RESOURCE, _DATATYPE = RDF + "about", RDF + "resource", RDF + "datatype"
_LABEL = "{http://www.w3.org/2000/01/rdf-schema#}label"
_DC = "{http://purl.org/dc/elements/1.1/}"
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
_XSI_TYPE = "{http://www.w3.org/2001/XMLSchema-instance}type"
_VALUES = ("value", "name", "title", "label", "dc:title")


@lru_cache(maxsize=1024)
def name_of(tag: object) -> str:
    """The local name. Only dc: keeps its prefix, since dcterms: uses the same names for other things."""
    text = str(tag)
    return "dc:" + text[len(_DC) :] if text.startswith(_DC) else text.rpartition("}")[2]


class Properties:
    """The children of some elements, by name."""

    def __init__(self, nodes: Iterable[Element]) -> None:
        self.by_name: dict[str, list[Element]] = {}
        for node in nodes:
            for child in node:
                self.by_name.setdefault(name_of(child.tag), []).append(child)

    def every(self, name: str) -> list[Element]:
        return self.by_name.get(name) or []

    def texts(self, name: str) -> list[str]:
        """Each value once."""
        found = self.by_name.get(name)
        return [text for text in dict.fromkeys(map(value_of, found)) if text] if found else []

    def text(self, name: str) -> str:
        found = self.by_name.get(name)
        return next(filter(None, map(value_of, found)), "") if found else ""

    def joined(self, name: str, mark: str = " ; ") -> str:
        return mark.join(self.texts(name))

    def names(self, name: str, kind: str = "") -> list[Name]:
        """Each value once, with its readings."""
        found: dict[str, Name] = {}
        for element in self.every(name):
            if (each := named(element, kind)).value:
                found.setdefault(each.value, each)
        return list(found.values())

    def source(self, format: str) -> Source:
        """One line a statement."""
        lines = (
            " ".join(filter(None, (name, datatype(each), uri_of(each), label_of(each), _all_text(each))))
            for name, found in self.by_name.items()
            if name not in ("record", "owner")
            for each in found
        )
        return Source(format, "\n".join(dict.fromkeys(lines)))


def inside(element: Element) -> Properties:
    """The properties of a property's value, written as a node or with rdf:parseType="Resource"."""
    return Properties(element if len(element) and name_of(element[0].tag)[:1].isupper() else [element])


def value_of(element: Element) -> str:
    if not len(element):
        return _tidy(element.text or "")
    return _value_in(inside(element)) or _tidy(element.text or "")


def named(element: Element, kind: str = "") -> Name:
    if not len(element):
        return Name(_tidy(element.text or "") or label_of(element), kind=kind)
    inner = inside(element)
    name = Name(_value_in(inner), kind=kind)
    for each in inner.every("transcription"):
        if language_of(each).endswith("latn"):
            name.romanized = name.romanized or value_of(each)
        else:
            name.reading = name.reading or value_of(each)
    return name


def about(node: Element) -> str:
    return (node.get(_ABOUT) or "").strip()


def uri_of(element: Element) -> str:
    return (element.get(_RESOURCE) or "").strip() or (about(element[0]) if len(element) else "")


def label_of(element: Element) -> str:
    return _tidy(element.get(_LABEL) or element.get(_DC + "title") or "")


def language_of(element: Element) -> str:
    return (element.get(_LANGUAGE) or "").lower()


def datatype(element: Element) -> str:
    """The last word of the type: ISBN, NDC8."""
    stated = element.get(_DATATYPE) or element.get(_XSI_TYPE)
    return stated.strip().rpartition("/")[2].rpartition(":")[2] if stated else ""


def _value_in(inner: Properties) -> str:
    for name in _VALUES:
        if text := inner.text(name):
            return text
    return ""


def _all_text(element: Element) -> str:
    if not len(element):
        return _tidy(element.text or "")
    return " | ".join([text for each in element.itertext() if (text := _tidy(str(each)))])


def _tidy(text: str) -> str:
    """A line end inside a value is an editor's wrapping."""
    return " ".join(text.split()) if "\n" in text else text.strip()
