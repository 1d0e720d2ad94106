"""Values for the examples, taken from the catalogue being served so that they work in any library."""

from catalog.engines.interface import Request
from catalog.facets import facets
from catalog.query import MANIFESTATIONS
from portal.catalogue import Catalogue

LOOKED_AT = 50
WORD_LENGTH = 8


def example_values(catalogue: Catalogue) -> dict[str, str]:
    """Whatever the catalogue has none of is left out."""
    return catalogue.remembered("examples", lambda: _values(catalogue))


def _values(catalogue: Catalogue) -> dict[str, str]:
    values = {"facet": facets()[0].name} if facets() else {}
    hits = catalogue.search(Request(MANIFESTATIONS, limit=LOOKED_AT)).hits
    # Later ones win, so as many values as possible are of the best linked record.
    for document in sorted((hit.document for hit in hits), key=lambda each: (len(each.links), each.id)):
        values |= {
            link.target.type: link.target.id
            for link in reversed(document.links)
            if link.target.id and link.target.type
        }
        values["manifestation"] = document.id
        if words := document.entity.label.split():
            values["word"] = words[0][:WORD_LENGTH]
    return values
