"""Which schema.org property states a link."""

from typing import NamedTuple

from catalog import designators
from portal.navigation.relationships import Relationship

RELATION = "relation"  # of Dublin Core, since schema.org has no property for things that are merely related


class Property(NamedTuple):
    name: str
    exact: bool = False  # it says all that the designator says
    reverse: bool = False  # the target has the property, and this entity is its value


_EXACT = {
    "著者": "author", "訳者": "translator", "編者": "editor", "挿絵者": "illustrator", "出版者": "publisher",
    "プロデューサー": "producer", "後援者": "sponsor", "寄与者": "contributor", "主題": "about",
    "翻訳": "workTranslation", "翻訳の対象": "translationOfWork", "上位": "isPartOf", "下位": "hasPart",
    "構成員": "member", "所属団体": "memberOf", "創設者": "founder",
    "上位団体": "parentOrganization", "下位団体": "subOrganization",
}  # fmt: skip
_BROADER = {
    "他言語版": "workTranslation", "原言語版": "translationOfWork",
    "家族構成員": "member", "家族": "memberOf",
}  # fmt: skip
_BY_ELEMENT = {
    "42.1": "workExample", "42.3": "workExample", "42.5": "workExample", "42.7": "workExample",
    "42.2": "exampleOfWork", "42.4": "exampleOfWork", "42.6": "exampleOfWork", "42.8": "exampleOfWork",
    "44.1.1": "creator", "44.1.2": "contributor", "44.2.1": "contributor", "44.3": "contributor",
    "45": "about",
}  # fmt: skip


def property_for(link: Relationship) -> Property:
    term = link.designator
    name = _EXACT.get(term) or _BROADER.get(term) or _BY_ELEMENT.get(link.element)
    if name:
        exact = not term or term in _EXACT
        from_the_far_end = link.direction == "incoming" and link.element.startswith(("44", "45"))
        if from_the_far_end and name == "about":
            return Property("subjectOf", exact)
        return Property(name, exact, from_the_far_end)
    known = designators.find(term)
    if known and known.kind == "whole_part":
        if known.upward:
            return Property("isPartOf")
        if (inverse := designators.find(known.inverse)) and inverse.upward:
            return Property("hasPart")
    if known and known.earlier is not None:
        if known.kind in ("derivative", "reproduction", "equivalent"):
            return Property("isBasedOn", reverse=not known.earlier)
        if known.kind == "referential":
            return Property("about" if known.earlier else "subjectOf")
    return Property(RELATION, exact=not term)
