"""What to add to lines of a list that would otherwise read the same (#41.1 b, c)."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace

from msgspec import structs

from catalog.codes import code_label
from catalog.documents import Document
from catalog.engines.interface import Request
from catalog.query import term
from catalog.text.folding import key
from portal.catalogue import Catalogue
from portal.navigation.graph import Node
from portal.navigation.incoming import EMBODIES, embodying
from portal.navigation.relationships import Relationship

_BETWEEN = " · "
_AMONG = "; "
_MOST_EDITIONS_READ = 100
_LONGEST = 100  # characters of one detail

Detail = Callable[[Document, str], str]  # in a language


def _linked(*elements: str, designator: str | None = None) -> Detail:
    def targets(document: Document, _: str) -> str:
        links = (
            link
            for link in document.links
            if link.element in elements and designator in (None, link.designator)
        )
        return _AMONG.join(dict.fromkeys(f"{link.target.label} {link.numbering}".strip() for link in links))

    return targets


def _coded(name: str, codes: Callable[[Document], Iterable[str]]) -> Detail:
    return lambda each, language: ", ".join(code_label(name, code, language) for code in codes(each))


def _date(document: Document, _: str) -> str:
    entity = document.entity
    if entity.born or entity.died:
        return f"{entity.born}-{entity.died}"
    return next((each.date for each in entity.imprints if each.date), str(entity.year or ""))


def _isbn(document: Document, _: str) -> str:
    numbers = (each for each in document.entity.identifiers if each.scheme in ("isbn", "issn"))
    return next((f"{each.scheme.upper()} {each.value}" for each in numbers if not each.invalid), "")


# The most telling first.
_DETAILS: tuple[Detail, ...] = (
    _coded("entity_type", lambda each: [each.type]),
    lambda each, _: " ".join(name.value for name in (each.entity.part, each.entity.subtitle) if name),
    lambda each, _: each.entity.volume or each.entity.numbering,
    _linked("44.1.1"),
    _date,
    lambda each, _: next((imprint.name for imprint in each.entity.imprints), ""),
    lambda each, _: each.entity.edition,
    _coded("language", lambda each: each.entity.languages),
    _linked("44.2.1"),
    _coded("carrier_type", lambda each: each.entity.carrier_types),
    _linked("43.1", designator="シリーズ"),
    _linked("43.1", "43.2", "43.3", designator="底本"),
    lambda each, _: each.entity.extent,
    _isbn,
    lambda each, _: each.entity.scheme.upper(),
)


def look_alikes(lines: Iterable[tuple[str, Sequence[str]]]) -> list[list[str]]:
    """The IDs of lines that read the same, case and punctuation apart. A line is an ID and its texts."""
    alike: dict[Hashable, dict[str, None]] = defaultdict(dict)
    for entity_id, texts in lines:
        alike[key(" ".join(texts))][entity_id] = None
    return [list(ids) for ids in alike.values() if len(ids) > 1]


def distinctions(
    catalogue: Catalogue, groups: list[list[str]], known: Mapping[str, Document], language: str
) -> dict[str, str]:
    """For each ID, the details that set it apart in its group, and the ID itself where none does."""
    found: dict[str, str] = {}
    documents = _described(catalogue, [name for ids in groups for name in ids], known)
    for ids in groups:
        details: dict[str, list[str]] = {name: [] for name in ids}
        _tell_apart([name for name in ids if name in documents], documents, language, details)
        texts = {name: _BETWEEN.join(own) for name, own in details.items()}
        times = Counter(map(key, texts.values()))
        for name, text in texts.items():
            found[name] = text if times[key(text)] == 1 else _BETWEEN.join([*details[name], name])
    return {name: text for name, text in found.items() if text}


def _described(catalogue: Catalogue, ids: list[str], known: Mapping[str, Document]) -> dict[str, Document]:
    """A work or an expression has no imprint, so it is given that of its first edition."""
    documents = {name: known[name] for name in ids if name in known}
    documents |= catalogue.entities(name for name in ids if name not in known)
    embodied = [name for name, each in documents.items() if each.type in EMBODIES][:_MOST_EDITIONS_READ]
    queries = (term("link", embodying(documents[name].id, documents[name].type)) for name in embodied)
    answers = catalogue.search_many([Request(query, "oldest", 1) for query in queries])
    for name, found in zip(embodied, answers, strict=True):
        for first in (hit.document.entity for hit in found.hits):
            own = documents[name].entity
            dated = structs.replace(own, publications=first.publications, year=own.year or first.year)
            documents[name] = structs.replace(documents[name], entity=dated)
    return documents


def _without_shared(values: dict[str, str]) -> dict[str, str]:
    """Of several names, those that not all have."""
    parts = {name: value.split(_AMONG) for name, value in values.items()}
    shared = set.intersection(*map(set, parts.values())) if parts else set()
    return {
        name: _AMONG.join(each for each in own if each not in shared)[:_LONGEST]
        for name, own in parts.items()
    }


def _tell_apart(
    ids: list[str], documents: Mapping[str, Document], language: str, details: dict[str, list[str]]
) -> None:
    groups = [ids]
    for detail in _DETAILS:
        remaining: list[list[str]] = []
        for group in groups:
            values = _without_shared({name: detail(documents[name], language) for name in group})
            alike: dict[str, list[str]] = defaultdict(list)
            for name, value in values.items():
                alike[key(value)].append(name)
            for name, value in values.items():
                if value and len(alike) > 1:
                    details[name].append(value)
            remaining += [each for each in alike.values() if len(each) > 1]
        groups = remaining


def of_documents(
    catalogue: Catalogue, lines: Iterable[tuple[Document, Sequence[str]]], language: str
) -> dict[str, str]:
    """By ID. A line is a document and the texts that the list shows of it."""
    listed = list(lines)
    groups = look_alikes((document.id, texts) for document, texts in listed)
    return distinctions(catalogue, groups, {document.id: document for document, _ in listed}, language)


def of_nodes(catalogue: Catalogue, nodes: Sequence[Node], language: str) -> dict[str, str]:
    """By ID. What is not held has only what its link says of it."""
    lines = ((node.document, [node.document.type, node.label]) for node in nodes if node.document)
    held = of_documents(catalogue, lines, language)
    absent = {node.id: node.reference for node in nodes if not node.held}
    groups = look_alikes((name, [each.label]) for name, each in absent.items())
    return held | {name: absent[name].stated_id or name for ids in groups for name in ids}


def of_links(catalogue: Catalogue, links: Sequence[Relationship], language: str) -> dict[str, str]:
    """By target, among links of one kind."""
    groups = look_alikes((link.target.id, _line(link)) for link in links if link.target.id)
    documents = {link.document.id: link.document for link in links if link.document}
    return distinctions(catalogue, groups, documents, language)


def with_distinctions(links: Iterable[Relationship], found: Mapping[str, str]) -> list[Relationship]:
    if not found:
        return list(links)
    return [replace(link, distinction=found.get(link.target.id or "", "")) for link in links]


def _line(link: Relationship) -> list[str]:
    return [link.target.label, link.target.responsibility, link.target.description, link.numbering]
