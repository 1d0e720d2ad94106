"""The relationship elements of NCR2018 (#42 to #47): which one a link is, from either end."""

from functools import lru_cache

from msgspec.structs import replace

from catalog import designators
from catalog.designators import Designator
from catalog.model import AGENT_TYPES, RESOURCE_TYPES, Link

# Element: the level that it belongs to, and its names.
ELEMENTS: dict[str, tuple[str, str, str]] = {
    "42.1": ("work", "表現形", "Expression of the work"),
    "42.2": ("expression", "著作", "Work expressed"),
    "42.3": ("work", "体現形", "Manifestation of the work"),
    "42.4": ("manifestation", "著作", "Work manifested"),
    "42.5": ("expression", "体現形", "Manifestation of the expression"),
    "42.6": ("manifestation", "表現形", "Expression manifested"),
    "42.7": ("manifestation", "個別資料", "Item"),
    "42.8": ("item", "体現形", "Manifestation exemplified"),
    "43.1": ("work", "関連する著作", "Related work"),
    "43.2": ("expression", "関連する表現形", "Related expression"),
    "43.3": ("manifestation", "関連する体現形", "Related manifestation"),
    "43.4": ("item", "関連する個別資料", "Related item"),
    "43.7": ("manifestation", "体現形と個別資料の関連", "Related manifestation or item"),
    "44.1.1": ("work", "創作者", "Creator"),
    "44.1.2": ("work", "著作と関連を有する非創作者", "Other agent of the work"),
    "44.2.1": ("expression", "寄与者", "Contributor"),
    "44.3": ("manifestation", "体現形と関連を有する個人・家族・団体", "Agent of the manifestation"),
    "44.4": ("item", "個別資料と関連を有する個人・家族・団体", "Agent of the item"),
    "45": ("work", "主題", "Subject"),
    "46.1": ("", "関連する個人", "Related person"),
    "46.2": ("", "関連する家族", "Related family"),
    "46.3": ("", "関連する団体", "Related corporate body"),
    "47": ("", "関連する主題", "Related subject"),
}
MAKING = frozenset({"44.1.1", "44.1.2", "44.2.1"})  # to those who made a work or an expression
_PRIMARY = {
    ("work", "expression"): "42.1",
    ("expression", "work"): "42.2",
    ("work", "manifestation"): "42.3",
    ("manifestation", "work"): "42.4",
    ("expression", "manifestation"): "42.5",
    ("manifestation", "expression"): "42.6",
    ("manifestation", "item"): "42.7",
    ("item", "manifestation"): "42.8",
}
_PRIMARY_INVERSE = {element: _PRIMARY[target, source] for (source, target), element in _PRIMARY.items()}
_BY_LEVEL = {"work": "43.1", "expression": "43.2", "manifestation": "43.3", "item": "43.4"}
_BY_AGENT = {"person": "46.1", "family": "46.2", "corporate_body": "46.3"}
# A general word between two subjects or two bodies means the term that the rules have for those.
_BETWEEN = {
    "subject": {"上位": "上位語", "下位": "下位語", "関連": "関連語"},
    "corporate_body": {
        "上位": "上位団体",
        "下位": "下位団体",
        "合併前": "合併前団体",
        "合併後": "合併後団体",
        "合併相手": "合併相手団体",
    },
}


def complete(link: Link, source_type: str) -> Link:
    """The link with canonical designators and its element. The link given is not changed."""
    terms, element = _complete(source_type, link.target.type, link.element, *link.designators)
    if element == link.element and terms == link.designators:
        return link
    return replace(link, element=element, designators=terms.copy())


def element_for(source_type: str, target_type: str | None, designator: str = "") -> str:
    """The element of a link with one designator, or none. The target's type may be unknown."""
    return _complete(source_type, target_type, "", designator)[1]


