"""The IDs of a source's records. A local number means something only within its source."""

import re
from collections import Counter
from functools import lru_cache
from urllib.parse import quote

from catalog.identifiers import content_id
from catalog.latest_statuses import OWNER_PREFIX
from catalog.model import CORRECTION_SCHEME, Deletion, Entity, Target
from indexer.readers.limits import MAX_ID_BYTES

# Schemes whose numbers mean the same to every library.
_SHARED = re.compile(
    r"ndl|ndla|ndlc|ndljp|ndlsearch|ndc\d*|nacsis|crid|aozora|lc|dlc|ocolc|ocolc-auth|de-588-auth|jp-totrc"
    r"|jp-totoh|viaf|isni|wikidata|orcid|doi|oai|dcndl|skos|https?|urn|sample|agent|subject|series|work|expression"
)
UNNAMED_SCHEMES = ("local", "marc")  # of numbers that come with no word of whose they are
_OTHER_OWN_SCHEMES = (
    "table",
    "dc",
    "see",
    "marc-auth",
    "marc-holdings",
    CORRECTION_SCHEME,
    OWNER_PREFIX[:-1],
)
_BESIDE = re.compile(r"(.+)~[0-9a-f]{6}")


def is_local(record_id: str) -> bool:
    return not _is_shared(record_id.partition(":")[0])


def unnamed_ids(record_id: str) -> list[str]:
    """The IDs by which a MARC record with no 003 would cite this record's number, in each source that may."""
    scheme, _, number = record_id.partition(":")
    source, dot, _ = scheme.partition(".")
    return [f"marc:{number}", *([f"{_own_scheme(source)}:{number}"] if dot else [])]


def id_beside(record_id: str, *distinction: str) -> str:
    """For a record whose own ID another record has."""
    return f"{record_id}~{content_id('', *distinction)[1:7]}"


def own_id(record_id: str) -> str:
    """The ID that a record would have, were it not kept beside another."""
    found = _BESIDE.fullmatch(record_id) if "~" in record_id else None
    return found[1] if found else record_id


def put_in_source(record: Entity | Deletion, source: str) -> None:
    """Gives the record, its copies and what it cites their IDs within a named source. Once is as twice."""
    stated = record.id
    record.id, record.source_name = scoped(stated, source), source
    if isinstance(record, Deletion):
        return
    _scope_targets(record, source)
    barcodes = Counter(item.holding.barcode for item in record.items if item.holding)
    for item in record.items:
        barcode = item.holding.barcode if item.holding else ""
        if barcode and barcodes[barcode] == 1 and item.id.startswith(f"{stated}:item:"):
            # Its place among the copies would change whenever one before it is withdrawn.
            item.id = f"{record.id}:copy:{quote(barcode, safe='')}"
        # A copy is the source's own even where the record's number is national.
        item.id, item.source_name = _within(item.id, source), source
        _scope_targets(item, source)


def scoped(entity_id: str, source: str) -> str:
    return _within(entity_id, source) if source and is_local(entity_id) else entity_id


def _within(entity_id: str, source: str) -> str:
    scheme, _, number = entity_id.partition(":")
    if scheme != _own_scheme(source) and not scheme.startswith(source + "."):
        scheme = _own_scheme(source) if scheme in UNNAMED_SCHEMES else f"{source}.{scheme}"
    found = f"{scheme}:{number}"
    return found if len(found.encode()) <= MAX_ID_BYTES else content_id(_own_scheme(source), found)


def _scope_targets(entity: Entity, source: str) -> None:
    targets: list[Target] = [link.target for link in entity.links]
    while targets:
        target = targets.pop()
        is_class = target.scheme and target.id.startswith(target.scheme + ":")
        if target.id and not is_class:
            target.id = scoped(target.id, source)
        targets += filter(None, (target.creator, target.parent))


@lru_cache(maxsize=1024)
def _is_shared(scheme: str) -> bool:
    return _SHARED.fullmatch(scheme) is not None


@lru_cache(maxsize=256)
def _own_scheme(source: str) -> str:
    """A source may well be called ndl, but its local numbers are not NDL's."""
    name = source.casefold()
    is_taken = _is_shared(name) or name in UNNAMED_SCHEMES or name in _OTHER_OWN_SCHEMES
    return f"{source}.local" if is_taken else source
