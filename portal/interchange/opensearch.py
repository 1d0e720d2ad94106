"""OpenSearch 1.1: the description document, and a page of results as an Atom feed."""

from collections.abc import Callable
from datetime import UTC, datetime

from portal.interchange import dublin_core
from portal.interchange.markup import Element, add, root
from portal.search.results import Results

NAMESPACE = "http://a9.com/-/spec/opensearch/1.1/"
DESCRIPTION = "application/opensearchdescription+xml"
ATOM = "application/atom+xml"
SUGGESTIONS = "application/x-suggestions+json"


def description(name: str, purpose: str, *, page: str, feed: str, suggestions: str, own: str) -> Element:
    element = root(NAMESPACE, "OpenSearchDescription")
    add(element, "ShortName", name[:16])  # the lengths are the specification's
    add(element, "Description", f"{name}: {purpose}"[:1024])
    terms = "?q={searchTerms}"
    add(element, "Url", type="text/html", template=page + terms)
    add(element, "Url", type=ATOM, template=feed + terms + "&page={startPage?}&per_page={count?}")
    add(element, "Url", type=SUGGESTIONS, rel="suggestions", template=suggestions + terms)
    add(element, "Url", type=DESCRIPTION, rel="self", template=own)
    add(element, "InputEncoding", "UTF-8")
    add(element, "OutputEncoding", "UTF-8")
    return element


def feed(
    results: Results, name: str, url: Callable[[str], str], *, own: str, page: str, about: str
) -> Element:
    search, now = results.search, datetime.now(UTC)
    element = root("http://www.w3.org/2005/Atom", "feed", opensearch=NAMESPACE, dc=dublin_core.NAMESPACE)
    add(element, "id", search.changed().url(own))
    add(element, "title", f"{search.q} | {name}" if search.q else name)
    add(element, "updated", now.isoformat(timespec="seconds"))
    add(add(element, "author"), "name", name)
    add(element, f"{{{NAMESPACE}}}totalResults", results.total)
    add(element, f"{{{NAMESPACE}}}startIndex", search.offset + 1)
    add(element, f"{{{NAMESPACE}}}itemsPerPage", search.per_page)
    add(element, f"{{{NAMESPACE}}}Query", role="request", searchTerms=search.q, startPage=str(search.page))
    add(element, "link", rel="alternate", type="text/html", href=search.url(page))
    add(element, "link", rel="search", type=DESCRIPTION, href=about)
    pages = {"self": search, "first": search.changed(), "previous": results.previous, "next": results.next}
    for relation, other in pages.items():
        if other:
            add(element, "link", rel=relation, type=ATOM, href=other.url(own))
    for row in results.rows:
        document, entry = row.document, add(element, "entry")
        entity, address = document.entity, url(document.id)
        add(entry, "id", address)
        add(entry, "title", document.label or document.id)
        add(entry, "link", rel="alternate", type="text/html", href=address)
        add(entry, "updated", (_modified(entity.modified) or now).isoformat(timespec="seconds"))
        for creator in dict.fromkeys(
            link.target.label for link in document.links if link.element == "44.1.1"
        ):
            add(add(entry, "author"), "name", creator)
        imprint = [part for each in entity.publications[:1] for part in (each.name, each.date)]
        add(entry, "summary", ", ".join(filter(None, [entity.responsibility, entity.edition, *imprint])))
        dublin_core.describe(entry, document, address)
    return element


def _modified(stamp: str) -> datetime | None:
    """A record's stamp may stop after any part, and names no time zone."""
    try:
        whole = stamp[:14] + "00000101000000"[len(stamp) :]
        return datetime.strptime(whole, "%Y%m%d%H%M%S").replace(tzinfo=UTC)
    except ValueError:
        return None