@lru_cache(maxsize=4096)
def _complete(source: str, target: str | None, element: str, *words: str) -> tuple[list[str], str]:
    element = element.strip().lstrip("#")
    stated: list[tuple[str, str]] = []
    for word in words:
        bare, qualifier = designators.split_qualifier(word)
        if bare:
            stated += [(term, qualifier) for term in _terms(word, bare, source, target, element)]
    if not element:
        # Of several roles the one nearest the work decides: an author who also illustrated is a creator.
        known = [pair for pair in stated if designators.find(pair[0])]
        element = min(_element(source, target, *pair) for pair in known or stated or [("", "")])
    elif element.startswith("43"):
        qualified = (_element(source, target, *pair) for pair in stated if pair[1])
        element = next((found for found in qualified if found.startswith("43")), element)
    return list(dict.fromkeys(term for term, _ in stated)), element


def _terms(word: str, bare: str, source: str, target: str | None, element: str) -> list[str]:
    found = designators.find(word)
    to_agent = element.startswith("44") or (source in RESOURCE_TYPES and target in AGENT_TYPES)
    if to_agent and not (found and found.is_role):
        # 翻訳 beside a name is a translator, not a translation.
        if roles := designators.for_role_words(bare):
            return roles
        found = found or designators.for_relator(bare)
    elif found and found.is_role and (element.startswith("43") or {source, target} <= RESOURCE_TYPES):
        return [bare]  # "Notes" or "Music" on a link between resources is nobody's role
    if found is None:
        return [bare]
    if target in (source, None):
        return [_BETWEEN.get(source, {}).get(found.term, found.term)]
    return [found.term]


def _element(source: str, target: str | None, term: str, qualifier: str) -> str:
    found = designators.find(term)
    if source == "subject":
        return "47"
    if target == "subject" or (found and found.element == "45"):
        return "45"
    if found and found.is_role and (source in AGENT_TYPES) != (target in AGENT_TYPES or target is None):
        return found.element
    if source in AGENT_TYPES:
        if target in RESOURCE_TYPES:
            return found.element if found and found.is_role else _unknown_role(target, term)
        if target is None and found and found.target_types and source not in found.target_types:
            target = found.target_types[0]
        return _BY_AGENT.get(target or source, "46.1")
    if target in AGENT_TYPES:
        return _unknown_role(source, term)
    return _between_resources(source, target, term, found, qualifier)


def _unknown_role(resource: str | None, term: str) -> str:
    if resource == "item":
        return "44.4"
    if not term:
        return "44.1.1"
    # A work has no contributors (#44.2): they belong to its expressions.
    return "44.1.2" if resource == "work" else "44.2.1"


def _between_resources(
    source: str, target: str | None, term: str, found: Designator | None, qualifier: str
) -> str:
    if not term and (primary := _PRIMARY.get((source, target or ""))):
        return primary
    allowed: list[str] = [e for e in found.elements if e.startswith("43")] if found else []
    far = qualifier or target
    if allowed == ["43.7"] or ({source, far} == {"manifestation", "item"} and (far == "item" or not allowed)):
        return "43.4" if source == far == "item" else "43.7"
    if qualifier:
        return _BY_LEVEL[qualifier]
    by_type = _BY_LEVEL.get(target or source, "43.1")
    if not allowed:
        return by_type
    # A bibliographic record stands for its work and expression too, so "manifestation" says little.
    if by_type in allowed and (by_type != "43.3" or (found and found.kind in ("related", "accompanying"))):
        return by_type
    return allowed[0]


def inverse_element(element: str, source_type: str) -> str:
    """The element seen from the far end of a link that an entity of `source_type` states."""
    if element.startswith("46"):
        return _BY_AGENT.get(source_type, element)
    return _PRIMARY_INVERSE.get(element, element)


def _row(element: str) -> tuple[str, str, str] | None:
    """An element's row, or that of the clause above it: 44.3.1 is a kind of 44.3."""
    while element and element not in ELEMENTS:
        element = element.rpartition(".")[0]
    return ELEMENTS.get(element)


def element_label(element: str, language: str) -> str:
    """A heading for links that have no designator."""
    row = _row(element)
    return element if row is None else row[2 if language == "en" else 1]


def level(element: str) -> str:
    """The resource that a link of this element belongs to; "" between agents and between subjects."""
    row = ELEMENTS.get(element) or _row(element)
    return row[0] if row else ""
