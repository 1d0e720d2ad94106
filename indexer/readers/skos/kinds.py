"""Which type of entity a concept stands for."""

from __future__ import annotations

from catalog.model import EntityType
from indexer.readers.agent_names import agent_type
from indexer.readers.skos import uris
from indexer.readers.skos.graph import Node, resources, types

_SIGNS: dict[str, EntityType] = {
    "personalNames": "person",
    "familyNames": "family",
    "corporateNames": "corporate_body",
    "uniformTitles": "work",
    "works": "work",
    "geographicNames": "subject",
    "topicalTerms": "subject",
    "frbr:Family": "family",
    "frbr:Work": "work",
    "frbr:Place": "subject",
    "frbr:Person": "person",
    "frbr:CorporateBody": "corporate_body",
    "foaf:Person": "person",
    "foaf:Organization": "corporate_body",
    "foaf:Group": "corporate_body",
}


def stated_type(uri: str, node: Node, label: str) -> EntityType | None:
    file = uris.ndl_file(uri)
    # A name with a subdivision is a topic, though NDL files it with the names.
    if file in ("ndlsh", "ndlgft") or uris.class_of(uri)[0] or (file and "--" in label):
        return "subject"
    signs = types(node)
    signs.update(
        each.rpartition("#")[2] for each in resources(node, "skos:inScheme") if "id.ndl.go.jp" in each
    )
    return next((kind for sign, kind in _SIGNS.items() if sign in signs), None)


def likely_type(uri: str, label: str) -> EntityType:
    """NDL's file of names also holds places and titles, so only a name that looks like an agent's is one."""
    if not uris.ndl_file(uri):
        return "subject"
    kind = agent_type(label)
    if kind == "person":
        return kind if "," in label else "subject"
    return "subject" if label.endswith(tuple("都道府県市区町村郡")) else kind
