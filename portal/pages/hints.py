"""A few words in a row of results on what the resource is related to (#41.1 b). They cost no query."""

from typing import NamedTuple

from catalog import designators
from catalog.documents import Document, ResolvedLink

MOST_LINKS = 3
MOST_TAGS = 4


class Hints(NamedTuple):
    links: list[ResolvedLink]  # that its record states
    tags: list[str]  # for the rest, and for what other records state: 翻訳あり


def hints(document: Document, language: str) -> Hints:
    stated = [
        link for link in document.links if link.element.startswith("43") and _is_telling(link.designator)
    ]
    if not (stated or document.relationships):
        return Hints([], [])
    first: dict[str, ResolvedLink] = {}
    for link in stated:
        if link.target.label and not link.target.prose:
            first.setdefault(link.designator, link)
    links = list(first.values())[:MOST_LINKS]
    rest = dict.fromkeys((*(link.designator for link in stated), *document.relationships))
    shown = {link.designator for link in links}
    known = [designators.find(term) for term in rest if term not in shown and _is_telling(term)]
    tags = [each.facet_ja if language == "ja" else each.facet_en for each in known if each]
    return Hints(links, list(filter(None, tags))[:MOST_TAGS])


def _is_telling(term: str) -> bool:
    """A series is in the imprint line, and contents are too common to tell one book from another."""
    known = designators.find(term)
    return known is not None and (term == "上位" or known.kind not in ("whole_part", "related"))
