"""What a document's links give the index, apart from words: the link fields and the facets of targets."""

import re
from collections import defaultdict
from functools import lru_cache

from catalog import designators
from catalog.carried import CARRIED_TYPES
from catalog.facets import facets
from catalog.text.numbering import order_key
from indexer.flattening.draft import Draft

_NDC = re.compile(r"ndc\d*:(\d{1,3}(?:\.\d+)?)")


def link_fields(draft: Draft) -> dict[str, list[str]]:
    document = draft.document
    if not document.links:
        return {"type": [document.type]}
    found: dict[str, list[str]] = defaultdict(list)
    types: list[str] = [document.type]
    kinds, stated, targets, resources = [], [], [], []
    for link in document.links:
        kind, upward, _ = _treatment(link.element, link.designator)
        kinds.append(kind)
        target = link.target.id
        if link.element in CARRIED_TYPES and target in document.carries:
            types.append(CARRIED_TYPES[link.element])
        if link.via:
            continue
        if target:
            stated.append(f"{target}\t{kind}")
            if link.designator != "分類" and target not in document.carries:
                targets.append(target)
            if upward:
                place = order_key(link.numbering or document.entity.volume)
                found["part"].append(f"{target}\t{place}\t{document.id}")
        elif link.target.stated_id:
            stated.append(f"{link.target.indexed_as}\t{kind}")
    for link in document.links + draft.item_links:
        if not (target := link.target.id):
            continue
        element, designator = link.element, link.designator
        for field in _treatment(element, designator)[2]:
            found[field].append(target)
        if element == "45" and (number := _NDC.match(target)):
            found["ndc_number"].append(number[1])
        if element not in ("42.7", "42.8"):
            resources.append(target)
            if designator:
                resources.append(f"{target}\t{designator}")
    found["link"], found["link_kind"], found["target"] = stated, kinds, targets
    if document.type == "manifestation":
        found["resource"] = resources
    fields = {
        field: [*dict.fromkeys(values)] if len(values) > 1 else values
        for field, values in found.items()
        if values
    }
    fields["type"] = types
    return fields


@lru_cache(maxsize=1024)
def _treatment(element: str, designator: str) -> tuple[str, bool, list[str]]:
    """The link's kind, whether it leads up to a whole, and the facets that its target is a value of."""
    found = designators.find(designator)
    fields = [
        facet.field
        for facet in facets()
        if element in facet.elements and (not facet.designators or designator in facet.designators)
    ]
    return f"{element}\t{designator}", bool(found and found.upward), fields
