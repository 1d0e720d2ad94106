"""Labels, plain or in SKOS-XL, with their readings."""

from __future__ import annotations

import re
from collections.abc import Iterator

from catalog.model import Name
from indexer.readers.agent_names import is_cjk
from indexer.readers.skos.graph import Node, texts

PREFERRED = ("xl:prefLabel", "skos:prefLabel")
LABELS = (*PREFERRED, "rdfs:label", "foaf:name", "dct:title")
VARIANTS = {
    "xl:altLabel": "",
    "skos:altLabel": "",
    "xl:hiddenLabel": "",
    "skos:hiddenLabel": "",
    "ndcv:indexedTerm": "索引語",
    "ndcv:structuredLabel": "",
}
_READINGS = ("ja-kana", "ja-hrkt", "ja-hira")
_RANKS = {"ja": 0, "": 1, "en": 2}
_SPACES = re.compile(r"[ \t\n\u00a0]+")


def names(node: Node, nodes: dict[str, Node], is_class: bool = False) -> list[Name]:
    """The preferred name, then every other form once."""
    # A class's own label (各時代) means little without those above it, which rdfs:label adds.
    order = ("rdfs:label", *PREFERRED) if is_class else LABELS
    found: list[Name] = []
    for name in order:
        if not found or name in PREFERRED or name == "rdfs:label":
            found += _labels(node, name, nodes, "")
    if found:
        for form in _transcribed(Name(found[0].value), node):
            found.append(form)
    for name, kind in VARIANTS.items():
        if name in node:
            found += _labels(node, name, nodes, kind)
    return _distinct(found)


def _labels(node: Node, name: str, nodes: dict[str, Node], kind: str) -> list[Name]:
    ranked: list[tuple[int, str, Name]] = []
    spoken: list[tuple[str, str]] = []
    for value, language in node.get(name, ()):
        label: Node = nodes.get(value, {}) if language is None else {"xl:literalForm": [(value, language)]}
        word = "、".join(texts(label, "dct:description")) or kind
        for text, tag in label.get("xl:literalForm", ()):
            if tag is None or not (text := _plain(text)):
                continue
            tag = tag.lower()
            if name in PREFERRED and tag in (*_READINGS, "ja-latn"):
                spoken.append((text, tag))
                continue
            rank = _RANKS.get(tag.partition("-")[0], 3)
            ranked += [(rank, tag, form) for form in _transcribed(Name(text, kind=word), label)]
    if name in LABELS:
        ranked.sort(key=lambda each: each[:2])
    found = [form for _, _, form in ranked]
    if spoken:
        found += _transcribed(
            Name(found[0].value if found else spoken[0][0]), {"ndl:transcription": [*spoken]}
        )
    return found


def _transcribed(name: Name, node: Node) -> Iterator[Name]:
    """The name once for each of its readings."""
    kana: list[str] = []
    latin: list[str] = []
    for text, language in node.get("ndl:transcription", ()):
        if language is not None and (text := _plain(text)):
            tag = language.lower()
            (kana if tag in _READINGS or ("latn" not in tag and is_cjk(text)) else latin).append(text)
    for at in range(max(len(kana), len(latin), 1)):
        yield Name(name.value, "".join(kana[at : at + 1]), "".join(latin[at : at + 1]), name.kind)


def _distinct(found: list[Name]) -> list[Name]:
    """A form that adds only a reading or a word to an earlier one completes it."""
    kept: list[Name] = []
    first: dict[str, Name] = {}
    seen: set[tuple[str, str, str]] = set()
    for name in found:
        held = first.setdefault(name.value, name)
        pairs = ((held.reading, name.reading), (held.romanized, name.romanized))
        if held is not name and all(a == b or not (a and b) for a, b in pairs):
            held.reading, held.romanized = held.reading or name.reading, held.romanized or name.romanized
            held.kind = held.kind or name.kind
        elif (form := (name.value, name.reading, name.romanized)) not in seen:
            seen.add(form)
            kept.append(name)
    return kept


def _plain(text: str) -> str:
    """Editors wrap long values, and text pasted from the web has no-break spaces."""
    return _SPACES.sub(" ", text).strip()
