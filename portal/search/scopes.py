"""Searches within an entity's resources (#41.1 a), and within a class."""

from catalog import designators
from catalog.documents import Document
from catalog.query import Query
from portal.catalogue import Catalogue
from portal.errors import InvalidParameter
from portal.navigation.class_numbers import classed
from portal.navigation.relationships import NO_DESIGNATOR
from portal.navigation.resources import BY, as_whole, resource_query
from portal.search.results import Results
from portal.search.running import Scope, run_search
from portal.search.state import Search


def resources(catalogue: Catalogue, document: Document, search: Search, language: str = "ja") -> Results:
    if search.type != "manifestation":
        raise InvalidParameter(
            "type",
            "an entity's resources are manifestations; group=work gives one a work",
            "ここに指定できるのは manifestation だけです。著作ごとにまとめるには group=work を使います",
        )
    query = within_entity(catalogue, document, search)
    return run_search(catalogue, search, language, Scope(query, as_whole(catalogue, document, query)))


def within_entity(catalogue: Catalogue, document: Document, search: Search) -> Query:
    """The search's role may be given by any of a designator's names."""
    known = None if search.designator in (BY, NO_DESIGNATOR) else designators.find(search.designator)
    return resource_query(catalogue, document, known.term if known else search.designator, search.expand)


def class_resources(catalogue: Catalogue, number: str, search: Search, language: str) -> Results:
    manifestations = search.changed(type="manifestation", page=search.page, after=search.after)
    return run_search(catalogue, manifestations, language, Scope(classed(number, search.expand)))
